//! One call by a customer: their request and report, locked for the length of a transaction.

use sqlx::{Postgres, Transaction};
use uuid::Uuid;

use super::{Agreement, Clearance, Step, consent::Asking};
use crate::journeys::recovery::{self, Resolution};
use crate::journeys::sessions::{self, Purpose};
use crate::kernel::language::Language;
use crate::people::identities;
use crate::platform::audit::{Action, Entry};
use crate::platform::media::Copies;
use crate::tenancy::accounts;
use crate::verification::records::{
    ConsentRecord, Mode, Report, ReportStatus, Request, RequestStatus,
};
use crate::verification::{analysis, gate};
use crate::{Actor, Caller, Error, Platform, Result, say};

pub struct Visit<'a> {
    pub platform: &'a Platform,
    pub tx: Transaction<'static, Postgres>,
    pub request: Request,
    pub report: Report,
    /// How the recovery case ended, if the request was made for one.
    resolution: Option<Resolution>,
    is_merchant_closed: bool,
    /// It needs no code, and a merge has since joined it to another customer, whose pictures it must not touch.
    is_passed_on: bool,
}

impl<'a> Visit<'a> {
    pub async fn open(platform: &'a Platform, token: &str) -> Result<Self> {
        let mut tx = platform.db.begin().await?;
        let request = Request::lock_by_link(&mut tx, platform, token).await?;
        let report = request.report(&mut tx).await?;
        let is_passed_on = !request.details.flow().contact_code
            && (request.report_id != request.promised_report_id
                || !identities::is_temporary(&mut tx, request.customer.id).await?);
        Ok(Self {
            is_passed_on,
            resolution: recovery::resolution_of(&mut tx, platform, &request).await?,
            is_merchant_closed: accounts::is_closed(&mut tx, request.tenant).await?,
            platform,
            tx,
            request,
            report,
        })
    }

    /// A visit through a link that still works.
    pub async fn live(platform: &'a Platform, token: &str) -> Result<Self> {
        let visit = Self::open(platform, token).await?;
        match visit.dead_end() {
            None => Ok(visit),
            Some(Step::MerchantClosed) => Err(Error::conflict(say!("link-closed"))),
            Some(_) => Err(Error::conflict(say!(
                "link-ended",
                merchant = &visit.request.organisation
            ))),
        }
    }

    /// A visit by a customer who has entered their code, if they need one.
    pub async fn proven(platform: &'a Platform, caller: &Caller, token: &str) -> Result<Self> {
        let mut visit = Self::live(platform, token).await?;
        if !visit.is_proven(caller).await? {
            return Err(Error::Forbidden(say!("code-needed")));
        }
        Ok(visit)
    }

    /// Why the link leads nowhere, if it does.
    pub fn dead_end(&self) -> Option<Step> {
        if let Some(resolution) = self.resolution {
            Some(Step::Recovered {
                may_sign_in: resolution != Resolution::NewDeviceRejected,
            })
        } else if self.is_merchant_closed {
            Some(Step::MerchantClosed)
        } else if self.request.status == RequestStatus::Withdrawn
            || self.report.status == ReportStatus::Deleted
        {
            Some(Step::Withdrawn)
        } else if self.request.mode == Mode::InPerson {
            Some(Step::InPerson)
        } else if self.is_passed_on
            && (self.report.status == ReportStatus::New
                || self.report.may_try_again()
                || self.request.wants_trn(&self.report))
        {
            Some(Step::Expired)
        } else {
            self.request
                .has_lapsed(&self.report, self.platform.now())
                .then_some(Step::Expired)
        }
    }

    /// Where the flow needs no code, the link is all the proof that there is.
    pub async fn is_proven(&mut self, caller: &Caller) -> Result<bool> {
        if !self.request.details.flow().contact_code {
            return Ok(true);
        }
        let Some(token) = &caller.customer_token else {
            return Ok(false);
        };
        let session = sqlx::query_scalar!(
            "select expires_at from customer_sessions where digest = $1 and request_id = $2",
            sessions::session_digest(self.platform, token),
            self.request.id.uuid()
        );
        let expires_at = session.fetch_optional(&mut *self.tx).await?;
        Ok(expires_at.is_some_and(|end| end > self.platform.now()))
    }

    /// The customer's newest clearance whose document is still valid, and which the flow accepts. A customer who has
    /// since been barred has none to share, and neither has one whose clearance waits for a second look.
    pub async fn clearance(&mut self) -> Result<Option<Report>> {
        let (conn, platform, customer) = (&mut *self.tx, self.platform, self.request.customer.id);
        let flow = self.request.details.flow();
        if !flow.contact_code
            || !self.request.details.requirements.has_identity()
            || identities::bar_of(conn, customer).await?.is_some()
        {
            return Ok(None);
        }
        let mut valid = Vec::new();
        for report in Report::held_by(conn, platform, customer).await? {
            let is_recent = report
                .verified_since()
                .is_none_or(|since| flow.may_reuse(since, platform.now()));
            if is_recent && report.is_valid_clearance(platform) && report.recheck_since.is_none() {
                let analysis = analysis::stored::load(conn, &report).await?;
                let unmet = gate::unmet_demands(platform, &self.request, &report, &analysis);
                valid.extend(unmet.is_empty().then_some(report));
            }
        }
        let has_number = |report: &Report| report.details.document.id_number.is_some();
        Ok(valid
            .into_iter()
            .max_by_key(|report| (has_number(report), report.cleared_at)))
    }

    pub fn asking<'b>(&'b self, operator: &'b str) -> Asking<'b> {
        Asking {
            merchant: &self.request.organisation,
            operator,
            is_alone: self.request.is_the_operators(self.platform),
            asks_for_trn: self.request.details.requirements.has_trn(),
            flow: self.request.details.flow(),
            asked: self.request.details.requirements.asked(),
            owner_of: self
                .request
                .details
                .owner_of
                .as_ref()
                .map(|(_, company)| company.as_str()),
        }
    }

    /// Keeps what the customer has agreed to: sending new pictures, or sharing a `clearance`.
    pub async fn record_consent(
        &mut self,
        caller: &Caller,
        agreement: &Agreement,
        clearance: Option<&Clearance>,
    ) -> Result<()> {
        let operator = self.platform.operator_name(&mut self.tx).await?;
        let text = self.asking(&operator).text(self.platform, clearance);
        text.require_agreed(agreement)?;
        self.request.details.consent = Some(ConsentRecord {
            biometrics: text.biometrics.is_some(),
            ..ConsentRecord::of(text.whole(), self.platform.now(), caller.address)
        });
        self.request.save_details(&mut self.tx).await
    }

    /// From now on, messages are written in the language in which the customer reads the pages.
    pub async fn note_language(&mut self) -> Result<()> {
        let written = self.request.language(self.platform);
        match Language::of_visitor().filter(|read| read.tag() != written.tag()) {
            Some(read) => {
                self.request.details.language = Some(read.tag().into());
                self.request.save_details(&mut self.tx).await
            }
            None => Ok(()),
        }
    }

    /// Refuses a yes while the flow's questions wait.
    pub fn require_answers(&self) -> Result<()> {
        match self.request.details.lacks_required_answers() {
            true => Err(Error::conflict(say!("questions-first"))),
            false => Ok(()),
        }
    }

    pub fn actor(&self) -> Actor {
        Actor::Customer(self.request.customer.id)
    }

    pub fn purpose(&self) -> Purpose {
        Purpose::Request(self.request.customer.id, self.request.id)
    }

    /// `None` if the visit was rolled back to copy files, and its change is to be made again.
    pub async fn cover(self, copies: &mut Copies) -> Result<Option<Self>> {
        let covered = copies.cover(self.tx, self.platform).await?;
        Ok(covered.map(|tx| Self { tx, ..self }))
    }

    /// Audits what was done, and commits.
    async fn finish(mut self, by: Actor, action: Action, subject: Uuid) -> Result<()> {
        self.note_language().await?;
        Entry::new(self.request.tenant, by, action, subject)
            .record(&mut self.tx, self.platform)
            .await?;
        Ok(self.tx.commit().await?)
    }

    /// For a visitor who holds the link but has not entered a right code.
    pub async fn finish_unproven(self, action: Action) -> Result<()> {
        let id = self.request.id;
        self.finish(Actor::Anonymous, action, id.uuid()).await
    }

    pub async fn finish_request(self, action: Action) -> Result<()> {
        let (by, id) = (self.actor(), self.request.id);
        self.finish(by, action, id.uuid()).await
    }

    pub async fn finish_report(self, action: Action) -> Result<()> {
        let (by, id) = (self.actor(), self.report.id);
        self.finish(by, action, id.uuid()).await
    }
}
