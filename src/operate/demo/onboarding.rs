//! Loads the watchlists, and plays a merchant's part in keeping the record of one person.

use super::{
    cast::email_of,
    clock::Clock,
    records::{Course, Record},
    teams::Teams,
    visitor,
};
use crate::kernel::ids::{FactorId, IdentityId};
use crate::people::identities::{
    self, AddressInput, AddressType, FactorCode, FactorKind, IdentityStatus, Metadata, NewFactor,
    NewIdentity, PhoneInput, PhoneType, Profile, StatusChange,
};
use crate::people::onboarding;
use crate::people::screening::{
    self, HitDecision, HitVerdict, ListCategory,
    lists::{self, ListFile, Upload},
};
use crate::{Caller, ErrorCode, Platform, Result};

const STREETS: [(&str, &str, &str); 4] = [
    ("Specimen Road", "Kingston", "St Andrew"),
    ("Example Crescent", "Montego Bay", "St James"),
    ("Sample Avenue", "Mandeville", "Manchester"),
    ("Fable Lane", "Port Antonio", "Portland"),
];

pub async fn load_watchlists(platform: &Platform, admin: &Caller) -> Result<()> {
    for (name, text, category) in [
        (
            "Utopia sanctions",
            include_str!("watchlist.csv"),
            ListCategory::Sanctions,
        ),
        (
            "Atlantis sanctions",
            include_str!("second_watchlist.csv"),
            ListCategory::Sanctions,
        ),
        (
            "Utopian office holders",
            include_str!("politicians.csv"),
            ListCategory::Pep,
        ),
    ] {
        let upload = Upload {
            files: vec![ListFile {
                name: format!("{name}.csv"),
                bytes: text.into(),
            }],
            category: Some(category),
            ..Upload::default()
        };
        lists::import_watchlists(platform, admin, upload).await?;
    }
    Ok(())
}

pub async fn play(
    platform: &Platform,
    teams: &Teams,
    clock: &mut Clock<'_>,
    record: &Record,
) -> Result<IdentityId> {
    let merchant = teams.merchant(record.merchant);
    let created = onboarding::create_identity(platform, merchant, new_identity(record)).await?;
    let id = created.identity_id;
    let onboarding = Onboarding {
        platform,
        merchant,
        record,
        id,
    };
    onboarding.add_contacts().await?;
    clock.wait_minutes(12);

    match record.course {
        Course::Screened => {}
        Course::ProvesEmail => onboarding.prove_email(teams).await?,
        Course::IgnoresCode => {
            onboarding
                .send_code(FactorKind::SmsOtp, onboarding.phone_number())
                .await?;
        }
        Course::Dismissed(comment) => onboarding.decide(HitVerdict::Dismissed, comment).await?,
        Course::Confirmed(comment) => onboarding.decide(HitVerdict::Confirmed, comment).await?,
        Course::Moved(steps) => {
            if steps.iter().any(|step| step.0 == IdentityStatus::Frozen) {
                super::phone_call::play(platform, merchant, clock, id).await?;
            }
            for &(next_status, comment) in steps {
                let change = StatusChange {
                    next_status,
                    comment: Some(comment.into()),
                    actor_id: None,
                };
                identities::change_status(platform, merchant, id, change).await?;
                clock.wait_minutes(20);
            }
        }
    }
    Ok(id)
}

fn new_identity(record: &Record) -> NewIdentity {
    let (first, last) = record.name.rsplit_once(' ').unwrap_or((record.name, ""));
    let segment = if record.hours_ago % 3 == 0 {
        "business"
    } else {
        "personal"
    };
    let account_number = format!("AC-{}", 71_000 - 7 * record.hours_ago);
    NewIdentity {
        kind: record.kind,
        email: email_of(record.name),
        first_name: Some(first.into()),
        middle_name: None,
        last_name: Some(last.into()),
        date_of_birth: Some(record.born.into()),
        metadata: Some(Metadata::from([
            ("account_number".into(), account_number),
            ("segment".into(), segment.into()),
        ])),
        profile: Some(Profile {
            preferred_language: Some("en".into()),
            ..Profile::default()
        }),
    }
}

struct Onboarding<'a> {
    platform: &'a Platform,
    merchant: &'a Caller,
    record: &'a Record,
    id: IdentityId,
}

impl Onboarding<'_> {
    /// In the range that North America keeps for fiction.
    fn phone_number(&self) -> String {
        format!("+187655501{:02}", self.record.hours_ago % 100)
    }

    async fn add_contacts(&self) -> Result<()> {
        let serial = self.record.hours_ago as usize;
        let (street, city, parish) = STREETS[serial / 5 % STREETS.len()];
        let address = AddressInput {
            kind: Some(AddressType::Primary),
            street1: Some(format!("{} {street}", 1 + serial % 90)),
            city: Some(city.into()),
            region: Some(parish.into()),
            country: Some("JM".into()),
            ..AddressInput::default()
        };
        identities::add_address(self.platform, self.merchant, self.id, address).await?;
        let phone = PhoneInput {
            kind: Some(PhoneType::Mobile),
            number: Some(self.phone_number()),
            extension: None,
        };
        identities::add_phone(self.platform, self.merchant, self.id, phone)
            .await
            .map(drop)
    }

    async fn send_code(&self, kind: FactorKind, handle: String) -> Result<FactorId> {
        let factor = NewFactor { kind, handle };
        let created = identities::create_factor(self.platform, self.merchant, self.id, factor);
        Ok(created.await?.id)
    }

    async fn prove_email(&self, teams: &Teams) -> Result<()> {
        let email = email_of(self.record.name);
        let factor = self.send_code(FactorKind::EmailOtp, email.clone()).await?;
        let enter = |code| {
            identities::verify_factor(self.platform, self.merchant, factor, FactorCode { code })
        };
        // No code starts with a zero.
        match enter("000000".into()).await {
            Err(error) if error.code() != Some(ErrorCode::InvalidCode) => Err(error),
            _ => enter(visitor::newest_code(self.platform, teams, email).await?)
                .await
                .map(drop),
        }
    }

    async fn decide(&self, status: HitVerdict, comment: &str) -> Result<()> {
        for hit in screening::list_identity_hits(self.platform, self.merchant, self.id).await? {
            let decision = HitDecision {
                status,
                comment: Some(comment.into()),
            };
            screening::decide_hit(self.platform, self.merchant, hit.hit_id, decision).await?;
        }
        Ok(())
    }
}
