//! What requests, reports and authentications have in common. Each is a row of one customer, with details that are
//! encrypted under that customer's key, found by keyed digests and sorted by secret sort keys.
//!
//! The SQL here is put together from a [`Table`]'s constants, so the compiler cannot check it. Every value is bound.

use serde::{Serialize, de::DeserializeOwned};
use sqlx::{AssertSqlSafe, PgConnection, Row, postgres::PgRow};
use uuid::Uuid;

use crate::people::identities::{self, Customer};
use crate::platform::crypto::{PersonKey, SortField};
use crate::{Error, Platform, Result, TenantScope};

pub(crate) struct Table {
    pub name: &'static str,
    /// One row, as in "Report not found".
    pub noun: &'static str,
    /// The labels under which the details are encrypted and their words are digested. Stored data depend on both.
    pub details_label: &'static str,
    pub search_label: &'static str,
    pub sort_fields: &'static [SortField],
    /// What [`Record::from_row`] reads from the row `r`, beside its `id` and `status`.
    pub columns: &'static str,
    /// The condition under which the merchant `$1` may open the row `r`. With `None`, only staff may.
    pub merchant_access: Option<&'static str>,
}

impl Table {
    /// The condition that the row `r` is in the scope `$1`.
    pub fn in_scope(&self) -> String {
        let access = self.merchant_access.unwrap_or("false");
        format!("($1::uuid is null or {access})")
    }

    /// The label of the terms that only staff search.
    pub fn staff_search_label(&self) -> String {
        format!("{}.staff", self.search_label)
    }

    fn select(&self, more_columns: &str, condition: &str) -> AssertSqlSafe<String> {
        let Self { name, columns, .. } = self;
        AssertSqlSafe(format!(
            "select r.id, r.status, r.details, {columns} {more_columns} from {name} r where {condition}"
        ))
    }
}

/// The encrypted part of a record.
pub(crate) trait Details: Serialize + DeserializeOwned + Sized {
    const TABLE: &'static Table;

    /// The person's name, as a list shows it.
    fn name(&self) -> String;

    fn searchable(&self) -> Vec<Option<String>>;

    /// What some merchant that may open the record may not see.
    fn searchable_by_staff(&self) -> Vec<Option<String>> {
        Vec::new()
    }

    /// A text for each of the table's sort fields.
    fn sortable(&self) -> Vec<Option<String>>;

    fn seal(&self, key: &PersonKey, id: impl Into<Uuid>) -> Result<Vec<u8>> {
        key.seal(Self::TABLE.details_label, id, self)
    }

    fn open(key: &PersonKey, id: impl Into<Uuid>, encrypted: &[u8]) -> Result<Self> {
        key.open(Self::TABLE.details_label, id, encrypted)
    }

    fn index(&self, platform: &Platform) -> Index {
        let keyring = &platform.keyring;
        let terms = |label: &str, texts: Vec<Option<String>>| {
            keyring.search_terms(label, texts.iter().filter_map(Option::as_deref))
        };
        let fields = Self::TABLE.sort_fields.iter().zip(self.sortable());
        Index {
            terms: [
                terms(Self::TABLE.search_label, self.searchable()),
                terms(
                    &Self::TABLE.staff_search_label(),
                    self.searchable_by_staff(),
                ),
            ]
            .concat(),
            sort_keys: fields
                .map(|(&field, text)| keyring.sort_key(field, text.as_deref()))
                .collect(),
        }
    }
}

/// What is stored beside the details so that a list can search and sort them.
pub(crate) struct Index {
    pub terms: Vec<String>,
    pub sort_keys: Vec<Vec<u8>>,
}

pub(crate) trait Record: Sized {
    type Id: Copy + Into<Uuid>;
    type Details: Details;
    const TABLE: &'static Table = Self::Details::TABLE;

    fn from_row(row: &PgRow, customer: Customer, details: Self::Details) -> Result<Self>;

    /// Locks the record's customer, and loads it. One that is out of `scope` is not found.
    async fn lock(
        conn: &mut PgConnection,
        platform: &Platform,
        scope: TenantScope,
        id: Self::Id,
    ) -> Result<Self> {
        let (table, in_scope) = (Self::TABLE.name, Self::TABLE.in_scope());
        let query = format!("select customer_id from {table} r where id = $2 and {in_scope}");
        let customer = identities::lock_owner(conn, platform, &query, scope, id.into()).await?;
        Self::load(conn, &customer.ok_or_else(Self::not_found)?, id).await
    }

    /// For following a reference to another customer's record, whose lock it would risk a deadlock to take.
    async fn peek(conn: &mut PgConnection, platform: &Platform, id: Self::Id) -> Result<Self> {
        let mut found = Self::peek_all(conn, platform, &[id.into()]).await?;
        found.pop().ok_or_else(Self::not_found)
    }

    /// Like [`Self::peek`], for those of `ids` that exist, in that order.
    async fn peek_all(
        conn: &mut PgConnection,
        platform: &Platform,
        ids: &[Uuid],
    ) -> Result<Vec<Self>> {
        // The sub-select hides the value, so that PostgreSQL keeps one plan for any number of ids.
        let query = Self::TABLE.select(
            ", r.customer_id, key_of(r.customer_id) as key",
            "r.id = any((select $1::uuid[])::uuid[]) order by array_position($1, r.id)",
        );
        let rows = sqlx::query(query).bind(ids).fetch_all(conn).await?;
        let open = |row: &PgRow| {
            let key = platform.keyring.open_key(&row.try_get("key")?)?;
            let id = row.id("customer_id")?;
            Self::open(row, Customer { id, key })
        };
        rows.iter().map(open).collect()
    }

    async fn load(conn: &mut PgConnection, customer: &Customer, id: Self::Id) -> Result<Self> {
        let mut found = Self::load_where(conn, customer, "r.id = $2", id.into()).await?;
        found.pop().ok_or_else(Self::not_found)
    }

    /// Newest first.
    async fn all_of(conn: &mut PgConnection, customer: &Customer) -> Result<Vec<Self>> {
        Self::load_where(conn, customer, "true", Uuid::nil()).await
    }

    /// The customer's records that meet a condition on the value `$2`, newest first.
    async fn load_where(
        conn: &mut PgConnection,
        customer: &Customer,
        condition: &'static str,
        value: Uuid,
    ) -> Result<Vec<Self>> {
        let condition = format!("r.customer_id = $1 and {condition} order by r.created_at desc");
        let query = sqlx::query(Self::TABLE.select("", &condition));
        let query = query.bind(customer.id.uuid()).bind(value);
        let rows = query.fetch_all(conn).await?;
        rows.iter()
            .map(|row| Self::open(row, customer.clone()))
            .collect()
    }

    fn open(row: &PgRow, customer: Customer) -> Result<Self> {
        let id: Uuid = row.id("id")?;
        let details = Details::open(&customer.key, id, row.try_get("details")?)?;
        Self::from_row(row, customer, details)
    }

    fn not_found() -> Error {
        Error::not_found(Self::TABLE.noun)
    }
}

/// Reads ids and closed sets of words from a row that the compiler has not checked.
pub(crate) trait Columns {
    fn id<I: From<Uuid>>(&self, column: &str) -> Result<I>;
    fn optional_id<I: From<Uuid>>(&self, column: &str) -> Result<Option<I>>;
    fn text(&self, column: &str) -> Result<&str>;
}

impl Columns for PgRow {
    fn id<I: From<Uuid>>(&self, column: &str) -> Result<I> {
        Ok(self.try_get::<Uuid, _>(column)?.into())
    }

    fn optional_id<I: From<Uuid>>(&self, column: &str) -> Result<Option<I>> {
        Ok(self.try_get::<Option<Uuid>, _>(column)?.map(I::from))
    }

    fn text(&self, column: &str) -> Result<&str> {
        Ok(self.try_get(column)?)
    }
}
