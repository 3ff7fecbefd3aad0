//! The rows of a crowd. Every other person is a merchant's own record, and the rest are customers with two
//! verifications each.

use std::ops::Range;

use chrono::{DateTime, NaiveDate, SubsecRound, TimeDelta, Utc};
use rand::{RngExt, rngs::StdRng};
use uuid::Uuid;

use super::{names, table::Table};
use crate::kernel::ids::SubjectId;
use crate::people::events;
use crate::people::identities::{Biography, IdentityStatus, IdentityType, stored as identities};
use crate::platform::audit::{Action, chain};
use crate::platform::crypto::{self, PersonKey};
use crate::verification::analysis::faces;
use crate::verification::records::{
    self, ContactInfo, Details, DocumentType, Index, Report, ReportStatus, RequestOutcome,
    Reviewed, request::RequestStatus,
};
use crate::vision::face::Vector;
use crate::{Error, Platform, Result};

/// Cases that wait for staff. A backlog follows from the size of the staff, and not from that of the history.
const MOST_WAITING: u32 = 1000;
const ORIGINATORS: [&str; 4] = ["Branch", "Mobile app", "Call centre", "Website"];

pub(super) struct Batch {
    keys: Table,
    identities: Table,
    requests: Table,
    grants: Table,
    reports: Table,
    history: Table,
    trns: Table,
    media: Table,
    faces: Table,
    events: Table,
    audit: Table,
    unchained: Table,
}

impl Batch {
    #[rustfmt::skip]
    pub fn new() -> Self {
        Self {
            keys: Table::new("person_keys", "id, wrapped, generation"),
            identities: Table::new("identities", "id, tenant_id, key_id, contact_digest, kind, status, details, search, created_at, updated_at, screened_at"),
            requests: Table::new("requests", "id, tenant_id, customer_id, report_id, promised_report_id, mode, status, details, link_digest,
                reference_digest, search, name_order, originator_order, created_at, expires_at, outcome, outcome_until"),
            grants: Table::new("access_grants", "request_id, tenant_id, report_id, created_at"),
            reports: Table::new("reports", "id, customer_id, status, document_type, details, number_digest, search,
                name_order, number_order, trn_order, created_at, submitted_at, cleared_at"),
            history: Table::new("report_history", "report_id, status, actor_kind, created_at"),
            trns: Table::new("trn_reports", "id, customer_id, source_id, status, document_type, details, trn_digest, search,
                name_order, trn_order, created_at, updated_at, cleared_at"),
            media: Table::new("media", "id, report_id, customer_id, attempt, side, created_at"),
            faces: Table::new("faces", "media_id, vector"),
            events: Table::new("identity_events", "id, tenant_id, conversation_id, contact_id, key_id, event_type, details, occurred_at, created_at, request_id"),
            audit: Table::new("audit_entries", "id, tenant_id, actor_kind, action, subject_id, created_at, mac"),
            unchained: Table::new("audit_unchained", "entry_id, created_at"),
        }
    }

    #[rustfmt::skip]
    pub fn tables(self) -> [Table; 12] {
        let Self { keys, identities, requests, grants, reports, history, trns, media, faces, events, audit, unchained } = self;
        [keys, identities, requests, grants, reports, history, trns, media, faces, events, audit, unchained]
    }
}

pub(super) struct Generator {
    pub platform: Platform,
    /// The largest first.
    pub merchants: Vec<Uuid>,
    pub rng: StdRng,
    pub people: u32,
    pub start: DateTime<Utc>,
    /// From one person to the next.
    pub step: TimeDelta,
}

struct Person {
    id: Uuid,
    key: PersonKey,
    details: identities::IdentityDetails,
}

/// One request with its report.
struct Verification<'a> {
    customer: &'a Person,
    tenant: Uuid,
    request: Uuid,
    report: Uuid,
    status: ReportStatus,
    at: DateTime<Utc>,
}

fn id(at: DateTime<Utc>) -> Uuid {
    SubjectId::new(at).uuid()
}

impl Generator {
    /// `numbers` starts at an even one.
    pub fn write(&mut self, numbers: Range<u32>) -> Result<Batch> {
        let mut batch = Batch::new();
        let mut customer = None;
        for number in numbers {
            let at = (self.start + self.step * number as i32).trunc_subsecs(6);
            let tenant = self.merchants[names::rank(&mut self.rng, self.merchants.len())];
            if number.is_multiple_of(2) {
                customer = Some(self.person(&mut batch, self.platform.operator.uuid(), at)?);
            } else {
                self.person(&mut batch, tenant, at)?;
            }
            let Some(customer) = &customer else { continue };
            let status = self.status(number);
            let verification = Verification {
                customer,
                tenant,
                request: id(at),
                report: id(at),
                status,
                at,
            };
            self.request(&mut batch, &verification)?;
            self.report(&mut batch, &verification)?;
            self.face(&mut batch, &verification)?;
            self.event_and_audit_entry(&mut batch, &verification)?;
        }
        Ok(batch)
    }

    /// Draws one of `others`, each with its chance in percent, or else `usual`.
    fn pick<T: Copy>(&mut self, usual: T, others: &[(u32, T)]) -> T {
        let mut drawn = self.rng.random_range(0..100);
        for &(share, other) in others {
            if drawn < share {
                return other;
            }
            drawn -= share;
        }
        usual
    }

    fn status(&mut self, number: u32) -> ReportStatus {
        use ReportStatus::*;
        if self.people - number <= 2 * MOST_WAITING.min(self.people / 20)
            && number.is_multiple_of(2)
        {
            return self.pick(Submitted, &[(10, Processing), (10, Flagged)]);
        }
        let others = [
            (12, New),
            (10, Rejected),
            (6, Expired),
            (1, Duplicated),
            (1, Deleted),
        ];
        self.pick(Cleared, &others)
    }

    #[rustfmt::skip]
    fn person(&mut self, batch: &mut Batch, tenant: Uuid, at: DateTime<Utc>) -> Result<Person> {
        use IdentityStatus::*;
        let (first, last) = names::first_and_last(&mut self.rng);
        let email = format!("{first}.{last}{}@example.com", self.rng.random::<u32>()).to_lowercase();
        let contact = identities::contact_digest(&self.platform, &email);
        let details = identities::IdentityDetails {
            email: Some(email),
            first_name: Some(first),
            last_name: Some(last),
            date_of_birth: NaiveDate::from_yo_opt(self.rng.random_range(1945..2005), self.rng.random_range(1..=365)),
            ..Default::default()
        };
        let status = self.pick(Active, &[(3, Blocked), (1, Frozen), (1, Denied)]);
        let kind = self.pick(IdentityType::Individual, &[(2, IdentityType::Developer), (1, IdentityType::Staff)]);
        let (id, (key, wrapped, generation)) = (id(at), self.platform.keyring.new_key(at)?);
        batch.keys.add(&[&key.id.uuid(), &wrapped, &generation]);
        batch.identities.add(&[
            &id, &tenant, &key.id.uuid(), &contact, &kind.as_str(), &status.as_str(),
            &key.seal(identities::DETAILS, id, &details)?, &details.search_terms(&self.platform), &at, &at, &self.platform.now(),
        ]);
        Ok(Person { id, key, details })
    }

    #[rustfmt::skip]
    fn request(&mut self, batch: &mut Batch, sample: &Verification) -> Result<()> {
        use RequestStatus::*;
        let status = match sample.status {
            ReportStatus::New => self.pick(Pending, &[(10, Denied), (10, Withdrawn)]),
            ReportStatus::Cleared | ReportStatus::Expired | ReportStatus::Duplicated => Approved,
            ReportStatus::Deleted => Withdrawn,
            _ => AwaitingClearance,
        };
        let details = records::RequestDetails {
            name: sample.customer.details.legal_name(),
            contact: sample.customer.contact(),
            reference_number: Some(format!("AC-{}", self.rng.random_range(100_000..10_000_000))),
            originator: ORIGINATORS.get(self.rng.random_range(0..6)).map(|&text| text.into()),
            link_token: crypto::random_token(),
            ..Default::default()
        };
        // The others are left due, so that their outcomes are derived.
        let (usual_outcome, is_due) = match sample.status {
            ReportStatus::Cleared => (RequestOutcome::Verified, false),
            _ => (RequestOutcome::Waiting, true),
        };
        let platform = &self.platform;
        let Index { terms, sort_keys } = details.index(platform);
        batch.requests.add(&[
            &sample.request, &sample.tenant, &sample.customer.id, &sample.report, &sample.report, &"full", &status.as_str(),
            &details.seal(&sample.customer.key, sample.request)?,
            &platform.keyring.digest(records::REQUEST_LINK, &details.link_token),
            &records::reference_digest(platform, details.reference_number.as_deref()),
            &terms, &sort_keys[0], &sort_keys[1], &sample.at, &(sample.at + TimeDelta::days(1)),
            &usual_outcome.as_str(), &is_due.then_some(sample.at),
        ]);
        if matches!(status, Approved | AwaitingClearance) {
            batch.grants.add(&[&sample.request, &sample.tenant, &sample.report, &sample.at]);
        }
        Ok(())
    }

    #[rustfmt::skip]
    fn report(&mut self, batch: &mut Batch, sample: &Verification) -> Result<()> {
        use {DocumentType::*, ReportStatus::*};
        let mut details = records::ReportDetails { requested_name: sample.customer.details.legal_name(), ..Default::default() };
        details.person.contact = sample.customer.contact();
        let kind = (sample.status != New).then(|| self.pick(Passport, &[(15, DriverLicence), (30, NationalIdCard), (10, VoterId), (3, ResidencePermit)]));
        if kind.is_some() {
            details.person.biography = sample.customer.biography();
            details.document.id_number = Some(format!("U{}", self.rng.random_range(100_000_000..1_000_000_000)));
        }
        let submitted = kind.map(|_| sample.at + TimeDelta::minutes(self.rng.random_range(2..20)));
        let decided = sample.at + TimeDelta::minutes(self.rng.random_range(20..60));
        let cleared = matches!(sample.status, Cleared | Expired).then_some(decided);
        if cleared.is_some() && kind == Some(DriverLicence) {
            details.trn = Some(self.trn(batch, sample, decided)?);
        }
        let platform = &self.platform;
        let Index { terms, sort_keys } = Report::index(platform, sample.status, &details);
        batch.reports.add(&[
            &sample.report, &sample.customer.id, &sample.status.as_str(), &kind.map(DocumentType::as_str),
            &details.seal(&sample.customer.key, sample.report)?, &details.number_digest(platform), &terms,
            &sort_keys[0], &sort_keys[1], &sort_keys[2], &sample.at, &submitted, &cleared,
        ]);
        let steps = [(New, Some(sample.at)), (Submitted, submitted), (Cleared, cleared), (Rejected, (sample.status == Rejected).then_some(decided))];
        for (status, at) in steps.into_iter().filter(|step| step.1.is_some()) {
            batch.history.add(&[&sample.report, &status.as_str(), &"system", &at]);
        }
        Ok(())
    }

    /// Gives the number.
    #[rustfmt::skip]
    fn trn(&mut self, batch: &mut Batch, sample: &Verification, at: DateTime<Utc>) -> Result<String> {
        let details = records::TrnDetails {
            trn: self.rng.random_range(100_000_000..1_000_000_000).to_string(),
            bio: sample.customer.biography(),
            contact: sample.customer.contact(),
            ..Default::default()
        };
        let (platform, id) = (&self.platform, id(at));
        let Index { terms, sort_keys } = details.index(platform);
        batch.trns.add(&[
            &id, &sample.customer.id, &sample.report, &"cleared", &"driverLicence", &details.seal(&sample.customer.key, id)?,
            &records::trn_digest(platform, &details.trn), &terms, &sort_keys[0], &sort_keys[1], &at, &at, &at,
        ]);
        Ok(details.trn)
    }

    #[rustfmt::skip]
    fn face(&mut self, batch: &mut Batch, sample: &Verification) -> Result<()> {
        let values = (0..128).map(|_| self.rng.random_range(-1.0..1.0)).collect();
        let vector = Vector::new(values).ok_or_else(|| Error::internal("a random face has no length"))?;
        let picture = id(sample.at);
        // No report shows attempt 0, which matters because the picture has no file.
        batch.media.add(&[&picture, &sample.report, &sample.customer.id, &0, &"selfie", &sample.at]);
        batch.faces.add(&[&picture, &sample.customer.key.seal_bytes(faces::VECTOR, picture, &vector.to_bytes())?]);
        Ok(())
    }

    #[rustfmt::skip]
    fn event_and_audit_entry(&mut self, batch: &mut Batch, sample: &Verification) -> Result<()> {
        use events::EventType::*;
        let (event, key) = (id(sample.at), &sample.customer.key);
        let kind = self.pick(FactorAdded, &[(10, FactorFailed), (20, ScopeSet), (1, RiskSignalRaised)]);
        batch.events.add(&[
            &event, &sample.tenant, &sample.request, &sample.customer.id, &key.id.uuid(), &kind.as_str(),
            &key.seal(events::store::DETAILS, event, &events::store::EventDetails::default())?, &sample.at, &sample.at, &sample.request,
        ]);
        let entry = chain::Stored {
            id: id(sample.at),
            tenant_id: sample.tenant,
            actor_kind: "system".into(),
            actor_id: None,
            action: self.pick(Action::RequestCreated, &[(5, Action::RequestExtended), (30, Action::RequestViewed)]).as_str().into(),
            subject_id: sample.request,
            detail: None,
            created_at: sample.at,
            mac: None,
        };
        let mac = entry.digest(&self.platform.keyring);
        batch.audit.add(&[&entry.id, &sample.tenant, &"system", &entry.action.as_str(), &sample.request, &sample.at, &mac]);
        batch.unchained.add(&[&entry.id, &sample.at]);
        Ok(())
    }
}

impl Person {
    fn contact(&self) -> ContactInfo {
        ContactInfo {
            email_address: self.details.email.clone(),
            phone_number: None,
        }
    }

    fn biography(&self) -> Biography {
        Biography {
            first_name: self.details.first_name.clone(),
            middle_name: None,
            last_name: self.details.last_name.clone(),
            date_of_birth: self.details.date_of_birth,
        }
    }
}
