### Spanish. Translated from en.ftl by a language model, and not yet read by a native speaker.

language-name = Español
language-switch = Idioma

## Dates and lists. $month is a number from 1 to 12.

month-name =
    { $month ->
        [1] enero
        [2] febrero
        [3] marzo
        [4] abril
        [5] mayo
        [6] junio
        [7] julio
        [8] agosto
        [9] septiembre
        [10] octubre
        [11] noviembre
       *[12] diciembre
    }
month-short =
    { $month ->
        [1] ene
        [2] feb
        [3] mar
        [4] abr
        [5] may
        [6] jun
        [7] jul
        [8] ago
        [9] sep
        [10] oct
        [11] nov
       *[12] dic
    }
date-short = { $day } { month-short } { $year }
date-long = { $day } de { month-name } de { $year }
day-and-time = { $day } de { month-name } a las { $time }
list-comma = { $first }, { $next }
list-or = { $first } o { $last }
list-and = { $first } y { $last }

## Documents

document-label =
    { $document ->
        [passport] Pasaporte
        [driverLicence] Licencia de conducir
        [nationalIdCard] Documento nacional de identidad
        [voterId] Credencial de elector
        [residencePermit] Permiso de residencia
       *[other] Documento de identidad
    }
document-noun =
    { $document ->
        [passport] pasaporte
        [driverLicence] licencia de conducir
        [nationalIdCard] documento nacional de identidad
        [voterId] credencial de elector
        [residencePermit] permiso de residencia
       *[other] documento de identidad
    }
side-label =
    { $side ->
        [front] Frente del documento
        [back] Reverso del documento
       *[selfie] Selfie
    }

## Around every screen

sandbox-mark = Sandbox: solo para pruebas
progress = Paso { $step } de { $steps }
footer = Verificación de identidad a cargo de { $operator }
continue = Continuar
go-back = Volver
cancel = Cancelar
close = Cerrar
try-again = Reintentar
return-to-merchant = Volver a { $merchant }
qr-code = Código QR del enlace
print = Imprimir
copy-link = Copiar enlace
copy-done = Copiado
copy-by-hand = Presione Ctrl+C

## The first screen, and the one-time code

welcome-heading = Verifique su identidad
welcome-lead = { $merchant } le pide que confirme su identidad. ¿Ya había empezado? Pida un código para continuar.
welcome-code = Primero, un código
welcome-code-by-email = Lo enviaremos por correo a { $contact } para confirmar que es usted.
welcome-code-by-sms = Lo enviaremos por SMS al { $contact } para confirmar que es usted.
welcome-code-held = No podemos enviar mensajes a { $contact }, así que debe dárselo el personal de { $operator }.
code-send = Enviarme un código
code-heading = Ingrese su código
code-label = Código
code-resend = Enviar otro código
code-resent = Use el código nuevo. El anterior ya no funciona.
code-refused = No pudimos enviar un código a { $contact }. Si ese dato está mal, pida a quien le dio este enlace que lo corrija. Si está bien, pida otro código.
code-held = No podemos enviar mensajes a { $contact }. Pida su código de seis dígitos al personal de { $operator }.
code-emailed = Enviamos un código de seis dígitos a { $contact }. Si no lo encuentra, revise el correo no deseado.
code-texted = Enviamos un código de seis dígitos al { $contact }. Puede tardar un minuto en llegar.
code-sending = Estamos enviando un código de seis dígitos a { $contact }. Si no llega en un minuto, recargue esta página para ver si se envió.
code-six-digits = El código tiene seis dígitos.
code-spent = Ese código ya no funciona. Pida uno nuevo.
code-wrong =
    { $tries ->
        [0] El código es incorrecto y era el último intento. Pida uno nuevo.
        [one] El código es incorrecto. Le queda un intento.
       *[other] El código es incorrecto. Le quedan { $tries } intentos.
    }
code-capped = Ya enviamos demasiados códigos hoy. Use el último o vuelva a intentarlo mañana.
code-unneeded = Este enlace no necesita código.
code-needed = No ha iniciado sesión, así que no se hizo ningún cambio. Primero ingrese el código que le enviemos.

## What the merchant accepts

needs-id = Tenga a mano su documento de identidad
needs-documents = Se acepta: { $documents }.
needs-country = De dónde es su documento
needs-countries = Debe tener como país de emisión: { $countries }.
needs-age = Su edad
needs-minimum-age = Debe tener { $age } años o más.
needs-camera = Una cámara
needs-live-selfie = Se tomará una selfie y girará la cabeza. No sirve una foto guardada.
unable-link = No cumplo estos requisitos
unable-heading = Lo sentimos
unable-lead = { $merchant } necesita lo que se indica aquí y, sin ello, no podemos verificar su identidad. Consulte con su personal: quizá haya otra opción.
unmet-heading = Es posible que no se acepte este documento
unmet-lead = Nuestro sistema puede leer mal un documento. Si fue así, continúe y una persona lo revisará. Si no, quizá { $merchant } pueda ofrecerle otra opción.
unmet-keep = Es un error. Continuar

## The merchant's questions

questions-heading = Algunas preguntas
questions-lead =
    { $alone ->
        [yes] Por favor, responda primero estas preguntas.
       *[no] { $merchant } le hace estas preguntas. Solo verá sus respuestas si usted acepta en la siguiente pantalla.
    }
question-optional = { $question } (opcional)
question-yes = Sí
question-no = No
question-choose = Elija una de las respuestas.
questions-change = Cambiar mis respuestas
questions-faulty = Revise las respuestas señaladas abajo.
questions-first = Primero responda las preguntas.

## Consent

consent-heading =
    { $alone ->
        [yes] ¿Desea verificar su identidad con { $merchant }?
       *[no] ¿Desea compartir su documento de identidad con { $merchant }?
    }
consent-lead =
    { $alone ->
        [yes] Si acepta, guardaremos:
       *[no] Si acepta, { $merchant } verá:
    }
consent-own-lead = Por favor, lea esto antes de aceptar.
consent-photos = Sus fotos
consent-photos-detail = Las fotos de su documento y su selfie.
consent-details = Los datos de su documento
consent-details-detail =
    { $trn ->
        [asked] Su nombre, fecha de nacimiento y dirección, el número y las fechas del documento, y su número de contribuyente (TRN).
        [held] Su nombre, fecha de nacimiento y dirección, el número y las fechas del documento, y su número de contribuyente (TRN), si lo tenemos.
       *[none] Su nombre, fecha de nacimiento y dirección, y el número y las fechas del documento.
    }
consent-answers = Sus respuestas
consent-answers-detail = Lo que respondió a las preguntas.
consent-result = El resultado
consent-result-detail = Si la verificación se aprobó y, si no, por qué.
consent-checked =
    { $alone ->
        [yes] Cómo verificamos
       *[no] Verificación a cargo de { $operator }
    }
consent-checked-detail =
    { $alone ->
        [yes] Un sistema automático lee su documento y compara su rostro con el del documento y con los de otros clientes. Nuestro personal decide. Guardamos cifradas sus fotos y las medidas de su rostro, junto con sus datos y el tipo de dispositivo que usó.
       *[no] Un sistema automático lee su documento y compara su rostro con el del documento y con los de otros clientes. El personal de esa organización decide. La organización guarda cifradas sus fotos y las medidas de su rostro, junto con sus datos y el tipo de dispositivo que usted usó.
    }
consent-privacy = Aviso de privacidad de { $merchant }
consent-biometrics = Acepto que se mida y se compare mi rostro para confirmar mi identidad.
consent-biometrics-needed = Para continuar, marque la casilla sobre su rostro. Sin ese permiso no podemos verificar su identidad.
consent-changed = Este texto cambió desde que abrió la página. Por favor, léalo de nuevo.
consent-agree = Aceptar y continuar
consent-disagree = No acepto
consent-answered = Ya respondió a esta solicitud.
share-heading = Su identidad ya está verificada
share-lead =
    { $alone ->
        [yes] Su { document-noun } se verificó el { $day }, así que no necesita fotos nuevas. Si acepta, usaremos:
       *[no] Su { document-noun } se verificó el { $day }, así que no necesita fotos nuevas. Si comparte su verificación, { $merchant } verá:
    }
share-agree = Compartir mi verificación
share-new-photos = Prefiero enviar fotos nuevas
share-not-me = No fui yo
share-none = No tiene una verificación vigente para compartir. Por favor, envíe su documento.
refuse-heading = ¿Desea rechazar esta solicitud?
refuse-lead =
    { $alone ->
        [yes] Registraremos que la rechazó y no le pediremos documentos. Si cambia de opinión, tendrá que pedirnos un enlace nuevo.
       *[no] { $merchant } verá que usted la rechazó, pero no verá ninguno de sus documentos. Si cambia de opinión, tendrá que pedirle un enlace nuevo.
    }
refuse-confirm = Rechazar

## Pictures

choose-heading = ¿Qué documento va a usar?
choose-lead = Elija uno que tenga su foto y esté vigente.
choose-again-lead = Si lo cambia, tendrá que fotografiar el nuevo.
choose-both-sides = Frente y reverso
choose-photo-page = La página con su foto
choose-other = Usar otro documento
choose-first = Primero elija su documento.
choose-not-accepted = { $merchant } no acepta ese documento. Puede usar: { $documents }.
picture-front = Frente de su { document-noun }
picture-page = Página con la foto de su { document-noun }
picture-back = Reverso de su { document-noun }
picture-selfie = Tómese una selfie
picture-front-lead = Ponga el documento en una superficie plana, con buena luz. Deben verse las cuatro esquinas, sin reflejos sobre el texto.
picture-back-lead = Ahora dele la vuelta. Muestre de nuevo las cuatro esquinas.
picture-selfie-lead = Póngase frente a la luz y mire a la cámara, sin nadie más. Quítese los lentes de sol.
picture-keep = Conservar mi foto
picture-keep-anyway = Usar la última foto de todos modos
picture-retake = Por favor, repita esta foto. { retake-advice }
retake-advice =
    { $reason ->
        [blurred] Está borrosa. No se mueva y toque la pantalla para enfocar.
        [glare] Tiene reflejos. Incline el documento o aléjese de la lámpara o la ventana.
        [no_portrait] No pudimos ver su foto en el documento. Muestre completo el lado que la tiene.
        [no_face] No pudimos ver un rostro. Póngase frente a la luz y mire a la cámara.
        [several_people] Aparece más de una persona. Tómela sin nadie más.
        [not_accepted] Lo sentimos, no podemos aceptar ese documento. Por favor, use otro.
        [too_small] El documento se ve muy pequeño. Acérquese para que ocupe toda la imagen.
        [cut_off] El documento sale cortado. Asegúrese de que se vean las cuatro esquinas.
        [wrong_side] Ese es el otro lado. Dele la vuelta.
        [other_type] Parece un tipo de documento que no se acepta aquí.
        [other_country] El documento parece ser de un país cuyos documentos no se aceptan aquí.
        [under_age] Según la fecha de nacimiento que leímos, aún no tiene la edad mínima.
        [not_live] No vimos que girara la cabeza. Gírela cada vez que la cámara se lo pida.
       *[unreadable] No pudimos ver un documento. Póngalo en una superficie plana, haga que ocupe toda la imagen y no se mueva.
    }
checking-heading = Revisando su foto
checking-lead = Ya la recibimos. Esta página avanzará sola en un momento.
checking-again = Actualizar
checking-skip = Continuar sin la revisión
confirm-heading = Revise y envíe
confirm-lead = ¿Se ve su { document-noun } con nitidez y por completo? ¿Se ve bien su rostro? Si no, repita la foto.
confirm-retake = Repetir
confirm-retake-side = Repetir: { side-label }
send-for-review = Enviar a revisión
picture-missing = Falta una foto: { side-label }.
picture-none-chosen = Primero elija una foto.
picture-side-unneeded = Este documento no necesita foto de ese lado.
picture-needs-camera = Use la cámara de esta página y gire la cabeza cuando se lo pida.
picture-too-late = Pasó demasiado tiempo. Por favor, repita la selfie.
picture-frames = Envíe una imagen por cada uno de los { $turns } giros.
pictures-sent = Sus fotos ya se enviaron.
pictures-need-consent = Acepte la solicitud antes de enviar fotos.
picture-fault =
    { $fault ->
        [empty] No llegó ninguna imagen. Tome o elija una foto y vuelva a intentarlo.
        [bytes] Este archivo pesa más de 25 MB. Elija una imagen más pequeña.
        [pixels] Esta imagen tiene más de 100 megapíxeles, o de 50 en color de 16 bits. Tómela de nuevo con menor resolución.
        [format] No podemos leer este archivo: su formato no es compatible. Guárdelo como JPEG o PNG, o use un archivo WebP, una foto HEIC del teléfono o un PDF.
        [damagedPdf] Este PDF está dañado o no llegó completo. Guárdelo de nuevo o tome una foto.
        [lockedPdf] Este PDF pide contraseña. Guárdelo sin ella o tome una foto.
        [complexPdf] Este PDF es demasiado complejo para mostrarlo. Tome una foto o una captura de pantalla de la página.
        [pages] Tiene más de 10 páginas. Envíe solo las que muestran sus datos.
       *[damaged] Esta imagen está dañada o no llegó completa. Tómela o elíjala de nuevo.
    }
upload-too-large = El archivo de { $field } pesa más de { $megabytes } MB. Envíe una imagen más pequeña.
upload-cut-short = El envío se interrumpió o llegó con errores. Por favor, repítalo.
upload-stalled = El envío se detuvo, así que no se guardó nada. Revise su conexión y repítalo.

## The camera. Hints must be short: they stand over the video.

camera-label = Cámara
camera-needed = Este paso necesita la cámara. Abra el enlace en un navegador con JavaScript y cámara.
camera-choose = Elegir una foto
camera-your-photo = Su foto
camera-check-face = ¿Se ve bien su rostro?
camera-check-document = ¿Puede leer todo el texto?
camera-use-photo = Usar esta foto
camera-note = La foto se toma sola, o puede presionar el botón.
camera-note-turns = La foto se toma sola, o puede presionar el botón. Después, gire la cabeza.
camera-shutter = Tomar la foto
camera-close = Cerrar la cámara
capture-open = Usar la cámara
capture-again = Repetir foto
capture-allow = Si se le pide, permita usar la cámara
capture-blocked = No pudimos abrir la cámara. Dele permiso en su navegador y vuelva a intentarlo.
capture-none = No pudimos abrir la cámara. Parece que este dispositivo no tiene.
capture-busy = No pudimos abrir la cámara. Quizá otra aplicación la esté usando.
capture-failed = No pudimos abrir la cámara. Vuelva a intentarlo.
capture-document-absent = Ponga el documento en el marco
capture-document-dark = Muy oscuro. Busque más luz
capture-document-far = Acérquese
capture-document-near = Muestre las cuatro esquinas
capture-document-moving = No se mueva
capture-document-blurred = Se ve borroso. No se mueva
capture-document-glare = Inclínelo para evitar reflejos
capture-document-good = Bien. Quédese así
capture-document-stuck = Use un fondo más oscuro o presione el botón
capture-face-absent = Ponga su rostro en el óvalo
capture-face-dark = Muy oscuro. Mire hacia la luz
capture-face-far = Acérquese
capture-face-near = Aléjese un poco
capture-face-moving = No se mueva
capture-face-blurred = Se ve borroso. No se mueva
capture-face-glare = Evite la luz directa
capture-face-good = Bien. Mire a la cámara
capture-face-stuck = Si su rostro está en el óvalo, presione el botón
capture-turn-left = ← Gire la cabeza a la izquierda
capture-turn-right = Gire la cabeza a la derecha →
capture-turn-back = Mire al frente ({ $done } de { $all })
upload-progress = Progreso del envío
upload-stop = Detener el envío
sending-photo = Enviando su foto…
sending-interrupted = Se perdió la conexión. No cierre esta página: lo estamos intentando de nuevo.
sending-failed = No pudimos enviar su foto. Sigue aquí, así que vuelva a intentarlo en un momento.
sending-too-large = Este archivo es demasiado grande para enviarlo. Elija una imagen más pequeña.

## Moving to a phone

handoff-offer = Continuar en mi teléfono
handoff-heading = Continúe en su teléfono
handoff-lead = Apunte la cámara de su teléfono a este código. Sirve una sola vez y dura diez minutos. No se lo muestre a nadie.
handoff-stay = Continuar aquí
handoff-arrival-heading = Continúe en este teléfono
handoff-arrival-lead = Seguirá donde se quedó, sin necesidad de otro código.
handoff-spent = Ese código QR ya se usó o venció. Genere uno nuevo en su computadora o continúe aquí con un código.

## How a verification ends

waiting-heading = Recibimos sus fotos
waiting-staff =
    { $alone ->
        [yes] Nuestro personal revisará lo que envió.
       *[no] El personal de { $operator } revisará lo que envió.
    }
waiting-lead = { waiting-staff } Puede cerrar esta página: le enviaremos el resultado.
waiting-lead-unreachable = { waiting-staff } Puede cerrar esta página: abra su enlace más tarde para ver el resultado.
waiting-live = Si la deja abierta, el resultado aparecerá aquí.
waiting-check = Consultar el resultado
cleared-heading = Su identidad está verificada
cleared-lead =
    { $alone ->
        [yes] No tiene que hacer nada más. Puede cerrar esta página.
       *[no] { $merchant } ya puede ver su verificación. Usted no tiene que hacer nada más y puede cerrar esta página.
    }
cleared-access = Ver quién tiene acceso
rejected-heading = No pudimos verificar su identidad
rejected-reason = El motivo
rejected-final = { retry-scope } Si tiene dudas, comuníquese con { $merchant }.
rejected-only = Solo se puede repetir una verificación rechazada.
rejected-is-final = Este rechazo es definitivo. Para otra verificación se necesita una nueva solicitud.
retry-scope =
    { $scope ->
        [document] Por favor, fotografíe de nuevo su documento o use otro.
        [front] Por favor, fotografíe de nuevo el frente de su documento.
        [back] Por favor, fotografíe de nuevo el reverso de su documento.
        [selfie] Por favor, repita su selfie.
        [final] Esta solicitud no admite más intentos.
       *[everything] Por favor, tome fotos nuevas de su documento y de su rostro.
    }
rejection =
    { $code ->
        [unreadable] No pudimos leer su documento. Fotografíelo en una superficie plana, con buena luz y sin reflejos.
        [incomplete] Su documento salió cortado. Asegúrese de que se vean las cuatro esquinas.
        [documentExpired] Su documento está vencido. Por favor, use uno vigente.
        [notAccepted] No podemos aceptar ese documento. Use uno de los que se le indican.
        [selfieUnclear] No pudimos ver bien su rostro. Tómese la selfie sin nadie más, con buena luz y mirando a la cámara.
        [faceMismatch] No pudimos confirmar que su selfie coincida con la foto de su documento.
        [detailsMismatch] Los datos de su documento no coinciden con los de la solicitud.
        [ineligible] No podemos verificar su identidad para esta solicitud.
        [nameNotShown] No encontramos su nombre en el documento. Envíe uno que esté a su nombre.
        [statementNotShown] El documento no muestra lo que usted indicó. Revise lo que escribió o envíe otro.
        [tooOld] El documento es demasiado antiguo o no tiene fecha de emisión. Envíe uno reciente.
        [companyNotConfirmed] No pudimos confirmar el nombre y el número de la empresa. Compárelos con sus documentos.
        [ownershipUnclear] No pudimos determinar de quién es la empresa. Indique todos los propietarios, hasta llegar a las personas detrás de cada sociedad.
        [peopleUnverified] Una de las personas de la empresa no está verificada. Revise sus datos y le enviaremos un enlace nuevo.
       *[other] No pudimos verificar su identidad con lo que envió.
    }
rejection-retracted = Esta verificación ya no es válida.
rejection-device = No se autorizó el nuevo dispositivo.
refused-heading = Usted rechazó esta solicitud
refused-lead =
    { $alone ->
        [yes] No recopilamos ningún documento. Si cambia de opinión, pídanos un enlace nuevo.
       *[no] No se compartió ningún documento con { $merchant }. Si cambia de opinión, pídale un enlace nuevo.
    }
expired-heading = Este enlace venció
expired-lead = Por su seguridad, los enlaces duran poco. Pida a { $merchant } más tiempo o un enlace nuevo.
expired-lead-new-link = Por su seguridad, los enlaces duran poco. Pida a { $merchant } un enlace nuevo.
withdrawn-heading = Esta solicitud se canceló
withdrawn-lead = No tiene que hacer nada. Si no lo esperaba, comuníquese con { $merchant }.
revoked-heading = Usted revocó este acceso
revoked-lead = { $merchant } ya no puede ver su verificación. Para volver a compartirla, pídale un enlace nuevo.
lapsed-heading = Su documento venció
lapsed-lead = El documento que envió ya no está vigente. Para verificar su identidad con otro, pida a { $merchant } un enlace nuevo.
due-heading = Es hora de verificar su identidad de nuevo
due-lead = { $merchant } vuelve a verificar a sus clientes cada cierto tiempo. Si no ha recibido un enlace nuevo, pídalo.
closed-heading = Este enlace ya no funciona
closed-lead = { $merchant } ya no usa este servicio y no puede ver nada de lo que usted envió aquí. No tiene que hacer nada.
in-person-heading = Esta verificación se hace en persona
in-person-lead = Lleve su documento de identidad a { $merchant }. El personal se encargará de fotografiarlo.
unknown-heading = Este enlace no funciona
unknown-lead = Puede que esté incompleto o que se haya reemplazado. Ábralo desde el último mensaje que recibió o pida uno nuevo a quien se lo envió.
link-closed = Este enlace ya no funciona.
link-ended = Este enlace ya no funciona. Pida uno nuevo a { $merchant }.
link-invalid = Este enlace no es válido. Revise que lo haya copiado completo.

## Jamaica's Taxpayer Registration Number (TRN)

trn-name = TRN
trn-heading = Envíe su TRN
trn-lead = { $merchant } también le pide su número de registro de contribuyente (TRN).
trn-own-lead = Verifique una sola vez su número de registro de contribuyente (TRN) y lo tendrá listo cuando se lo pidan.
trn-which = ¿Qué documento tiene?
trn-card = Tarjeta del TRN
trn-letter = Carta del TRN
trn-number = Su TRN
trn-number-hint = Nueve dígitos, por ejemplo 123-456-789.
trn-photo = Una foto del documento
trn-photo-hint = Póngalo en una superficie plana y muestre las cuatro esquinas. También sirve un PDF.
trn-last-rejected = No pudimos verificar su último envío. { $reason }
trn-rejection = No pudimos verificar su TRN con lo que envió.
trn-received = Recibimos su TRN. El resultado aparecerá en esta página.
trn-digit-count = Un TRN tiene nueve dígitos, por ejemplo 123-456-789. Este tiene { $count }.
trn-stray-sign = Un TRN tiene nueve dígitos, por ejemplo 123-456-789. Este contiene { $sign }.
trn-wrong-document = Envíe la tarjeta o la carta del TRN.
trn-in-review = Su TRN ya está en revisión.
trn-verified = Su TRN ya está verificado.
trn-too-often = Ha enviado su TRN demasiadas veces. Comuníquese con la organización que se lo pidió.
trn-unneeded = Por ahora, esta solicitud no necesita su TRN.

## Proofs

proof-noun =
    { $proof ->
        [address] comprobante de domicilio
        [income] comprobante de ingresos
        [qualification] certificado
        [reference] carta de referencia
        [company] documentación de la empresa
       *[identity] documento de identidad
    }
proof-title =
    { $proof ->
        [address] Comprobante de domicilio
        [income] Comprobante de ingresos
        [qualification] Titulación
        [reference] Referencia
        [company] Empresa
       *[identity] Documento de identidad
    }
proof-heading =
    { $proof ->
        [income] Envíe un comprobante de sus ingresos
        [qualification] Envíe su certificado
        [reference] Envíe su referencia
        [company] Envíe los documentos de la empresa
       *[address] Envíe un comprobante de su domicilio
    }
proof-lead =
    { $proof ->
        [income] Una nómina o un extracto bancario a su nombre, de los últimos { $days } días.
        [qualification] Un certificado o un título a su nombre.
        [reference] Una carta sobre usted, de un empleador, un arrendador u otra persona que le conozca.
        [company] El acta de constitución de la empresa y un documento que muestre de quién es.
       *[address] Una factura, un extracto bancario o una carta oficial con su nombre y dirección, de los últimos { $days } días.
    }
stated-label =
    { $field ->
        [line1] Calle y número
        [line2] Piso, edificio o colonia
        [town] Localidad
        [region] Provincia o estado
        [postalCode] Código postal
        [country] País
        [employer] Quién le paga
        [amount] Importe pagado, tal como figura
        [institution] Centro u organismo que lo expidió
        [title] Titulación, tal como figura
        [year] Año
        [referee] Quién la escribió
        [organisation] Su organización
        [registrationNumber] Número de registro
       *[name] Razón social
    }
proof-file = El documento
proof-file-hint = Un PDF de hasta 10 páginas o una foto de la página entera. Lo mejor es el PDF original.
proof-second-file = Una segunda página u otro documento
proof-skip = Omitir
proof-optional = { $merchant } no lo exige, así que no tiene que hacer nada más al respecto.
proof-last-rejected = No pudimos aceptar el envío anterior. { $reason }
proof-earlier-lead = Ya revisamos un documento suyo. Si sigue siendo correcto, puede compartirlo con { $merchant }.
proof-earlier-checked = Revisado el { $day }.
proof-share = Compartir este
proof-send-new = Enviar otro
proof-nothing-to-share = No tiene ninguno que se pueda compartir. Envíe uno nuevo.
proof-not-asked = Esta solicitud no pide esto: { $proof }.
proof-not-due = Esto no se puede enviar ahora, o ya se envió: { $proof }.
proof-required = Esto es obligatorio y no se puede omitir: { $proof }.
welcome-documents-heading = Envíe sus documentos
welcome-documents-lead = { $merchant } le ha pedido unos documentos. ¿Ya había empezado? Pida un código para continuar.
welcome-owner-lead = { $merchant } está verificando { $company }, donde usted figura en la propiedad o la administración. Confirme su identidad.
consent-documents-heading =
    { $alone ->
        [yes] ¿Enviar sus documentos a { $merchant }?
       *[no] ¿Compartir sus documentos con { $merchant }?
    }
consent-proof-detail =
    { $proof ->
        [company] Los datos y documentos de la empresa, y sus administradores y propietarios. Los cotejamos todos con listas de control y pedimos a los principales propietarios que verifiquen su identidad.
       *[other] El documento que envíe y lo que indique sobre él.
    }
consent-result-owner = Si su identidad se verificó y, si no, por qué. Quien representa a { $company } solo ve si usted ha terminado.
consent-checked-documents =
    { $alone ->
        [yes] Un ordenador busca en sus documentos lo que usted indica. Decide nuestro personal. Guardamos los documentos cifrados, con sus datos.
       *[no] Un ordenador busca en sus documentos lo que usted indica. Decide su personal. Guardan los documentos cifrados, con sus datos.
    }
waiting-documents-heading = Hemos recibido sus documentos
cleared-documents-heading = Hemos aceptado sus documentos

## A company

company-details-heading = La empresa
company-details-lead = Indique sus datos tal como constan en el registro.
company-list-heading = Administradores y propietarios
company-list-lead = Indique quién administra { $name } y de quién es. Cada persona con el { $percent } % o más recibe un enlace para verificar su identidad.
company-add =
    { $entry ->
        [holding] Añadir una sociedad con participación
        [director] Añadir un administrador
       *[owner] Añadir una persona con participación
    }
company-entry-heading =
    { $entry ->
        [holding] Una sociedad con participación
        [director] Un administrador
       *[owner] Una persona con participación
    }
company-entry-lead =
    { $entry ->
        [holding] Después, añada a los propietarios de esta sociedad.
       *[other] Quien tenga varios cargos o participaciones se añade una vez por cada uno, con el mismo nombre.
    }
company-is-me = Soy yo
company-is-me-hint = En ese caso, deje vacíos el nombre, la fecha y los contactos.
company-person-name = Nombre completo, como en su documento
company-person-birth = Fecha de nacimiento
company-person-email = Correo electrónico
company-person-phone = Número de teléfono
company-contact-hint = Hace falta este dato o un teléfono para quien tenga el { $percent } % o más.
company-of = ¿Participación en qué empresa?
company-share = Participación, en porcentaje
company-save = Guardar
company-remove = Quitar de la lista
company-change = Cambiar
company-change-entry = Cambiar: { $name }
company-change-details = Cambiar los datos de la empresa
company-owns = Tiene el { $percent } % de { $name }
company-directs = Administra { $name }
company-flag-sum = Las participaciones en { $name } suman el { $percent } %, y no el 100 %.
company-flag-circle = { $name } posee una parte de sí misma, a través de un círculo de sociedades.
company-flag-no-person = No figura ninguna persona detrás de { $name }.
company-nobody = Añada a una persona que tenga el { $percent } % o más. Si no hay ninguna, añada a los administradores.
company-contact-needed = { $name } debe verificar su identidad. Indique su correo electrónico o su teléfono.
company-share-needed = Indique la participación con un número mayor que 0, por ejemplo 33,3.
company-share-too-large = Una participación no puede superar el 100 %.
company-birth-ahead = Esta fecha es futura.
company-listed-twice = { $name } ya figura con esta función. Cambie esa entrada. Si son dos personas con el mismo nombre, indique la fecha de nacimiento de cada una.
company-contact-taken = { $name } ya tiene este contacto. Cada persona figura con un solo nombre y con un contacto propio.
company-own-contact = Este es el contacto de quien representa a la empresa. Marque «Soy yo» o indique el de la otra persona.
company-number-taken = { $name } ya tiene este número.
company-unknown-holding = Añada primero esa sociedad como propietaria.
company-too-many = Una empresa puede tener como máximo { $limit } entradas. Indique los mayores propietarios.
company-too-deep = Una cadena de propietarios puede tener como máximo { $limit } niveles.
company-entry-depends = Eso no encaja con la entrada de { $name }. Cámbiela o quítela primero.
company-list-changed = La lista ha cambiado desde que se abrió esta página. Vuelva a mirarla.
company-details-first = Indique primero los datos de la empresa.
company-not-the-named = { $merchant } preguntó por { $name }, que tiene otro número u otro país.
company-waiting-heading = Hemos recibido los datos de la empresa
company-waiting-lead = Cada una de estas personas tiene su propio enlace. El personal revisará la empresa cuando todas terminen. Puede cerrar esta página.
company-finished = Ha terminado
company-not-finished = Aún no ha terminado

## Confirming by face

face-id-heading = Primero, su documento de identidad
face-id-lead = { $merchant } le pide confirmar que es usted. Fotografíe el lado del documento que tiene su foto.
face-selfie-heading = Confirme que es usted
face-selfie-lead = { $merchant } le pide una selfie. Póngase frente a la luz y mire a la cámara, sin nadie más.
face-terms = Lo que acepta al enviar
face-terms-detail = Un sistema automático compara su rostro con su documento. { $merchant } ve el resultado y las fotos que usted envíe aquí. Si no está de acuerdo, cierre esta página.
face-checking-heading = Revisando su selfie
face-checking-lead = Tarda unos segundos.
face-cleared-heading = Confirmamos que es usted
face-cleared-lead =
    { $alone ->
        [yes] Puede cerrar esta página.
       *[no] Ya avisamos a { $merchant }. Puede cerrar esta página.
    }
face-rejected-heading = No pudimos confirmar que es usted
face-rejected-lead = Pida a { $merchant } un enlace nuevo u otra opción.
face-failed-heading = La verificación no funcionó
face-failed-lead = El error es nuestro, no suyo. Pida a { $merchant } un enlace nuevo.
face-id-first = Primero envíe una foto de su documento.
face-id-unneeded = No se necesita documento. Continúe con la selfie.
face-id-unreadable = No pudimos leerlo. Póngalo en una superficie plana, haga que ocupe toda la imagen y no se mueva.
face-id-busy = El servidor no pudo leerlo en este momento. Vuelva a intentarlo.
face-ended =
    { $status ->
        [in_progress] Esta autenticación ya está en curso.
        [cleared] Esta autenticación ya se aprobó.
        [rejected] Esta autenticación ya se rechazó.
        [failed] Esta autenticación ya terminó con un error.
       *[expired] Esta autenticación ya venció.
    }

## The customer's own page

own-heading = Sus verificaciones
own-lead = Solo usted ve esta página.
sign-in-lead = Vea sus resultados y quién tiene acceso a ellos. Le enviaremos un código para iniciar sesión.
sign-in-contact = Correo electrónico o número de teléfono
sign-in-contact-hint = Donde recibió su código de verificación.
sign-in-lost = Ya no tengo ese correo o teléfono
sign-in-code-held = No podemos enviar mensajes a { $contact }. Pida su código de seis dígitos a nuestro personal.
sign-in-code-sent = Si { $contact } se ha usado aquí para verificar una identidad, recibirá un código de seis dígitos.
sign-in-code-wrong = Ese código es incorrecto o ya no funciona. Revíselo o pida uno nuevo.
sign-in-ended = Su sesión había terminado, así que no se hizo ningún cambio. Inicie sesión y vuelva a intentarlo.
sign-in-needed = Primero inicie sesión con un código.
sign-out = Cerrar sesión
signed-out = Su sesión se cerró.
own-not-mine = Esta cuenta no es mía
own-tasks = Pendientes
own-no-tasks = No tiene nada pendiente
own-task-for = Para { $merchant }
own-task-open = Abrir
task-answer = Responda una solicitud para verificar su identidad
task-finish = Termine de enviar su documento
task-retry = Vuelva a enviar su documento
task-selfie = Confirme con una selfie que es usted
task-call = Únase a una videollamada
own-reports = Sus informes
own-no-reports = Aún no ha enviado ningún documento
own-sent = Enviado el { $day }.
own-status =
    { $status ->
        [cleared] Aprobado
        [rejected] Rechazado
        [expired] Vencido
        [duplicated] Duplicado
       *[submitted] En revisión
    }
own-suspended = No se puede usar por ahora
own-no-trn = No hay ninguna tarjeta ni carta verificada.
own-send-trn = Enviar
own-access = Quién tiene acceso
own-no-access = Ninguna organización tiene acceso
own-granted = Concedido el { $day }.
revoke = Revocar
revoke-question = ¿Desea revocar el acceso de { $merchant }?
revoke-consequence = Esa organización ya no podrá abrir sus informes, y se cancelarán las solicitudes que tenga pendientes con usted. Conservará la información que ya recibió.
revoke-confirm = Revocar acceso
revoke-done = Esa organización ya no puede ver su verificación.
revoke-none = Esta organización no tiene acceso.

## The badge

badge-heading = Su insignia
badge-published = Publicada
badge-published-detail = Cualquier persona con el enlace puede verla.
badge-unpublished = Sin publicar
badge-unpublished-detail = Una página que muestra a los demás que su identidad está verificada.
badge-manage = Administrar
badge-lead-published = Está publicada: cualquier persona con el enlace ve lo que usted elija aquí.
badge-lead-unpublished = Elija lo que pueden ver los demás. Nada es público hasta que usted lo publique.
badge-label = Insignia
badge-name = Nombre
badge-document = Documento
badge-address = Dirección
badge-email = Correo
badge-phone = Teléfono
badge-name-shown =
    { $shown ->
        [full] Nombre completo
        [firstLastInitial] Nombre e inicial del apellido
       *[initials] Iniciales
    }
badge-address-shown =
    { $shown ->
        [full] Dirección completa
        [parish] Solo la parroquia
        [region] Solo la región
       *[none] Oculta
    }
badge-contact-shown =
    { $shown ->
        [full] Visible
        [masked] Parcialmente oculto
       *[none] Oculto
    }
badge-show-document = Mostrar el tipo de documento y parte de su número
badge-save = Guardar
badge-publish = Publicar
badge-withdraw = Retirar la insignia
badge-link = Enlace a su insignia
badge-now-published = Su insignia está publicada.
badge-now-withdrawn = Su insignia se retiró. El enlace ya no muestra nada.
badge-needs-id = Para tener una insignia necesita un documento verificado.
badge-verified = Verificada el { $day }
badge-expired = Vencida
badge-public-heading = Identidad verificada
badge-public-lead = El documento de identidad de esta persona fue revisado y aprobado.
badge-expired-heading = Esta verificación venció
badge-expired-lead = El documento en que se basa ya no está vigente.
badge-caution = Una insignia indica que se verificó a esta persona, no que sea ella quien la muestra. Confíe solo en la página en línea, nunca en una captura.
badge-none-heading = Aquí no hay ninguna insignia
badge-none-lead = Puede que su titular la haya retirado o que el enlace esté incompleto.

## Recovering an account

recover-heading = Recupere su cuenta
recover-lead = Indíquenos un nuevo medio de contacto y envíe su documento de identidad y una selfie. Nuestro personal los comparará con su cuenta.
recover-own-heading = Obtenga su propia cuenta
recover-own-lead = Los números de teléfono y los correos cambian de dueño. Envíe su documento de identidad y una selfie, y nuestro personal pondrá este contacto a su nombre.
recover-name = Su nombre completo
recover-old-contact = El correo o teléfono que perdió
recover-contact = Su correo o teléfono actual
recover-contact-hint = Ahí le enviaremos un código.
recover-new-device = El código es correcto. Como no reconocemos este dispositivo, necesitamos su documento de identidad y una selfie para que pueda iniciar sesión en él.
recover-capped = Este contacto ya se usó hoy en demasiadas recuperaciones. Continúe con una de ellas o vuelva a intentarlo mañana.
recovered-heading = Ya puede iniciar sesión
recovered-lead = Ya verificamos su documento. Use este dispositivo y el correo o teléfono donde recibió su código.
unrecovered-heading = No se autorizó este dispositivo
unrecovered-lead = No pudimos confirmar que es usted. Inicie sesión en un dispositivo que ya haya usado o vuelva a intentarlo con fotos nítidas.
go-to-own-page = Ir a su página

## Video calls

meeting-heading = Su videollamada
meeting-lead = Tenga a mano su documento de identidad. Una persona de { $operator } hablará con usted y podrá guardar una imagen de la llamada.
meeting-expired-lead = Era válido por 24 horas. Pida a { $operator } una nueva reunión.
meeting-over-heading = Esta reunión terminó
meeting-over-lead = No tiene que hacer nada más aquí. Si { $operator } necesita otra llamada, usted recibirá un enlace nuevo.
meeting-open-room = Abrir la sala
meeting-check = Probar cámara y micrófono
meeting-join = Unirse a la llamada
meeting-switch = Cambiar de cámara
meeting-other = La otra persona
meeting-you = Usted
meeting-microphone = Micrófono
meeting-needs-script = La videollamada necesita JavaScript.
call-mute = Silenciar
call-unmute = Activar micrófono
call-private = Nadie recibe su imagen ni su voz hasta que usted se una.
call-test = ¿Se ve en la pantalla? ¿Se mueve la barra cuando habla?
call-waiting = Está en la sala de espera. No cierre esta página: nos conectaremos con usted.
call-connecting = Conectando…
call-still-trying = Seguimos intentando conectar. Pruebe a cambiar entre Wi-Fi y datos móviles.
call-connected = Conexión establecida.
call-lost = Se perdió la conexión. Reintentando…
call-signed-out = Su sesión se cerró. Recargue la página para volver a unirse.
call-over = La reunión terminó. Gracias.
call-replaced = La llamada continúa en otra ventana.
call-closed = Esta reunión está cerrada o su enlace venció.
call-unreachable = No se pudo conectar con el servidor. Revise su conexión y vuelva a intentarlo.
call-devices-blocked = La cámara o el micrófono están bloqueados. Permita ambos en la configuración de este sitio, junto a la dirección, y vuelva a intentarlo.
call-devices-none = No se encontró la cámara o el micrófono. Conecte lo que falte o abra este enlace en un teléfono.
call-devices-busy = Otra aplicación está usando la cámara. Cierre esa aplicación y vuelva a intentarlo.
call-devices-insecure = Los navegadores solo permiten usar la cámara con HTTPS, y este sitio no lo usa.
call-devices-failed = No se pudo iniciar la cámara. Vuelva a intentarlo o use otro navegador.

## Traffic tickets

tickets-heading = Sus multas de tránsito
tickets-holder = { $name }, licencia { $licence }
tickets-licence = Licencia { $licence }
tickets-outstanding = Pendiente de pago
tickets-balance = Saldo pendiente: { $balance }
tickets-unknown = Esta licencia no figura en el registro de multas, así que no se encontró ninguna.
tickets-owed =
    { $count ->
        [0] No hay multas pendientes.
        [one] Hay una multa pendiente.
       *[other] Hay { $count } multas pendientes.
    }
tickets-as-of = Datos al { $day }.
tickets-notice = Este es un resumen de un registro, no un cobro. Pueden faltar multas y pagos recientes. Antes de pagar, confirme lo que debe con la policía o el tribunal, y no le pague a nadie mediante un enlace.
ticket-status =
    { $status ->
        [Warrant] Orden judicial emitida
        [Paid] Pagada
        [Disposed] Resuelta
       *[Outstanding] Pendiente
    }
ticket-fact =
    { $fact ->
        [Fine] Monto
        [Issued] Emisión
        [Due] Vencimiento
        [Demerit] Puntos de penalización
        [Court] Tribunal
       *[Offence] Infracción
    }
tickets-expired-lead = Para proteger sus datos, estos enlaces duran 24 horas como máximo. Pida uno nuevo a quien se lo envió.
tickets-ended-heading = Este enlace se desactivó
tickets-ended-lead = Para proteger sus datos, dejó de funcionar cuando cambió la cuenta asociada. Pida uno nuevo a quien se lo envió.

## Errors

error-heading =
    { $status ->
        [401] Por favor, inicie sesión
        [403] Eso no está permitido
        [404] Aquí no hay nada
        [409] Eso ya no es posible
        [429] Demasiados intentos
        [500] Algo salió mal
       *[other] No funcionó
    }
error-back-to-verification = Volver a su verificación
error-back-to-own-page = Volver a su página
error-no-page = Página no encontrada
error-no-address = No hay nada en esta dirección.
error-internal = Tuvimos un problema. Por favor, vuelva a intentarlo.
error-unavailable = El servicio no está disponible ahora. Por favor, vuelva a intentarlo en un momento.
error-unknown-action = No funcionó. Por favor, vuelva a intentarlo.
error-cross-site = Esta solicitud no vino de una página de Countersign, así que no se hizo ningún cambio.
error-form-unknown = Este formulario ya se envió y no sabemos cuál fue el resultado. Abra la página de nuevo y revise antes de repetirlo.
error-rate = Demasiadas solicitudes. Vuelva a intentarlo en { $seconds } segundos.
error-throttled =
    { $minutes ->
        [one] Demasiados intentos. Espere un minuto y vuelva a intentarlo.
       *[other] Demasiados intentos. Espere { $minutes } minutos y vuelva a intentarlo.
    }
field-required = Este campo es obligatorio.
field-one-line = Escríbalo en una sola línea.
field-too-long = Use { $limit } caracteres como máximo.
field-control-characters = Quite los caracteres de control.
field-date = Escriba una fecha válida con el formato AAAA-MM-DD.
field-choice = Elija una de estas opciones: { $choices }.
field-email = Ingrese un correo electrónico, por ejemplo nombre@example.com.
field-phone = Ingrese un número de teléfono, con + y el código de país si es del extranjero.
field-amount = Escriba el importe en cifras, por ejemplo 2450,00.
field-country = Elija un país.

## Email and SMS. An SMS is the text without the subject, so keep each short. A link follows a text that ends in a colon.

mail-open = Abrir el enlace
mail-link-subject = { $merchant } le pide verificar su identidad
mail-link = { mail-link-subject }. Tenga a mano su documento y abra este enlace en su teléfono antes del { $deadline }:
mail-again-subject = { $merchant } le pide verificar de nuevo su identidad
mail-again = { mail-again-subject }, porque su última verificación venció. Tenga a mano su documento y abra este enlace en su teléfono antes del { $deadline }:
mail-reminder-subject =
    { $begun ->
        [yes] Recordatorio: { $merchant } le pide terminar de verificar su identidad
       *[no] Recordatorio: { $merchant } le pide verificar su identidad
    }
mail-reminder = { mail-reminder-subject }. Su enlace funciona hasta el { $deadline }:
mail-code-subject = Su código de verificación
mail-code = { $code } es su código para verificar su identidad ante { $merchant }. Vence en { $minutes } minutos. No se lo dé a nadie, ni siquiera a su personal.
mail-factor = { $code } es su código de verificación para { $merchant }. Vence en { $minutes } minutos. Si no lo esperaba, no se lo dé a nadie.
mail-sign-in = { $code } es su código para iniciar sesión y ver sus verificaciones. Vence en { $minutes } minutos. No se lo dé a nadie.
mail-sign-in-subject = Su código para iniciar sesión
mail-cleared-subject = Su identidad está verificada
mail-cleared = Su identidad está verificada.
mail-cleared-done =
    { $alone ->
        [yes] No tiene que hacer nada más.
       *[no] Ya avisamos a { $merchant }. No tiene que hacer nada más.
    }
mail-cleared-trn = { $merchant } también pidió su TRN. Si aún no ha enviado la tarjeta o la carta del TRN, hágalo aquí:
mail-rejected-subject = No pudimos verificar su identidad
mail-retry = { retry-scope } Tiene tres días para volver a intentarlo:
mail-retry-in-person = Por favor, acuda a { $merchant } para volver a intentarlo.
mail-at-merchant = Para continuar, vuelva a { $merchant }.
mail-documents-subject = { $merchant } le pide unos documentos
mail-documents = { $merchant } le pide: { $documents }. Abra este enlace antes del { $deadline }:
mail-owner = { $merchant } está verificando { $company }, donde usted figura en la propiedad o la administración. Tenga a mano su documento de identidad y abra este enlace en su teléfono antes del { $deadline }:
mail-cleared-proofs = { $merchant } también pidió otros documentos. Envíelos aquí:
mail-cleared-not-all = { $merchant } también pidió otros documentos. Su verificación estará completa cuando se acepten.
mail-complete-subject = Su verificación está completa
mail-complete = Hemos aceptado sus documentos.
mail-proof-rejected-subject = No pudimos aceptar su { $proof }
mail-proof-retry = Puede volver a intentarlo en un plazo de tres días:
mail-trn-cleared-subject = Su TRN está verificado
mail-trn-cleared = Su TRN está verificado. No tiene que hacer nada más al respecto.
mail-trn-rejected-subject = No pudimos verificar su TRN
mail-trn-retry = Puede enviar la tarjeta o la carta del TRN desde su página:
mail-face-subject = { $merchant } le pide confirmar que es usted
mail-face = { mail-face-subject }. Abra este enlace en su teléfono y tómese una selfie. Si no esperaba este mensaje, ignórelo.
mail-meeting-subject = { $operator } le propone una videollamada
mail-meeting = { mail-meeting-subject } para confirmar su identidad, a partir del { $start }. Tenga a mano su documento. El enlace funciona hasta el { $deadline } y es solo para usted:
mail-meeting-event = Verificación de identidad con { $operator }
mail-recovered-subject = Recuperó su cuenta
mail-recovered = Ya verificamos su documento. Puede volver a iniciar sesión en el dispositivo que usó:
mail-own-account = Ya verificamos su documento y ahora tiene su propia cuenta. Si una organización le pidió verificar su identidad, pídale un enlace nuevo. Inicie sesión aquí:
mail-device-allowed-subject = Su nuevo dispositivo está autorizado
mail-device-allowed = Ya verificamos su documento. Ahora puede iniciar sesión en su nuevo dispositivo:
mail-device-refused-subject = Se rechazó un dispositivo nuevo
mail-device-refused = Alguien intentó entrar a su cuenta desde un dispositivo nuevo y no pudimos confirmar que fuera usted. Si fue usted, vuelva a intentarlo con fotos nítidas. Si no, otra persona puede leer los códigos que enviamos aquí. Su página:
mail-contact-removed-subject = Este contacto se eliminó de una cuenta
mail-contact-removed = Tras revisar un documento de identidad, nuestro personal eliminó este contacto de una cuenta que lo usó para verificar una identidad. Ya no sirve para entrar a esa cuenta.
mail-contact-recover = Si no lo esperaba, recupere su cuenta aquí:
mail-tickets-subject = Resumen de sus multas de tránsito
mail-tickets-link = Consulte el resumen de sus multas de tránsito:
