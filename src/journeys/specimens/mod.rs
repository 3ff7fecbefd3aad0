//! The generator of test documents. It answers in a sandbox only, and stores nothing.
//!
//! Start with [`generate_specimen`]. It returns signed links, whose pictures `link.rs` draws on demand.

mod link;
pub mod pictures;
mod proofs;

pub(crate) use proofs::proof;

pub use link::draw;

use chrono::{Months, NaiveDate};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::kernel::validate;
use crate::vision::{
    document::Kind,
    specimen::{self, Frame as PhotoPlacement, Side, TextField},
};
use crate::{Caller, Error, Platform, Privilege, Result};
use link::{Part, SpecimenLink};

words! {
    /// The kinds of specimen.
    IdType {
        DriverLicence = "driverLicence", "Driver Licence";
        Passport = "passport", "Passport";
        VoterId = "voterId", "Voter ID";
        NationalId = "nationalIdentificationCard", "National Identification Card";
        Trn = "trn", "TRN";
        ResidencePermit = "residencePermit", "Residence Permit";
    }
}

impl IdType {
    fn kind(self) -> Kind {
        match self {
            Self::DriverLicence => Kind::DriverLicence,
            Self::Passport => Kind::Passport,
            Self::VoterId => Kind::VoterId,
            Self::NationalId => Kind::NationalIdCard,
            Self::Trn => Kind::Trn,
            Self::ResidencePermit => Kind::ResidencePermit,
        }
    }

    fn has_back(self) -> bool {
        specimen::has_back(self.kind())
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Templates {
    pub templates: Vec<Template>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Template {
    pub id: IdType,
    pub name: String,
    pub description: String,
    pub file_keys: FileKeys,
}

/// Names only: the pictures are drawn when they are fetched.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct FileKeys {
    pub front: String,
    pub back: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct TemplateView {
    pub front_image_url: String,
    pub back_image_url: Option<String>,
    pub id_type: IdType,
    pub photo_placement: PhotoPlacement,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = SpecimenOrder)]
pub struct SpecimenRequest {
    pub id_type: IdType,
    /// Made up unless given. The last word is the surname.
    pub name: Option<String>,
    /// Makes the finished pictures look like photos from a cheap phone.
    pub worn: Option<bool>,
    /// Makes the holder 16 years old.
    pub under_age: Option<bool>,
    /// Makes the document one that expired a month ago.
    pub expired: Option<bool>,
    /// As YYYY-MM-DD. Not together with `underAge`.
    pub date_of_birth: Option<String>,
}

impl SpecimenRequest {
    fn born(&self, today: NaiveDate) -> Result<Option<NaiveDate>> {
        let refuse = |message| Err(Error::invalid("dateOfBirth", message));
        let given = self
            .date_of_birth
            .as_deref()
            .filter(|text| !text.trim().is_empty());
        let given = given
            .map(|text| validate::date("dateOfBirth", text))
            .transpose()?;
        match (given, self.under_age == Some(true)) {
            (Some(_), true) => {
                refuse("Give a date of birth or ask for someone under age, not both.")
            }
            (Some(day), _) if day > today => refuse("This date cannot be in the future."),
            (None, true) => Ok(Some(today - Months::new(16 * 12 + 6))),
            (given, false) => Ok(given),
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Specimen {
    pub front_text_fields: Vec<TextField>,
    pub back_text_fields: Vec<TextField>,
    /// The template with these fields and a drawn face on it.
    pub front_image_url: String,
    pub back_image_url: Option<String>,
    /// The same drawn face.
    pub selfie_image_url: String,
    /// That face turned to its left and to its right, for the liveness challenge.
    pub left_turn_image_url: String,
    pub right_turn_image_url: String,
}

fn admit(platform: &Platform, caller: &Caller) -> Result<()> {
    caller.require(Privilege::ManageRequests)?;
    match platform.settings.sandbox {
        true => Ok(()),
        false => Err(Error::Forbidden(
            "Specimens are made in a sandbox only. Start the server with --sandbox or --demo."
                .into(),
        )),
    }
}

pub async fn list_templates(platform: &Platform, caller: &Caller) -> Result<Templates> {
    admit(platform, caller)?;
    let template = |&id: &IdType| Template {
        id,
        name: id.label().into(),
        description: format!(
            "{} of the fictional Utopia, marked SPECIMEN",
            id.kind().label()
        ),
        file_keys: FileKeys {
            front: format!("specimen-ids/{id}Front.png"),
            back: id.has_back().then(|| format!("specimen-ids/{id}Back.png")),
        },
    };
    Ok(Templates {
        templates: IdType::ALL.iter().map(template).collect(),
    })
}

pub async fn view_template(
    platform: &Platform,
    caller: &Caller,
    id_type: IdType,
) -> Result<TemplateView> {
    admit(platform, caller)?;
    let url = |part| SpecimenLink::new(platform, id_type, part).url(platform);
    Ok(TemplateView {
        front_image_url: url(Part::Front),
        back_image_url: id_type.has_back().then(|| url(Part::Back)),
        id_type,
        photo_placement: specimen::PORTRAIT,
    })
}

/// Another person each time.
pub async fn generate_specimen(
    platform: &Platform,
    caller: &Caller,
    input: SpecimenRequest,
) -> Result<Specimen> {
    admit(platform, caller)?;
    let id_type = input.id_type;
    let link = SpecimenLink {
        seed: Some(rand::random()),
        name: validate::optional_line("name", input.name.as_deref(), 60)?,
        worn: input.worn.unwrap_or_default(),
        born: input.born(platform.today())?,
        is_expired: input.expired.unwrap_or_default(),
        ..SpecimenLink::new(platform, id_type, Part::Front)
    };
    let fields = |side| {
        link.holder()
            .map(|holder| specimen::text_fields(id_type.kind(), side, &holder))
            .unwrap_or_default()
    };
    let url = |part| {
        SpecimenLink {
            part,
            ..link.clone()
        }
        .url(platform)
    };
    Ok(Specimen {
        front_text_fields: fields(Side::Front),
        back_text_fields: if id_type.has_back() {
            fields(Side::Back)
        } else {
            Vec::new()
        },
        front_image_url: url(Part::Front),
        back_image_url: id_type.has_back().then(|| url(Part::Back)),
        selfie_image_url: url(Part::Selfie),
        left_turn_image_url: url(Part::Left),
        right_turn_image_url: url(Part::Right),
    })
}
