//! A merchant's saved flows. What a flow can demand is in `records/flow/`.
//!
//! Start with [`create_flow`]. [`for_request`] picks the flow of a new request.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use sqlx::{PgConnection, types::Json};
use utoipa::ToSchema;

use crate::kernel::ids::{FlowId, TenantId};
use crate::kernel::validate::{self, Faults};
use crate::platform::audit::{Action, Entry};
use crate::platform::locks;
use crate::verification::records::{FlowDefinition, RequestFlow};
use crate::{Caller, Error, Member, Platform, Privilege, Result};

const MOST_FLOWS: usize = 100;

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Flow {
    pub id: FlowId,
    /// It starts at 1, and rises with each change of the definition.
    pub version: i32,
    /// It applies to every request that names no flow.
    pub is_default: bool,
    #[serde(flatten)]
    pub definition: FlowDefinition,
    pub created_at: DateTime<Utc>,
    pub updated_at: DateTime<Utc>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Flows {
    /// Oldest first.
    pub flows: Vec<Flow>,
}

impl From<Flow> for RequestFlow {
    fn from(flow: Flow) -> Self {
        Self {
            id: Some(flow.id),
            version: Some(flow.version),
            definition: flow.definition,
        }
    }
}

/// Which of a tenant's flows.
enum Which {
    All,
    Default,
    Named(FlowId),
}

async fn load(conn: &mut PgConnection, tenant: TenantId, which: Which) -> Result<Vec<Flow>> {
    let (id, only_default) = match which {
        Which::All => (None, false),
        Which::Default => (None, true),
        Which::Named(id) => (Some(id.uuid()), false),
    };
    let rows = sqlx::query!(
        r#"select id, version, is_default, definition as "definition: Json<FlowDefinition>", created_at, updated_at
           from flows where tenant_id = $1 and coalesce(id = $2, true) and (is_default or not $3) order by created_at"#,
        tenant.uuid(),
        id,
        only_default
    );
    let flows = rows.fetch_all(conn).await?.into_iter().map(|row| Flow {
        id: row.id.into(),
        version: row.version,
        is_default: row.is_default,
        definition: row.definition.0,
        created_at: row.created_at,
        updated_at: row.updated_at,
    });
    Ok(flows.collect())
}

pub(crate) async fn named(conn: &mut PgConnection, tenant: TenantId, id: FlowId) -> Result<Flow> {
    let found = load(conn, tenant, Which::Named(id)).await?.pop();
    found.ok_or_else(|| Error::not_found("Flow"))
}

/// The flow that is named, else the one that is given inline, else the merchant's default.
pub(crate) async fn for_request(
    conn: &mut PgConnection,
    platform: &Platform,
    tenant: TenantId,
    id: Option<FlowId>,
    inline: Option<FlowDefinition>,
) -> Result<Option<RequestFlow>> {
    let flow: RequestFlow = match (id, inline) {
        (Some(_), Some(_)) => {
            return Err(Error::invalid("flow", "Give `flowId` or `flow`, not both."));
        }
        (Some(id), None) => named(conn, tenant, id).await?.into(),
        (None, Some(definition)) => RequestFlow {
            id: None,
            version: None,
            definition,
        },
        (None, None) => match load(conn, tenant, Which::Default).await?.pop() {
            Some(flow) => flow.into(),
            None => return Ok(None),
        },
    };
    // A saved one too, since the installation may have lost its models.
    let definition = flow.definition.checked(platform, "flow.")?;
    Ok(Some(RequestFlow { definition, ..flow }))
}

/// Those of the caller's own organisation.
pub async fn list_flows(platform: &Platform, caller: &Caller) -> Result<Flows> {
    let member = caller.require(Privilege::ListRequests)?;
    let flows = load(
        &mut *platform.db.acquire().await?,
        member.tenant,
        Which::All,
    )
    .await?;
    Ok(Flows { flows })
}

pub async fn view_flow(platform: &Platform, caller: &Caller, id: FlowId) -> Result<Flow> {
    let member = caller.require(Privilege::ListRequests)?;
    named(&mut *platform.db.acquire().await?, member.tenant, id).await
}

pub async fn create_flow(
    platform: &Platform,
    caller: &Caller,
    definition: FlowDefinition,
    is_default: Option<bool>,
) -> Result<Flow> {
    let member = caller.require(Privilege::ManageRequests)?;
    let mut tx = platform.db.begin().await?;
    let others = lock_all(&mut tx, member).await?;
    if others.len() >= MOST_FLOWS {
        return Err(Error::conflict(format!(
            "There can be {MOST_FLOWS} flows. Delete one first."
        )));
    }
    let now = platform.now();
    let flow = Flow {
        id: FlowId::new(now),
        version: 1,
        is_default: is_default.unwrap_or_default(),
        definition: checked(platform, definition, &others)?,
        created_at: now,
        updated_at: now,
    };
    save(&mut tx, platform, member, &flow, Action::FlowCreated).await?;
    tx.commit().await?;
    Ok(flow)
}

/// Replaces the whole definition. Requests that have begun keep theirs. Without `is_default`, that stays as it is.
pub async fn change_flow(
    platform: &Platform,
    caller: &Caller,
    id: FlowId,
    definition: FlowDefinition,
    is_default: Option<bool>,
) -> Result<Flow> {
    let member = caller.require(Privilege::ManageRequests)?;
    let mut tx = platform.db.begin().await?;
    let mut others = lock_all(&mut tx, member).await?;
    let place = others.iter().position(|flow| flow.id == id);
    let before = others.remove(place.ok_or_else(|| Error::not_found("Flow"))?);
    let definition = checked(platform, definition, &others)?;
    let flow = Flow {
        version: before.version + i32::from(definition != before.definition),
        is_default: is_default.unwrap_or(before.is_default),
        definition,
        updated_at: platform.now(),
        ..before
    };
    save(&mut tx, platform, member, &flow, Action::FlowChanged).await?;
    tx.commit().await?;
    Ok(flow)
}

/// Requests that have begun keep their copy of it.
pub async fn delete_flow(platform: &Platform, caller: &Caller, id: FlowId) -> Result<()> {
    let member = caller.require(Privilege::ManageRequests)?;
    let mut tx = platform.db.begin().await?;
    lock_all(&mut tx, member).await?;
    sqlx::query!(
        "delete from flows where id = $1 and tenant_id = $2 returning id",
        id.uuid(),
        member.tenant.uuid()
    )
    .fetch_optional(&mut *tx)
    .await?
    .ok_or_else(|| Error::not_found("Flow"))?;
    Entry::by(member, Action::FlowDeleted, id)
        .commit(tx, platform)
        .await
}

/// One change at a time, so that names stay unique and one flow at most is the default.
async fn lock_all(conn: &mut PgConnection, member: &Member) -> Result<Vec<Flow>> {
    locks::hold(conn, format!("flows of {}", member.tenant).as_bytes()).await?;
    load(conn, member.tenant, Which::All).await
}

fn checked(
    platform: &Platform,
    definition: FlowDefinition,
    others: &[Flow],
) -> Result<FlowDefinition> {
    let mut faults = Faults::default();
    let name = definition.name.trim().to_lowercase();
    if name.is_empty() {
        faults.check(validate::line("name", &name, 80));
    } else if others
        .iter()
        .any(|other| other.definition.name.to_lowercase() == name)
    {
        faults.add("name", "Another flow has this name.");
    }
    let definition = faults.check(definition.checked(platform, ""));
    faults.finish().map(|()| definition.unwrap_or_default())
}

async fn save(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    flow: &Flow,
    action: Action,
) -> Result<()> {
    if flow.is_default {
        sqlx::query!(
            "update flows set is_default = false where tenant_id = $1 and is_default",
            member.tenant.uuid()
        )
        .execute(&mut *conn)
        .await?;
    }
    sqlx::query!(
        "insert into flows (id, tenant_id, version, definition, is_default, created_at, updated_at)
         values ($1, $2, $3, $4, $5, $6, $7)
         on conflict (id) do update set version = $3, definition = $4, is_default = $5, updated_at = $7",
        flow.id.uuid(),
        member.tenant.uuid(),
        flow.version,
        Json(&flow.definition) as _,
        flow.is_default,
        flow.created_at,
        flow.updated_at
    )
    .execute(&mut *conn)
    .await?;
    let default = if flow.is_default {
        " It is the default."
    } else {
        ""
    };
    Entry::by(member, action, flow.id)
        .with_detail(format!("Version {}.{default}", flow.version))
        .record(conn, platform)
        .await
}
