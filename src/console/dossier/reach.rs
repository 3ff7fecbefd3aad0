//! Which records are one customer's, for the member who asks.
//!
//! Staff get the whole person. A merchant must not learn from its page that two of its requests reached the same person
//! before they have consented. So it gets the requests that it has tied together itself, by its own record or by a name
//! with a contact, and beyond those only what an access grant shows.

use std::collections::{HashMap, HashSet};

use chrono::NaiveDate;
use sqlx::PgConnection;
use uuid::Uuid;

use super::{Documents, namesakes};
use crate::kernel::ids::{IdentityId, SubjectId, TenantId};
use crate::people::identities::stored::IdentityDetails;
use crate::people::identities::{self, IdentityStatus, ImportedVerification, open_details};
use crate::verification::records::{Record, Request, contacts};
use crate::{Error, Member, Platform, Result};

pub(crate) struct Reach {
    pub id: SubjectId,
    /// Those that the member may read, in the order of `records`.
    pub identities: Vec<Uuid>,
    /// The main one first. Empty for a merchant that has no record of the customer.
    pub records: Vec<PersonRecord>,
    /// Staff are looking at one of the operator's customers, so no access grant limits the documents.
    pub is_whole_person: bool,
    /// Newest first.
    pub requests: Vec<Request>,
    /// Those of the requests that have an access grant.
    pub granted: Vec<Uuid>,
}

pub(crate) struct PersonRecord {
    pub id: IdentityId,
    pub details: IdentityDetails,
    pub status: IdentityStatus,
    pub is_deleted: bool,
}

/// What a dossier is gathered around.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Owner {
    Identity(Uuid),
    /// A merchant's request, and the customer behind it if the merchant has access.
    Request(Uuid, Option<Uuid>),
}

impl Owner {
    /// Equal for owners that have the same dossier, as far as that is plain without gathering it.
    pub fn key(self) -> Uuid {
        match self {
            Self::Identity(id) | Self::Request(_, Some(id)) | Self::Request(id, None) => id,
        }
    }
}

/// The owner of each of `ids` that the member may see.
pub(crate) async fn owners(
    conn: &mut PgConnection,
    member: &Member,
    ids: &[Uuid],
) -> Result<HashMap<Uuid, Owner>> {
    let of_identities = sqlx::query!(
        r#"select named.id as "id!", (select p.id from same_person(i.id) other join identities p on p.id = other where p.erased_at is null
                                      order by p.deleted_at is not null, p.contact_digest is null, p.id limit 1) as "main!"
           from (select id, id as owner from identities where id = any($1)
                 union all select id, identity_id from screening_hits where id = any($1)
                 union all select * from (
                     select id, customer_id from requests where id = any($1)
                     union all select promised_report_id, customer_id from requests where promised_report_id = any($1)
                     union all select id, customer_id from reports where id = any($1)
                     union all select id, customer_id from proofs where id = any($1)
                     union all select id, customer_id from trn_reports where id = any($1)
                     union all select id, customer_id from authentications where id = any($1)
                     union all select id, customer_id from meetings where id = any($1)
                     union all select c.id, r.customer_id from recovery_cases c join reports r on r.id = c.report_id where c.id = any($1)
                 ) of_customers where $3) named
           join identities i on i.id = named.owner and i.erased_at is null
           where ($2::uuid is null or i.tenant_id = $2) and ($3 or i.deleted_at is null)"#,
        ids,
        member.identity_scope().tenant(),
        member.is_operator
    );
    let of_identities = of_identities.fetch_all(&mut *conn).await?.into_iter();
    let mut owners =
        HashMap::from_iter(of_identities.map(|row| (row.id, Owner::Identity(row.main))));
    if member.is_operator {
        return Ok(owners);
    }
    let of_requests = sqlx::query!(
        r#"select named.id as "id!", q.id as request_id, (select id from identities where id = q.identity_id and deleted_at is null) as identity_id,
                  (select q.customer_id from access_grants where request_id = q.id) as customer_id
           from (select id, id as request_id from requests where id = any($1)
                 union all select promised_report_id, id from requests where promised_report_id = any($1)
                 union all select id, request_id from proofs where id = any($1)
                 union all select id, request_id from authentications where id = any($1)
                 union all select report_id, request_id from access_grants where report_id = any($1) and tenant_id = $2
                 union all select q.customer_id, q.id from requests q join access_grants g on g.request_id = q.id where q.customer_id = any($1)) named
           join requests q on q.id = named.request_id and q.tenant_id = $2
           order by 3 nulls first, q.created_at"#,
        ids,
        member.tenant.uuid()
    );
    for row in of_requests.fetch_all(conn).await? {
        owners.insert(
            row.id,
            row.identity_id.map_or(
                Owner::Request(row.request_id, row.customer_id),
                Owner::Identity,
            ),
        );
    }
    Ok(owners)
}

impl Reach {
    pub async fn of(
        conn: &mut PgConnection,
        platform: &Platform,
        member: &Member,
        id: SubjectId,
    ) -> Result<Self> {
        let owner = owners(conn, member, &[id.uuid()]).await?.remove(&id.uuid());
        let mut owner = owner.ok_or_else(|| Error::not_found("Customer"))?;
        let mut anchor = None;
        if let Owner::Request(request, _) = owner {
            let request = Request::peek(conn, platform, request.into()).await?;
            owner = namesakes::record_for(conn, platform, &request)
                .await?
                .map_or(owner, |id| Owner::Identity(id.uuid()));
            anchor = Some(request);
        }
        let (id, records, tenant) = match owner {
            Owner::Identity(main) => {
                // Each of a person's records keeps its own page.
                let (records, tenant) = records(conn, platform, main, id.uuid()).await?;
                (records[0].id.uuid(), records, tenant)
            }
            Owner::Request(request, _) => (request, Vec::new(), member.tenant),
        };
        let identities = Vec::from_iter(records.iter().map(|record| record.id.uuid()));
        let is_whole_person = tenant == platform.operator;
        let tied = sqlx::query_scalar!(
            r#"select id as "id!" from requests where customer_id = any($1) union select id from requests where identity_id = any($1)"#,
            &identities
        );
        let mut tied = tied.fetch_all(&mut *conn).await?;
        if let Some(request) = anchor {
            let (name, contacts) = (
                request.details.name,
                request.details.contact.all().collect(),
            );
            tied.push(request.id.uuid());
            tied.extend(namesakes::requests(conn, platform, tenant, &name, contacts).await?);
        }
        if let Some(record) = records.first().filter(|_| !is_whole_person) {
            let name = record.details.legal_name();
            let phones = identities::phone_numbers(conn, platform, &identities).await?;
            let mut contacts = Vec::from_iter(phones.into_iter().map(|(_, number)| number));
            contacts.extend(record.details.email.clone());
            tied.extend(namesakes::requests(conn, platform, tenant, &name, contacts).await?);
        }
        let rows = sqlx::query!(
            r#"select q.id, exists (select from access_grants where request_id = q.id) as "is_granted!" from requests q
               where q.id in (select unnest($1::uuid[])
                              union all select other.id from requests one join access_grants g on g.request_id = one.id
                              join requests other on (other.customer_id, other.tenant_id) = (one.customer_id, one.tenant_id)
                              join access_grants h on h.request_id = other.id where one.id = any($1))
               order by q.created_at desc"#,
            &tied
        );
        let rows = rows.fetch_all(&mut *conn).await?;
        let request_ids = Vec::from_iter(rows.iter().map(|row| row.id));
        Ok(Self {
            id: id.into(),
            identities,
            records,
            is_whole_person,
            requests: Request::peek_all(conn, platform, &request_ids).await?,
            granted: rows
                .iter()
                .filter(|row| row.is_granted)
                .map(|row| row.id)
                .collect(),
        })
    }

    pub fn live_identity(&self) -> Option<IdentityId> {
        self.records
            .first()
            .filter(|record| !record.is_deleted)
            .map(|record| record.id)
    }

    pub fn request_ids(&self) -> Vec<Uuid> {
        self.requests
            .iter()
            .map(|request| request.id.uuid())
            .collect()
    }

    pub fn imported_verification(&self) -> Option<ImportedVerification> {
        let all = self
            .records
            .iter()
            .filter_map(|record| record.details.imported.clone());
        all.max_by_key(|one| one.verified_on)
    }

    /// From the record, or else from the newest cleared ID, or else from the newest request.
    pub fn name_and_birth(&self, documents: &Documents) -> (String, Option<NaiveDate>) {
        let on_record = self
            .records
            .first()
            .map(|record| (record.details.legal_name(), record.details.date_of_birth));
        let cleared = documents
            .reports
            .iter()
            .filter(|report| report.status.is_clearance())
            .map(|report| &report.details.person.biography);
        let mut on_id =
            cleared.filter_map(|holder| Some((holder.full_name()?, holder.date_of_birth)));
        let requested = || {
            self.requests
                .first()
                .map(|request| (request.details.name.clone(), None))
        };
        on_record
            .or_else(|| on_id.next())
            .or_else(requested)
            .unwrap_or_default()
    }

    /// For staff, a contact that an account recovery has replaced gives way to its successor.
    pub async fn contacts(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
    ) -> Result<Vec<String>> {
        let mut all = Vec::from_iter(
            self.records
                .iter()
                .filter_map(|record| record.details.email.clone()),
        );
        for request in &self.requests {
            let given = &request.details.contact;
            let renewed = match self.is_whole_person {
                true => contacts::renewed(conn, &request.customer, given).await?,
                false => None,
            };
            all.extend(renewed.unwrap_or_else(|| given.clone()).all());
        }
        let phones = identities::phone_numbers(conn, platform, &self.identities).await?;
        all.extend(phones.into_iter().map(|(_, number)| number));
        let mut seen = HashSet::new();
        all.retain(|contact| seen.insert(contact.clone()));
        Ok(all)
    }
}

/// The person's identities that are not erased, and their tenant. `named` comes first if it is one of
/// them and is not deleted, and otherwise `main`.
async fn records(
    conn: &mut PgConnection,
    platform: &Platform,
    main: Uuid,
    named: Uuid,
) -> Result<(Vec<PersonRecord>, TenantId)> {
    let rows = sqlx::query!(
        "select i.id, i.tenant_id, i.status, i.details, i.deleted_at, wrapped_key(i.key_id) as key
         from same_person($1) other join identities i on i.id = other where i.erased_at is null
         order by (i.id = $2 and i.deleted_at is null) desc, i.id = $1 desc, i.id",
        main,
        named
    );
    let rows = rows.fetch_all(conn).await?;
    let tenant = rows
        .first()
        .ok_or_else(|| Error::not_found("Customer"))?
        .tenant_id;
    let mut records = Vec::new();
    for row in rows {
        records.push(PersonRecord {
            id: row.id.into(),
            details: open_details(
                &platform.keyring.open_key(&row.key)?,
                row.id,
                row.details.as_deref(),
            )?,
            status: row.status.parse()?,
            is_deleted: row.deleted_at.is_some(),
        });
    }
    Ok((records, tenant.into()))
}
