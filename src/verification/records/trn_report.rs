//! A TRN report in the database. It shares the lifecycle of an ID report.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;

use super::{
    ContactInfo, TrnDocument,
    report::{ReportStatus, initials},
    request::outcome,
};
use crate::kernel::ids::{MediaId, ReportId, RequestId};
use crate::people::identities::{self, Biography, Customer, Owned};
use crate::people::registers::{Lookup, RegisterCheck};
use crate::platform::crypto::SortField;
use crate::{Error, Platform, Result};

pub const DETAILS: &str = "trn_reports.details";
pub const SEARCH: &str = "trn_reports.search";
pub const BY_NAME: SortField = SortField::new("trn_reports", "name_order");
pub const BY_TRN: SortField = SortField::new("trn_reports", "trn_order");
pub const SORTED: [SortField; 2] = [BY_NAME, BY_TRN];

/// The sealed part.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct TrnDetails {
    pub trn: String,
    pub bio: Biography,
    pub contact: ContactInfo,
    pub reference_number: Option<String>,
    /// The TRN that was read from the picture, if one was.
    pub trn_on_picture: Option<String>,
    pub lookup: Option<Lookup>,
    pub review_notes: Option<String>,
    pub rejection_reason: Option<String>,
}

impl TrnDetails {
    /// An answer about another number says nothing of this one.
    pub fn check(&self) -> Option<RegisterCheck> {
        self.lookup
            .as_ref()
            .filter(|lookup| lookup.trn == self.trn)
            .map(|lookup| lookup.against(&self.bio))
    }

    /// Of a deleted report only initials and the last digit are shown.
    fn masked(&self) -> Self {
        Self {
            trn: format!("****{}", self.trn.chars().last().unwrap_or('*')),
            bio: Biography {
                last_name: Some(initials(&self.bio.full_name().unwrap_or_default())),
                ..Biography::default()
            },
            ..Self::default()
        }
    }

    /// A deleted report has none, since finding it by name would undo its masking.
    pub fn search_terms(&self, platform: &Platform, is_deleted: bool) -> Vec<String> {
        let name = self.bio.full_name();
        let findable = [
            name.as_deref(),
            Some(&self.trn),
            self.contact.email_address.as_deref(),
        ];
        platform.keyring.search_terms(
            SEARCH,
            findable.into_iter().flatten().filter(|_| !is_deleted),
        )
    }

    /// For [`SORTED`]. A report sorts by what is shown of it.
    pub fn sort_keys(&self, platform: &Platform, is_deleted: bool) -> [Vec<u8>; 2] {
        let shown = if is_deleted { &self.masked() } else { self };
        [
            platform
                .keyring
                .sort_key(BY_NAME, shown.bio.full_name().as_deref()),
            platform.keyring.sort_key(BY_TRN, Some(&shown.trn)),
        ]
    }
}

pub fn digest(platform: &Platform, trn: &str) -> Vec<u8> {
    platform.keyring.digest("reports.trn", trn)
}

pub struct TrnReport {
    pub id: ReportId,
    pub customer: Customer,
    pub source: Option<ReportId>,
    pub request: Option<RequestId>,
    pub status: ReportStatus,
    pub document_type: TrnDocument,
    pub details: TrnDetails,
    pub picture: Option<MediaId>,
    pub created_at: DateTime<Utc>,
    pub updated_at: DateTime<Utc>,
    pub cleared_at: Option<DateTime<Utc>>,
}

impl TrnReport {
    /// Submitted, and not yet saved.
    pub fn new(
        platform: &Platform,
        customer: &Customer,
        document_type: TrnDocument,
        details: TrnDetails,
    ) -> Self {
        let now = platform.now();
        Self {
            id: ReportId::new(now),
            customer: customer.clone(),
            source: None,
            request: None,
            status: ReportStatus::Submitted,
            document_type,
            details,
            picture: None,
            created_at: now,
            updated_at: now,
            cleared_at: None,
        }
    }

    pub async fn lock(conn: &mut PgConnection, platform: &Platform, id: ReportId) -> Result<Self> {
        let customer = identities::lock_owner(conn, platform, Owned::TrnReport(id)).await?;
        let mut own = Self::of(conn, &customer).await?.into_iter();
        own.find(|report| report.id == id)
            .ok_or_else(|| Error::not_found("TRN report"))
    }

    /// Newest first.
    pub async fn of(conn: &mut PgConnection, customer: &Customer) -> Result<Vec<Self>> {
        let rows = sqlx::query!(
            "select id, source_id, request_id, status, document_type, details, picture_id, created_at, updated_at, cleared_at
             from trn_reports where customer_id = $1 order by created_at desc",
            customer.id.uuid()
        );
        let mut reports = Vec::new();
        for row in rows.fetch_all(conn).await? {
            reports.push(Self {
                id: row.id.into(),
                customer: customer.clone(),
                source: row.source_id.map(Into::into),
                request: row.request_id.map(Into::into),
                status: row.status.parse()?,
                document_type: row.document_type.parse()?,
                details: customer.key.open(DETAILS, row.id, &row.details)?,
                picture: row.picture_id.map(Into::into),
                created_at: row.created_at,
                updated_at: row.updated_at,
                cleared_at: row.cleared_at,
            });
        }
        Ok(reports)
    }

    pub fn advance(&mut self, platform: &Platform, next: ReportStatus) -> Result<()> {
        if !self.status.may_become(next) {
            return Err(Error::conflict(format!(
                "This TRN report is already {}.",
                self.status
            )));
        }
        self.status = next;
        self.cleared_at = self
            .cleared_at
            .or((next == ReportStatus::Cleared).then(|| platform.now()));
        Ok(())
    }

    /// Keeps the register's answer, and flags a waiting report that it speaks against. False if the
    /// answer is about another number, or is a silence, which does not wipe out an earlier answer.
    pub fn note_answer(&mut self, platform: &Platform, lookup: &Lookup) -> Result<bool> {
        let check = lookup.against(&self.details.bio);
        let has_answer = self
            .details
            .check()
            .is_some_and(|earlier| earlier.origin.is_some());
        if self.details.trn != lookup.trn || (check.origin.is_none() && has_answer) {
            return Ok(false);
        }
        self.details.lookup = Some(lookup.clone());
        if check.is_adverse() && self.status.may_become(ReportStatus::Flagged) {
            self.advance(platform, ReportStatus::Flagged)?;
        }
        Ok(true)
    }

    /// Inserts or updates.
    pub async fn save(&mut self, conn: &mut PgConnection, platform: &Platform) -> Result<()> {
        self.updated_at = platform.now();
        let is_deleted = self.status == ReportStatus::Deleted;
        let [by_name, by_trn] = self.details.sort_keys(platform, is_deleted);
        sqlx::query!(
            "insert into trn_reports (id, customer_id, source_id, request_id, status, document_type, details, trn_digest,
                                      picture_id, search, created_at, updated_at, cleared_at, deleted_at, name_order, trn_order)
             values ($1, $2, $3, $4, $5, $6, $7, $8, $9, array_to_tsvector($10), $11, $12, $13, $14, $15, $16)
             on conflict (id) do update set customer_id = $2, source_id = $3, status = $5, document_type = $6, details = $7,
                 trn_digest = $8, search = excluded.search, updated_at = $12, cleared_at = $13, deleted_at = $14,
                 name_order = $15, trn_order = $16",
            self.id.uuid(),
            self.customer.id.uuid(),
            self.source.map(ReportId::uuid),
            self.request.map(RequestId::uuid),
            self.status.as_str(),
            self.document_type.as_str(),
            self.customer.key.seal(DETAILS, self.id, &self.details)?,
            digest(platform, &self.details.trn),
            self.picture.map(MediaId::uuid),
            &self.details.search_terms(platform, is_deleted),
            self.created_at,
            self.updated_at,
            self.cleared_at,
            is_deleted.then_some(self.updated_at),
            by_name,
            by_trn ) .execute(&mut *conn) .await?;
        // A request may wait for this TRN.
        outcome::refresh(conn, platform, self.customer.id).await
    }

    /// As it may be shown.
    pub fn masked(mut self) -> Self {
        if self.status == ReportStatus::Deleted {
            self.details = self.details.masked();
            (self.picture, self.source) = (None, None);
        }
        self
    }
}
