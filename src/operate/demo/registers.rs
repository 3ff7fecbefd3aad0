//! Fictional registers that cover the demo's customers, and what those customers do about their TRNs.

use std::fmt::Write;

use super::{
    cast::{Fate, PEOPLE, Person},
    pictures,
    proofs::COMPANIES,
    teams::Teams,
    visitor,
};
use crate::journeys::badges::{self, BadgeSettings};
use crate::journeys::portal;
use crate::kernel::tabular::Source;
use crate::people::registers::{self, Edition, ImportStatus, Register};
use crate::platform::listing::ListQuery;
use crate::verification::records::{
    TrnDocument,
    Verdict::{self, Cleared, Rejected},
};
use crate::verification::trn::{self, TrnCorrections, TrnDecision, TrnSubmission};
use crate::vision::{document::Kind, specimen};
use crate::{Caller, Error, Platform, Result};

/// The register has another year of birth for this customer, and calls their TRN suspended.
const MISMATCHED: &str = "Alicia Fairweather";
/// Each driver's tickets: days since issue, status, fine, demerit points and offence.
const TICKETS: [(u64, &str, &str, u8, &str); 4] = [
    (
        12,
        "Outstanding",
        "J$6,000.00",
        2,
        "Speeding, 16 to 32 km/h over the limit",
    ),
    (
        75,
        "Warrant",
        "J$10,250.50",
        4,
        "Using a phone while driving",
    ),
    (
        210,
        "Paid",
        "J$2,000.00",
        0,
        "Parking where it is forbidden",
    ),
    (
        480,
        "Disposed",
        "J$5,000.00",
        2,
        "Failing to stop at a sign",
    ),
];

/// Each customer once, under the name that their pictures bear.
fn taxpayers() -> impl Iterator<Item = &'static Person> {
    let sends_pictures = |person: &&Person| {
        !matches!(
            person.fate,
            Fate::Silent | Fate::Withdrawn | Fate::Refuses | Fate::Consents
        )
    };
    let is_first = |person: &&Person| {
        PEOPLE
            .iter()
            .find(|other| other.face == person.face)
            .is_some_and(|first| first.hours_ago == person.hours_ago)
    };
    PEOPLE.iter().filter(sends_pictures).filter(is_first)
}

pub async fn load(platform: &Platform) -> Result<()> {
    let today = platform.today();
    let mut people =
        "trn,first_name,last_name,date_of_birth,status,street_name,parish\n".to_owned();
    let mut tickets = "licence_number,ticket_number,status,issue_date,due_date,fine_amount,demerit_points,description,assigned_court\n".to_owned();
    for person in taxpayers() {
        let holder = pictures::holder(person, today);
        let (born, status) = if person.name == MISMATCHED {
            (holder.born - chrono::Months::new(120), "Suspended")
        } else {
            (holder.born, "Active")
        };
        let _ = writeln!(
            people,
            "{},{},{},{born},{status},{},{}",
            holder.trn, holder.given_names, holder.surname, holder.street, holder.parish
        );
        for (days, status, fine, points, offence) in TICKETS.iter().skip((person.face + 3) % 4) {
            let issued = today - chrono::Days::new(*days);
            let number = 100_000 + 1000 * person.face as u64 + days;
            let due = issued + chrono::Days::new(21);
            let _ = writeln!(
                tickets,
                "{},TKT-{number},{status},{issued},{due},\"{fine}\",{points},\"{offence}\",Sampletown Traffic Court",
                holder.trn
            );
        }
    }
    let companies = COMPANIES.map(|(name, number)| format!("{number},{name},Active\n"));
    let companies = format!("registration_number,name,status\n{}", companies.concat());
    for (register, file) in [
        (Register::Trn, people),
        (Register::Tickets, tickets),
        (Register::Companies, companies),
    ] {
        let edition = Edition {
            register,
            file_name: format!("fictional-{register}.csv"),
            as_of: None,
            date_order: None,
        };
        let file = Source::InMemory(file.into_bytes().into());
        let imported =
            registers::import_as_operator(platform, edition, file, false, |_| ()).await?;
        if imported.status != ImportStatus::InForce {
            return Err(Error::internal(format!(
                "the demo's {register} register was refused: {:?}",
                imported.details.faults
            )));
        }
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
pub enum Errand {
    PublishesBadge,
    /// With the verdict, if staff have given one.
    SendsTrn(Option<Verdict>),
}

/// Hours ago, the customer who signs in to their own page, and what they do there.
pub const ERRANDS: &[(i64, &str, Errand)] = &[
    (180, "Marcia Ellington", Errand::PublishesBadge),
    (150, "Renée Beaumont", Errand::SendsTrn(Some(Cleared))),
    (45, "Andre Whitlock", Errand::SendsTrn(Some(Rejected))),
    (7, "Priya Ramdeen", Errand::SendsTrn(None)),
    (1, MISMATCHED, Errand::SendsTrn(None)),
];

pub async fn run_errand(
    platform: &Platform,
    teams: &Teams,
    name: &str,
    errand: Errand,
) -> Result<()> {
    if errand != Errand::PublishesBadge && !platform.settings.is_in_jamaica() {
        return Ok(());
    }
    let signed_in = visitor::sign_in(platform, teams, &Caller::default(), name).await?;
    let customer = Caller {
        customer_token: signed_in.session,
        ..Caller::default()
    };
    let Errand::SendsTrn(verdict) = errand else {
        return badges::set_badge(platform, &customer, Some(BadgeSettings::default())).await;
    };
    for person in taxpayers().filter(|person| person.name == name) {
        let holder = pictures::holder(person, platform.today());
        let card = specimen::document(Kind::Trn, specimen::Side::Front, &holder);
        let submission = TrnSubmission {
            document_type: TrnDocument::Card,
            trn: holder.trn,
            picture: specimen::worn(&card, holder.looks).map_err(Error::internal)?,
        };
        portal::submit_own_trn(platform, &customer, submission).await?;
    }
    let query = ListQuery {
        page_size: Some(1),
        ..ListQuery::default()
    };
    let newest = trn::list_trn_reports(platform, &teams.reviewer, query).await?;
    if let Some((report, status)) = newest.records.first().zip(verdict) {
        let rejection_reason = Some("A corner of the card is cut off.".into());
        let decision = TrnDecision {
            report_id: report.id,
            corrections: TrnCorrections::default(),
            status,
            override_duplicate: None,
            rejection_reason,
        };
        trn::decide_trn_report(platform, &teams.reviewer, decision).await?;
    }
    Ok(())
}
