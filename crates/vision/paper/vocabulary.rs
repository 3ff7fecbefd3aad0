//! The words of bills and letters in English, Spanish, French and Portuguese: in capitals, without accents, and with the
//! words of a phrase run together.

/// Small words of an address that are often left out.
pub const FILLERS: &str =
    "DE DEL LA LAS LOS EL DU DES LE LES D L DA DAS DO DOS OF THE NO NUM NUMERO N LOT LOTE LT";
/// Straight after a number, each makes it an ordinal.
pub const ORDINAL_ENDINGS: &str = "ST ND RD TH ER EME O";

/// Each holds the spellings of one kind of street.
const STREET_KINDS: &[&str] = &[
    "STREET ST STR",
    "ROAD RD",
    "AVENUE AVENIDA AVE AV AVDA AVD",
    "DRIVE DR",
    "LANE LN",
    "CLOSE CL",
    "COURT CT CRT",
    "CRESCENT CRES CR",
    "TERRACE TER TERR TCE",
    "PLACE PL",
    "SQUARE SQ",
    "BOULEVARD BULEVAR BLVD BD BOUL BLD",
    "HIGHWAY HWY",
    "PARKWAY PKWY",
    "CIRCLE CIR",
    "GARDENS GDNS",
    "GROVE GR GRV",
    "TRAIL TRL",
    "WAY WY",
    "ROW",
    "MEWS",
    "CALLE C CL CLL",
    "PLAZA PZA PLZA PZ PL",
    "PASEO P PO PS PSO",
    "CARRETERA CTRA CARR",
    "CAMINO CNO CMNO",
    "RONDA RDA",
    "CALZADA CALZ",
    "PRIVADA PRIV",
    "CERRADA CDA",
    "PROLONGACION PROL",
    "CARRERA CRA KR",
    "CARRER C",
    "PASAJE PJE PSJE",
    "RUE R",
    "CHEMIN CH CHE CHEM",
    "IMPASSE IMP",
    "ALLEE ALL",
    "ROUTE RTE",
    "QUAI QU",
    "COURS CRS",
    "FAUBOURG FBG FG",
    "RUA R",
    "TRAVESSA TRAVESIA TV TRAV",
    "PRACA PC PCA PR",
    "ALAMEDA AL",
    "ESTRADA EST ESTR",
    "RODOVIA ROD",
    "LARGO LG LGO",
    "PRACETA PCT PCTA",
    "URBANIZACAO URBANIZACION URB",
    "BECO",
    "RANG",
    "MONTEE MTEE",
];

/// Each holds the spellings of another word of addresses.
const OTHER_SPELLINGS: &[&str] = &[
    "SAINT ST",
    "SAINTE STE",
    "SAN SAO S",
    "SANTA STA",
    "SANTO STO",
    "MOUNT MT",
    "FORT FT",
    "HEIGHTS HTS",
    "PARK PK",
    "NORTH NORD NORTE NTE N",
    "SOUTH SUD SUR S",
    "EAST EST E",
    "WEST W",
    "OUEST O",
    "NORTHEAST NE",
    "NORTHWEST NW",
    "SOUTHEAST SE",
    "SOUTHWEST SW",
    "ORIENTE OTE",
    "PONIENTE PTE",
    "DOCTOR DOUTOR DOCTEUR DR",
    "PROFESSOR PROFESOR PROF",
    "GENERAL GEN GRAL GAL",
    "PRESIDENTE PRESIDENT PRES PDT",
    "CORONEL CEL",
    "MARECHAL MAL",
    "ENGENHEIRO ENG",
    "KINGSTON KGN",
    "CIUDAD CD",
    "CIUDADDEMEXICO CDMX",
    "IZQUIERDA IZQ IZDA IZ",
    "DERECHA DCHA DER DCH",
    "ESQUERDO ESQ",
    "DIREITO DTO DIR DT",
    "LIMITED LTD",
    "COMPANY CO",
];

/// What follows one of these names a part of a building, and not the building.
pub const UNITS: &str = "FLAT APARTMENT APARTAMENTO APPARTEMENT APT APTO APPT APP AP UNIT SUITE FLOOR ROOM PISO PLANTA PUERTA PTA \
    ESCALERA ESCALIER ESC PORTAL INTERIOR INT DEPARTAMENTO DEPTO DPTO BLOQUE BLOCO BLOCK BL BATIMENT BAT ETAGE ANDAR SALA TORRE TOWNHOUSE MANZANA MZ QUADRA QD";
/// They tell two flats on one floor apart.
pub const SIDES: &str = "IZQUIERDA IZQ IZDA DERECHA DCHA DER ESQUERDO ESQ DIREITO DTO DIR";
/// After a house number, each makes it another house.
pub const NUMBER_SUFFIXES: &str = "BIS TER";

pub const TITLES: &str = "MR MRS MS MISS MX DR REV SIR SR SRA SRTA SRES DON DONA DNA MME MLLE MONSIEUR MADAME SENOR SENORA SENHOR SENHORA \
    EXMO EXMA EXMOS DRA LIC ING";
/// Each short form of a name, and what it stands for.
pub const SHORT_NAMES: [(&str, &str); 10] = [
    ("MA", "MARIA"),
    ("FCO", "FRANCISCO"),
    ("FCA", "FRANCISCA"),
    ("GPE", "GUADALUPE"),
    ("FDEZ", "FERNANDEZ"),
    ("GLEZ", "GONZALEZ"),
    ("HDEZ", "HERNANDEZ"),
    ("RGUEZ", "RODRIGUEZ"),
    ("WM", "WILLIAM"),
    ("THOS", "THOMAS"),
];
pub const JOINT_WORDS: &str = "AND OR Y E ET OU O";
/// They introduce the customer's name.
pub const HOLDER_LABELS: &str = "NAME NAMES CUSTOMER HOLDER HOLDERS CARDHOLDER POLICYHOLDER SUBSCRIBER TAXPAYER OWNER INSURED MEMBER DEAR \
    BILLTO BILLEDTO PREPAREDFOR NOMBRE TITULAR TITULARES CLIENTE ESTIMADO ESTIMADA CONTRIBUYENTE TOMADOR ASEGURADO USUARIO \
    NOM TITULAIRE TITULAIRES CLIENT CLIENTS ABONNE ASSURE NOME PAGADOR SACADO CONTRIBUINTE SEGURADO CONSUMIDOR DESTINATARIO";
/// They introduce somebody else's.
pub const OTHER_PEOPLE: &str = "ADVISER ADVISOR MANAGER AGENT BROKER CONTACT OFFICER DIRECTOR SERVICE SERVICES CARE SINCERELY FAITHFULLY \
    BENEFICIARY PAYEE DRIVER GESTOR GESTORA ASESOR AGENTE ATENCION BENEFICIARIO ATENTAMENTE CONSEILLER CONSEILLERE \
    BENEFICIAIRE GERENTE CORRETOR MEDIADOR ATENCIOSAMENTE";
/// On the line of a name, these are not part of it.
pub const BESIDE_A_NAME: &str = "ACCOUNT TO FOR BILL BILLED PREPARED DEL DU CPF NIF DNI RFC TRN";

/// They introduce the customer's address.
pub const ADDRESS_LABELS: &str = "ADDRESS PREMISES PROPERTY SUPPLY SUPPLIED SERVICELOCATION SERVICEFOR SERVICEAT DIRECCION DOMICILIO SUMINISTRO \
    ADRESSE LIEUDE LOGEMENT ENDERECO MORADA LOCALDE INSTALACAO UNIDADECONSUMIDORA";
/// In a form, they label the field of the street.
pub const STREET_LABELS: &str = "STREET CALLE VIA RUE VOIE RUA LOGRADOURO";
/// In a form, they label the field of another part of the address.
pub const PLACE_LABELS: &str = "TOWN CITY PARISH POSTCODE POSTAL ZIP CP CEP CIUDAD POBLACION LOCALIDAD MUNICIPIO VILLE COMMUNE CIDADE LOCALIDADE COMPLEMENTO INT APT FLAT PISO PUERTA";
/// Around an address, they make it the sender's.
pub const SENDER_WORDS: &str = "REGISTERED HEADOFFICE OFFICE BRANCH REMIT PAYABLE RETURN WRITETO PAYMENTS OURADDRESS DOMICILIOSOCIAL \
    OFICINA SUCURSAL SIEGE AGENCE SUCCURSALE RCS SIRET SEDE AGENCIA BALCAO CNPJ CIF NIPC BENEFICIARIO CEDENTE WWW";

/// They introduce the date of issue.
pub const ISSUED: &str = "ISSUE ISSUED DATED PREPARED PRODUCED PRINTED PRINT MAILED MAILING SENT GENERATED CREATED BILLED PAYDATE CLOSINGDATE RUNDATE \
    EMISION EMITIDA EMITIDO EXPEDICION EXPEDIDO IMPRESION IMPRESO GENERADO FECHADECORTE EMISSION EMISE EMIS ETABLI ETABLIE \
    ETABLISSEMENT EDITE EDITEE EDITION IMPRIME DELIVRE DELIVREE FAITA EMISSAO IMPRESSO GERADO FECHAMENTO";
/// So does the name of a paper, together with a word of [`DATE`] or [`OF`].
pub const PAPERS: &str = "BILL BILLING STATEMENT INVOICE NOTICE LETTER DOCUMENT CERTIFICATE FACTURA RECIBO EXTRACTO CARTA AVISO DOCUMENTO \
    FACTURE FACTURATION COMPTE RELEVE AVIS COURRIER ATTESTATION FATURA CONTA EXTRATO";
pub const OF: &str = "OF DU DE DEL";
/// They introduce any other date, even beside a word of [`ISSUED`].
pub const NOT_ISSUED: &str = "DUE BY BEFORE UNTIL FROM PERIOD NEXT PREVIOUS LAST SINCE BIRTH EXPIRY EXPIRES RENEWAL READING START END \
    VENCIMIENTO LIMITE CARGO PERIODO DESDE HASTA PROXIMA PROXIMO ANTERIOR LECTURA NACIMIENTO ECHEANCE AVANT PRELEVEMENT PERIODE \
    PROCHAIN PROCHAINE PRECEDENT PRECEDENTE DERNIER NAISSANCE VENCIMENTO ATE LEITURA NASCIMENTO";
/// By itself, each labels the date of a letter.
pub const DATE: &str = "DATE FECHA DATA";

fn groups_of(word: &str, lists: &[&[&'static str]]) -> Vec<&'static str> {
    let groups = lists.iter().copied().flatten().copied();
    groups
        .filter(|group| group.split(' ').any(|one| one == word))
        .collect()
}

/// The word itself comes first.
pub fn spellings_of(word: &str) -> Vec<&str> {
    let groups = groups_of(word, &[STREET_KINDS, OTHER_SPELLINGS]);
    let others = groups.into_iter().flat_map(|group| group.split(' '));
    [word]
        .into_iter()
        .chain(others.filter(|&other| other != word))
        .collect()
}

pub fn is_kind_of_street(word: &str) -> bool {
    !groups_of(word, &[STREET_KINDS]).is_empty()
}
