//! A TRN report in the database. It shares the lifecycle of an ID report.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use sqlx::{PgConnection, Row, postgres::PgRow};

use super::{
    Columns, ContactInfo, Details, Index, Record, ReportKind, ReportStatus, Reviewed, SubjectKind,
    Table, TrnDocument, initials, kind::Actions, name_in, outcome,
};
use crate::kernel::ids::{MediaId, ReportId, RequestId};
use crate::people::identities::{Biography, Customer};
use crate::people::registers::{Lookup, RegisterCheck};
use crate::platform::audit::Action;
use crate::platform::crypto::SortField;
use crate::platform::listing::Source;
use crate::{Actor, Platform, Result};

/// The encrypted part.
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
    /// The reason is the built-in one, which the catalogues have in each language.
    #[serde(default)]
    pub has_built_in_reason: bool,
}

impl Details for TrnDetails {
    const TABLE: &'static Table = &Table {
        name: "trn_reports",
        noun: "TRN report",
        details_label: "trn_reports.details",
        search_label: "trn_reports.search",
        sort_fields: &[TrnReport::BY_NAME, TrnReport::BY_TRN],
        columns: "r.source_id, r.request_id, r.document_type, r.picture_id, r.created_at, r.updated_at, r.cleared_at",
        merchant_access: None,
    };

    fn name(&self) -> String {
        self.bio.full_name().unwrap_or_else(|| "No name".into())
    }

    fn searchable(&self) -> Vec<Option<String>> {
        [self.sortable(), vec![self.contact.email_address.clone()]].concat()
    }

    fn sortable(&self) -> Vec<Option<String>> {
        vec![self.bio.full_name(), Some(self.trn.clone())]
    }
}

impl TrnDetails {
    /// An answer about another number says nothing of this one.
    pub fn check(&self) -> Option<RegisterCheck> {
        self.lookup
            .as_ref()
            .filter(|lookup| lookup.trn == self.trn)
            .map(|lookup| lookup.against(&self.bio))
    }
}

pub fn trn_digest(platform: &Platform, trn: &str) -> Vec<u8> {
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

impl Record for TrnReport {
    type Id = ReportId;
    type Details = TrnDetails;

    fn from_row(row: &PgRow, customer: Customer, details: TrnDetails) -> Result<Self> {
        Ok(Self {
            id: row.id("id")?,
            customer,
            source: row.optional_id("source_id")?,
            request: row.optional_id("request_id")?,
            status: row.text("status")?.parse()?,
            document_type: row.text("document_type")?.parse()?,
            details,
            picture: row.optional_id("picture_id")?,
            created_at: row.try_get("created_at")?,
            updated_at: row.try_get("updated_at")?,
            cleared_at: row.try_get("cleared_at")?,
        })
    }
}

impl Reviewed for TrnReport {
    const KIND: &'static ReportKind = &ReportKind {
        subjects: &[SubjectKind::Trn],
        table: Self::TABLE,
        noun: "TRN report",
        actions: Actions {
            viewed: Action::TrnViewed,
            cleared: Action::TrnCleared,
            rejected: Action::TrnRejected,
            deleted: Action::TrnDeleted,
        },
        all: Source {
            tally: Some("trn_reports"),
            rows: "select *, document_type as kind from trn_reports",
        },
        // Those taken from a report that the merchant may see, or sent for its request. Only its dashboard lists
        // them, so they need no search and no sort keys.
        shared: Source {
            tally: Some("shared_trn_reports"),
            rows: "select * from shared_trn_reports",
        },
        last_active: "r.updated_at",
        name: name_in::<Self>,
    };

    fn id(&self) -> ReportId {
        self.id
    }

    fn status(&self) -> ReportStatus {
        self.status
    }

    fn mask(details: &TrnDetails) -> TrnDetails {
        TrnDetails {
            trn: format!("****{}", details.trn.chars().last().unwrap_or('*')),
            bio: Biography {
                last_name: Some(initials(&details.bio.full_name().unwrap_or_default())),
                ..Biography::default()
            },
            ..TrnDetails::default()
        }
    }

    async fn store_step(
        &mut self,
        conn: &mut PgConnection,
        platform: &Platform,
        next: ReportStatus,
        _: Actor,
        _: Option<&str>,
    ) -> Result<()> {
        self.status = next;
        self.cleared_at = self
            .cleared_at
            .or((next == ReportStatus::Cleared).then(|| platform.now()));
        self.save(conn, platform).await
    }
}

impl TrnReport {
    pub const BY_NAME: SortField = SortField::new("trn_reports", "name_order");
    pub const BY_TRN: SortField = SortField::new("trn_reports", "trn_order");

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

    /// Keeps the register's answer, and flags a waiting report that it speaks against. False if the
    /// answer is about another number, or the register gave none, which does not wipe out an earlier answer.
    pub fn note_answer(&mut self, lookup: &Lookup) -> bool {
        let check = lookup.against(&self.details.bio);
        let earlier = self.details.check();
        let has_answer = earlier.is_some_and(|earlier| earlier.origin.is_some());
        if self.details.trn != lookup.trn || (check.origin.is_none() && has_answer) {
            return false;
        }
        self.details.lookup = Some(lookup.clone());
        if check.is_adverse() && self.status.may_become(ReportStatus::Flagged) {
            self.status = ReportStatus::Flagged;
        }
        true
    }

    /// Inserts or updates.
    pub async fn save(&mut self, conn: &mut PgConnection, platform: &Platform) -> Result<()> {
        self.updated_at = platform.now();
        let is_deleted = self.status == ReportStatus::Deleted;
        let Index { terms, sort_keys } = Self::index(platform, self.status, &self.details);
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
            self.details.seal(&self.customer.key, self.id)?,
            trn_digest(platform, &self.details.trn),
            self.picture.map(MediaId::uuid),
            &terms,
            self.created_at,
            self.updated_at,
            self.cleared_at,
            is_deleted.then_some(self.updated_at),
            sort_keys[0], sort_keys[1]
        )
        .execute(&mut *conn)
        .await?;
        // A request may wait for this TRN.
        outcome::refresh(conn, platform, self.customer.id).await
    }

    /// As it may be shown.
    pub fn masked(mut self) -> Self {
        if self.status == ReportStatus::Deleted {
            self.details = Self::mask(&self.details);
            (self.picture, self.source) = (None, None);
        }
        self
    }
}
