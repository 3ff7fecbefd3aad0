//! The one description of each kind of report, and the list of all kinds.
//!
//! The queue, the search box, export, erasure and retention all go through [`REPORT_KINDS`].

use uuid::Uuid;

use super::{
    Details, Proof, Record, ReportStatus, Request, Reviewed, Table, report::Report,
    trn_report::TrnReport,
};
use crate::platform::audit::Action;
use crate::platform::crypto::PersonKey;
use crate::platform::listing::{self, CREATED, ListQuery, Order, Selection, Source, to_strings};
use crate::{Member, Platform, Result};

/// The ID report comes first. The others may refer to it, so they are erased before it.
pub(crate) const REPORT_KINDS: [&ReportKind; 3] = [Report::KIND, TrnReport::KIND, Proof::KIND];

/// The reports that a merchant holds through a request which its search finds.
const BY_OWN_REQUEST: &str =
    "select g.report_id from requests q join access_grants g on g.request_id = q.id
     join reports held on held.id = g.report_id
     where q.tenant_id = $1 and q.search @@ $7::tsquery and held.status <> 'deleted'";

pub(crate) struct ReportKind {
    /// Its names in the queue, whose rows come from the SQL view `open_cases`. With several, the column `type` has a row's.
    pub subjects: &'static [SubjectKind],
    pub table: &'static Table,
    /// The kind in a sentence, as in "This TRN report is already cleared."
    pub noun: &'static str,
    pub actions: Actions,
    /// Its list for staff, and its list for a merchant.
    pub all: Source,
    pub shared: Source,
    /// When it last changed, as SQL over the row `r`. A retention period counts from then.
    pub last_active: &'static str,
    /// Always [`name_in`], for the kind's details.
    pub name: fn(&PersonKey, Uuid, &[u8]) -> Result<String>,
}

/// What the audit log calls each step.
pub(crate) struct Actions {
    pub viewed: Action,
    pub cleared: Action,
    pub rejected: Action,
    pub deleted: Action,
}

/// The person's name in a record's encrypted details.
pub(crate) fn name_in<R: Record>(key: &PersonKey, id: Uuid, encrypted: &[u8]) -> Result<String> {
    Ok(R::Details::open(key, id, encrypted)?.name())
}

impl ReportKind {
    pub fn of(subject: SubjectKind) -> Option<&'static Self> {
        REPORT_KINDS
            .into_iter()
            .find(|kind| kind.subjects.contains(&subject))
    }

    /// SQL for a row's name in the queue.
    pub fn subject_sql(&self) -> String {
        match self.subjects {
            [only] => format!("'{only}'"),
            _ => "type".into(),
        }
    }

    /// All that the member may list.
    pub fn selection(&'static self, member: &Member) -> Selection {
        let scope = member.verification_scope();
        match scope.is_every_tenant() {
            true => Selection::of(&self.all, scope),
            false => Selection::of(&self.shared, scope),
        }
    }

    /// Those that the keywords find. A merchant finds a report by its document and by the merchant's own request, and
    /// never by the contacts in it, which may be another merchant's.
    pub fn found_by(
        &'static self,
        platform: &Platform,
        member: &Member,
        keywords: &str,
    ) -> Selection {
        let query = |labels: &[&str]| listing::search_query(platform, labels, keywords);
        let (label, all) = (self.table.search_label, self.selection(member));
        if member.is_operator {
            let search = query(&[label, &self.table.staff_search_label()]);
            return Selection { search, ..all };
        }
        let both = query(&[label]).zip(query(&[Request::TABLE.search_label]));
        Selection {
            search: both.map(|(report, request)| format!("({report}) | ({request})")),
            also_found: Some(BY_OWN_REQUEST),
            ..all
        }
    }

    /// Those that the query asks for. `order` reads its sort field. `filter` is the name of the filter by kind, which `kind` reads.
    pub fn selection_by<D: ToString>(
        &'static self,
        platform: &Platform,
        member: &Member,
        query: &ListQuery,
        order: fn(&str, &str) -> Result<Order>,
        filter: &str,
        kind: fn(&str, &str) -> Result<D>,
    ) -> Result<Selection> {
        query.allow_filters(&["status", filter, "createdAt_start", "createdAt_end"])?;
        Ok(Selection {
            order: query.sort(order)?,
            ascending: query.ascending(),
            statuses: to_strings(&query.choices("status", ReportStatus::parse)?),
            kinds: to_strings(&query.choices(filter, kind)?),
            period: (CREATED, query.created(platform.settings.time_zone)?),
            ..self.found_by(
                platform,
                member,
                query.keywords.as_deref().unwrap_or_default(),
            )
        })
    }
}

words! {
    /// What an id names. All but a request and an identity can be cases.
    SubjectKind {
        Id = "id", "ID report";
        Trn = "trn", "TRN";
        Hit = "hit", "Screening hit";
        Recovery = "recovery", "Recovery";
        Request = "request", "Request";
        Identity = "identity", "Identity";
        Address = "address", "Proof of address";
        Income = "income", "Proof of income";
        Qualification = "qualification", "Qualification";
        Reference = "reference", "Reference";
        Company = "company", "Company";
    }
}

impl SubjectKind {
    pub const PROOFS: [Self; 5] = [
        Self::Address,
        Self::Income,
        Self::Qualification,
        Self::Reference,
        Self::Company,
    ];
    pub const CASES: [Self; 9] = [
        Self::Id,
        Self::Trn,
        Self::Hit,
        Self::Recovery,
        Self::Address,
        Self::Income,
        Self::Qualification,
        Self::Reference,
        Self::Company,
    ];
}
