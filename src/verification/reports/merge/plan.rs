//! Works out what a merge will do. The preview shows this plan, and the merge carries it out.

use std::collections::BTreeSet;

use sqlx::PgConnection;

use super::MergeRequest;
use crate::kernel::ids::{ReportId, TenantId};
use crate::people::identities::{self, Customer};
use crate::platform::media::{Side, store::StoredPicture};
use crate::verification::gate::Case;
use crate::verification::records::{
    Details, Report, ReportStatus, Request, RequestStatus, RetryScope, pictures, recovery_claim,
};
use crate::verification::retraction;
use crate::{Error, Member, Platform, Result};

const MOST_REPORTS: usize = 20;

pub(super) struct Plan {
    /// With the fields that it gains, not yet saved.
    pub primary: Report,
    pub merging: Vec<Merging>,
    pub deleting: Vec<Report>,
    /// The customer who takes over a temporary customer's primary.
    pub owner: Option<Customer>,
    pub outcome: Vec<String>,
    /// The merchants for whom one of the merged people is verified.
    relying: Vec<TenantId>,
}

pub(super) struct Merging {
    pub report: Report,
    /// Those that are copied to the primary. The others stay with the report, where staff still see them.
    pub pictures: Vec<StoredPicture>,
    /// Those that hold a grant and have not ended.
    pub requests: Vec<Request>,
}

impl Plan {
    /// Locks the customers of all the reports.
    pub async fn make(
        conn: &mut PgConnection,
        platform: &Platform,
        reviewer: &Member,
        input: &MergeRequest,
    ) -> Result<Self> {
        let (merging, deleting) = named(input)?;
        let mut ids = vec![input.report_id];
        ids.extend(merging.iter().chain(&deleting));
        let mut reports =
            Report::lock_all(conn, platform, reviewer.verification_scope(), &ids).await?;
        let deleting = reports.split_off(1 + merging.len());
        for report in &reports {
            recovery_claim::refuse_if_open(conn, report.id).await?;
        }
        let mut primary = reports.remove(0);
        if !primary.status.is_undecided() && primary.status != ReportStatus::Cleared {
            return Err(Error::conflict(format!(
                "The primary report is {}. Merge into one that is cleared or waits for a decision.",
                primary.status
            )));
        }
        // A merge never lowers a clearance.
        let mut outcome = Vec::new();
        if !primary.is_valid_clearance(platform)
            && let Some(cleared) = reports
                .iter_mut()
                .find(|other| other.is_valid_clearance(platform))
        {
            std::mem::swap(&mut primary, cleared);
            outcome.push(format!(
                "{} becomes the primary, since its clearance stands.",
                title(&primary)
            ));
        }
        let mut plan = Self {
            relying: retraction::merchants_of(conn, &ids[..=reports.len()]).await?,
            primary,
            merging: Vec::new(),
            deleting,
            owner: None,
            outcome,
        };
        for report in reports {
            plan.take_in(conn, platform, report).await?;
        }
        for report in &plan.deleting {
            plan.outcome.push(format!(
                "{} is deleted, and requests that wait on it are withdrawn.",
                title(report)
            ));
            let told = retraction::merchants_relying_on(conn, platform, report).await?;
            if !told.is_empty() {
                let told = told.join(" and ");
                let line = format!("Its verification is retracted. We tell: {told}.");
                plan.outcome.push(line);
            }
        }
        Ok(plan)
    }

    /// The outcome as a proposal stores it, under the primary's key. The other reports may be other people's, whose
    /// erasure would miss their names there, so they go by their ids.
    pub fn outcome_to_store(&self) -> Vec<String> {
        let merging = self.merging.iter().map(|merging| &merging.report);
        let others = merging.chain(&self.deleting);
        let mut lines = self.outcome.clone();
        for report in others {
            let named = format!("{} is ", title(report));
            if let Some(line) = lines.iter_mut().find(|line| line.starts_with(&named)) {
                *line = line.replacen(&named, &format!("Report {} is ", report.id), 1);
            }
        }
        lines
    }

    /// What the gate judges, if a request is to be approved or a verification is at stake.
    pub fn case(&self) -> Option<Case<'_>> {
        let is_cleared = self.primary.status == ReportStatus::Cleared;
        let moving = self.merging.iter().flat_map(|merging| &merging.requests);
        let approved = moving
            .filter(|request| is_cleared && request.status == RequestStatus::AwaitingClearance);
        let joining = self.merging.iter().map(|one| one.report.customer.id);
        let case = Case {
            relying: self.relying.clone(),
            joining: joining.collect(),
            ..Case::new(&self.primary, approved)
        };
        (!self.merging.is_empty() && (is_cleared || !self.relying.is_empty())).then_some(case)
    }

    async fn take_in(
        &mut self,
        conn: &mut PgConnection,
        platform: &Platform,
        report: Report,
    ) -> Result<()> {
        if !report.status.has_own_pictures() {
            return Err(Error::conflict(format!(
                "Report {} is {}, so it cannot be merged.",
                report.id, report.status
            )));
        }
        let is_same_type = report.document_type == self.primary.document_type;
        let all = pictures::of(conn, &report).await?.into_iter();
        let (pictures, staying): (Vec<_>, Vec<_>) =
            all.partition(|picture| is_same_type || picture.side == Side::Selfie);
        let mut requests = Vec::new();
        for request in Request::of_report(conn, &report).await? {
            if request.is_granted(conn).await? {
                requests.push(request);
            }
        }
        let has_lapsed = report.status.is_clearance() && !report.is_valid_clearance(platform);
        let ended = match has_lapsed || report.details.sequel == Some(RetryScope::Final) {
            true => std::mem::take(&mut requests),
            false => Vec::new(),
        };

        let mut lines = vec![format!("{} is marked as a duplicate.", title(&report))];
        let sides = |of: &[StoredPicture]| of.iter().map(|picture| picture.side.label()).collect();
        let gained = copy_missing(&mut self.primary, &report, platform);
        for (heading, labels) in [
            ("Pictures copied to the primary", sides(&pictures)),
            (
                "Pictures that stay with the duplicate, being of another type of document",
                sides(&staying),
            ),
            ("Empty fields of the primary that are filled", gained),
        ] {
            lines
                .extend((!labels.is_empty()).then(|| format!("{heading}: {}.", labels.join(", "))));
        }
        let is_cleared = self.primary.status == ReportStatus::Cleared;
        for request in &requests {
            let news = match (request.status, is_cleared) {
                (RequestStatus::AwaitingClearance, true) if !request.is_met_by(&self.primary) => {
                    " It is told, and its request waits for a TRN or a proof."
                }
                (RequestStatus::AwaitingClearance, true) => {
                    " Its request is approved, and it is told."
                }
                (RequestStatus::AwaitingClearance, false) => {
                    " Its request waits for the decision on the primary."
                }
                _ => "",
            };
            let merchant = &request.organisation;
            lines.push(format!("{merchant} gets access to the primary.{news}"));
        }
        lines.extend(ended.iter().map(|request| {
            format!(
                "The request of {} has ended, and stays with the duplicate.",
                request.organisation
            )
        }));
        let inherited = report.recheck_since.filter(|_| is_cleared);
        self.primary.recheck_since = self.primary.recheck_since.or(inherited);
        if self.owner.is_none()
            && identities::is_temporary(conn, self.primary.customer.id).await?
            && !identities::is_temporary(conn, report.customer.id).await?
        {
            lines.push(
                "The primary leaves its temporary customer, and becomes this customer's.".into(),
            );
            self.owner = Some(report.customer.clone());
        }
        self.outcome.extend(lines);
        self.merging.push(Merging {
            report,
            pictures,
            requests,
        });
        Ok(())
    }
}

fn title(report: &Report) -> String {
    let status = report.status.label().to_lowercase();
    format!("The {status} report of {}", report.details.name())
}

fn named(input: &MergeRequest) -> Result<(BTreeSet<ReportId>, BTreeSet<ReportId>)> {
    let matches = input.face_matches.iter().flatten().copied();
    let merging: BTreeSet<ReportId> = matches.chain(input.face_to_merge).collect();
    let deleting: BTreeSet<ReportId> = input.faces_to_delete.iter().flatten().copied().collect();
    if merging.contains(&input.report_id) {
        Err(Error::invalid(
            "faceMatches",
            "A report cannot be merged into itself.",
        ))
    } else if deleting.contains(&input.report_id) {
        Err(Error::invalid(
            "facesToDelete",
            "The primary report cannot be deleted by its own merge.",
        ))
    } else if !merging.is_disjoint(&deleting) {
        Err(Error::invalid(
            "facesToDelete",
            "A report cannot be both merged and deleted.",
        ))
    } else if merging.len() + deleting.len() > MOST_REPORTS {
        Err(Error::invalid(
            "faceMatches",
            format!("Name at most {MOST_REPORTS} reports at once."),
        ))
    } else {
        Ok((merging, deleting))
    }
}

/// Fills empty fields, and keeps the label of each one that it filled.
#[derive(Default)]
struct Copier(Vec<&'static str>);

impl Copier {
    fn copy<T: Clone>(&mut self, label: &'static str, own: &mut Option<T>, other: &Option<T>) {
        if own.is_none() && other.is_some() {
            own.clone_from(other);
            self.0.push(label);
        }
    }
}

/// Returns the labels of what was copied. Two names, two addresses or two documents are never mixed.
fn copy_missing(primary: &mut Report, from: &Report, platform: &Platform) -> Vec<&'static str> {
    let number = |report: &Report| report.details.number_digest(platform);
    let is_same_document = primary.document_type == from.document_type
        && number(primary).is_none_or(|own| Some(own) == number(from));
    let (own, other) = (&mut primary.details, &from.details);
    let agrees = |own: &Option<String>, other: &Option<String>| {
        let lowercase = |text: &Option<String>| text.as_deref().map(str::to_lowercase);
        own.is_none() || lowercase(own) == lowercase(other)
    };
    let mut copier = Copier::default();

    let (name, theirs) = (&mut own.person.biography, &other.person.biography);
    if agrees(&name.first_name, &theirs.first_name) && agrees(&name.last_name, &theirs.last_name) {
        copier.copy("first name", &mut name.first_name, &theirs.first_name);
        copier.copy("middle name", &mut name.middle_name, &theirs.middle_name);
        copier.copy("last name", &mut name.last_name, &theirs.last_name);
    }
    copier.copy(
        "date of birth",
        &mut name.date_of_birth,
        &theirs.date_of_birth,
    );
    let (address, theirs) = (&mut own.person.address, &other.person.address);
    if agrees(&address.line1, &theirs.line1) && agrees(&address.town, &theirs.town) {
        copier.copy("address", &mut address.line1, &theirs.line1);
        copier.copy("address, line 2", &mut address.line2, &theirs.line2);
        copier.copy("town", &mut address.town, &theirs.town);
        copier.copy("region", &mut address.parish, &theirs.parish);
        copier.copy("postal code", &mut address.postal_code, &theirs.postal_code);
    }
    let (contact, theirs) = (&mut own.person.contact, &other.person.contact);
    copier.copy(
        "email address",
        &mut contact.email_address,
        &theirs.email_address,
    );
    copier.copy(
        "phone number",
        &mut contact.phone_number,
        &theirs.phone_number,
    );
    // Nothing checks a TRN that a cleared primary gains, so it must be a verified one.
    if primary.status.is_undecided() || from.status.is_clearance() {
        copier.copy("TRN", &mut own.trn, &other.trn);
    }
    if is_same_document {
        let (document, theirs) = (&mut own.document, &other.document);
        copier.copy(
            "document number",
            &mut document.id_number,
            &theirs.id_number,
        );
        copier.copy(
            "control number",
            &mut document.control_number,
            &theirs.control_number,
        );
        copier.copy("issuer", &mut document.issuer, &theirs.issuer);
        copier.copy(
            "country of issue",
            &mut document.country_of_issue,
            &theirs.country_of_issue,
        );
        copier.copy("issue date", &mut document.issue_date, &theirs.issue_date);
        copier.copy(
            "expiry date",
            &mut document.expiration_date,
            &theirs.expiration_date,
        );
        copier.copy(
            "first issued",
            &mut document.first_issue_date,
            &theirs.first_issue_date,
        );
    }
    copier.0
}
