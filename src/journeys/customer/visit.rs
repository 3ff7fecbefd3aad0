//! One call by a customer: their request and report, locked for the length of a transaction.

use sqlx::{Postgres, Transaction};
use uuid::Uuid;

use super::Step;
use crate::journeys::recovery::{self, Resolution};
use crate::journeys::sessions::{self, Purpose};
use crate::people::identities;
use crate::platform::audit::{Action, Entry};
use crate::platform::media::Copies;
use crate::tenancy::accounts;
use crate::verification::records::{Mode, Report, ReportStatus, Request, RequestStatus};
use crate::{Actor, Caller, Error, Platform, Result};

pub struct Visit<'a> {
    pub platform: &'a Platform,
    pub tx: Transaction<'static, Postgres>,
    pub request: Request,
    pub report: Report,
    /// How the recovery case ended, if the request was made for one.
    resolution: Option<Resolution>,
    is_merchant_closed: bool,
}

impl<'a> Visit<'a> {
    pub async fn open(platform: &'a Platform, token: &str) -> Result<Self> {
        let mut tx = platform.db.begin().await?;
        let request = Request::lock_by_link(&mut tx, platform, token).await?;
        let report = request.report(&mut tx).await?;
        Ok(Self {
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
            Some(Step::MerchantClosed) => Err(Error::conflict("This link no longer works.")),
            Some(_) => Err(Error::conflict(format!(
                "This link no longer works. Ask {} for a new one.",
                visit.request.organisation
            ))),
        }
    }

    /// A visit by a customer who has entered their code.
    pub async fn proven(platform: &'a Platform, caller: &Caller, token: &str) -> Result<Self> {
        let mut visit = Self::live(platform, token).await?;
        if !visit.is_proven(caller).await? {
            return Err(Error::Forbidden(
                "You are not signed in, so nothing was changed. Enter the code that we send you first.".into(),
            ));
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
        } else {
            self.request
                .has_lapsed(&self.report, self.platform.now())
                .then_some(Step::Expired)
        }
    }

    pub async fn is_proven(&mut self, caller: &Caller) -> Result<bool> {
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

    /// The customer's newest clearance whose document is still valid. A customer who has since been
    /// barred has none to share, and neither has one whose clearance waits for a second look.
    pub async fn clearance(&mut self) -> Result<Option<Report>> {
        let (conn, platform, customer) = (&mut *self.tx, self.platform, self.request.customer.id);
        if identities::bar_of(conn, customer).await?.is_some() {
            return Ok(None);
        }
        let held = Report::held_by(conn, platform, customer).await?.into_iter();
        let valid = held
            .filter(|report| report.is_valid_clearance(platform) && report.recheck_since.is_none());
        let has_number = |report: &Report| report.details.document.id_number.is_some();
        Ok(valid.max_by_key(|report| (has_number(report), report.cleared_at)))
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
