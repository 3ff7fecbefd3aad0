//! Making, changing and switching rules.

use sqlx::PgConnection;

use super::{Effect, NamedFlow, Rule, RuleDefinition, Rules};
use crate::kernel::ids::{RuleId, TenantId};
use crate::kernel::validate::{self, Faults};
use crate::platform::audit::{self, Action, Entry};
use crate::verification::cases::assign;
use crate::verification::policy::require_manager;
use crate::verification::records::RequestType;
use crate::{Caller, Error, Member, Platform, Result};

const MOST_RULES: usize = 50;
const USUAL_SAMPLE_PERCENT: i32 = 10;

/// In the order in which they are tried, so a case that a rule would route is never cleared by another.
pub(super) async fn load(conn: &mut PgConnection) -> Result<Vec<Rule>> {
    let rows = sqlx::query!(
        "select id, definition, is_on, updated_at from review_rules order by definition->>'effect' = 'clear', position"
    );
    let mut rules = Vec::new();
    for row in rows.fetch_all(conn).await? {
        let definition = serde_json::from_value(row.definition).map_err(Error::internal)?;
        rules.push(Rule {
            id: row.id.into(),
            definition,
            is_on: row.is_on,
            applied: 0,
            checked: 0,
            wrong: 0,
            updated_at: row.updated_at,
        });
    }
    Ok(rules)
}

pub async fn list_rules(platform: &Platform, caller: &Caller) -> Result<Rules> {
    require_manager(caller)?;
    let conn = &mut *platform.db.acquire().await?;
    let mut rules = load(conn).await?;
    let tallies = sqlx::query!(
        r#"select rule_id, count(*) as "applied!", count(is_right) as "checked!", count(*) filter (where not is_right) as "wrong!"
           from rule_actions group by rule_id"#
    );
    for tally in tallies.fetch_all(&mut *conn).await? {
        if let Some(rule) = rules
            .iter_mut()
            .find(|rule| rule.id.uuid() == tally.rule_id)
        {
            (rule.applied, rule.checked, rule.wrong) = (tally.applied, tally.checked, tally.wrong);
        }
    }
    Ok(Rules {
        rules,
        reviewers: assign::reviewers(conn, platform).await?,
        flows: flows(conn, None).await?,
    })
}

/// Those of one merchant, or of all that are open.
async fn flows(conn: &mut PgConnection, merchant: Option<TenantId>) -> Result<Vec<NamedFlow>> {
    let flows = sqlx::query_as!(
        NamedFlow,
        r#"select f.id, f.definition->>'name' as "name!", t.name as organisation from flows f join tenants t on t.id = f.tenant_id
           where coalesce(t.id = $1, t.closed_at is null) order by lower(t.name), f.created_at"#,
        merchant.map(TenantId::uuid)
    );
    Ok(flows.fetch_all(conn).await?)
}

/// A new rule is off.
pub async fn create_rule(
    platform: &Platform,
    caller: &Caller,
    definition: RuleDefinition,
) -> Result<RuleId> {
    let member = require_manager(caller)?;
    let mut tx = platform.db.begin().await?;
    if load(&mut tx).await?.len() >= MOST_RULES {
        return Err(Error::conflict(format!(
            "There can be {MOST_RULES} rules. Delete one first."
        )));
    }
    let id = RuleId::new(platform.now());
    let definition = checked(&mut tx, platform, definition).await?;
    sqlx::query!(
        "insert into review_rules (id, definition, is_on, updated_at) values ($1, $2, false, $3)",
        id.uuid(),
        definition,
        platform.now()
    )
    .execute(&mut *tx)
    .await?;
    let created = Some(definition);
    record(&mut tx, platform, member, Action::RuleCreated, id, created).await?;
    tx.commit().await?;
    Ok(id)
}

/// Switches the rule off, so that its trial can be seen before it runs as changed.
pub async fn change_rule(
    platform: &Platform,
    caller: &Caller,
    id: RuleId,
    definition: RuleDefinition,
) -> Result<()> {
    let member = require_manager(caller)?;
    let mut tx = platform.db.begin().await?;
    let definition = checked(&mut tx, platform, definition).await?;
    let changed = sqlx::query_scalar!(
        "update review_rules set definition = $2, is_on = false, updated_at = $3 where id = $1 returning definition",
        id.uuid(),
        definition,
        platform.now()
    );
    let changed = changed.fetch_optional(&mut *tx).await?;
    record(&mut tx, platform, member, Action::RuleChanged, id, changed).await?;
    Ok(tx.commit().await?)
}

/// A rule that is on applies to reports analysed from now on.
pub async fn switch_rule(
    platform: &Platform,
    caller: &Caller,
    id: RuleId,
    is_on: bool,
) -> Result<()> {
    let member = require_manager(caller)?;
    let mut tx = platform.db.begin().await?;
    // The trial that the member saw was of the rule as it stood then.
    let by = member.actor;
    audit::refuse_if_stale(&mut tx, platform, by, Action::RuleChanged, id.uuid()).await?;
    let switched = switch(&mut tx, platform, id, is_on).await?;
    let action = match is_on {
        true => Action::RuleSwitchedOn,
        false => Action::RuleSwitchedOff,
    };
    record(&mut tx, platform, member, action, id, switched).await?;
    Ok(tx.commit().await?)
}

/// Gives the rule's definition, if the rule exists.
pub(super) async fn switch(
    conn: &mut PgConnection,
    platform: &Platform,
    id: RuleId,
    is_on: bool,
) -> Result<Option<serde_json::Value>> {
    let switched = sqlx::query_scalar!(
        "update review_rules set is_on = $2, updated_at = $3 where id = $1 returning definition",
        id.uuid(),
        is_on,
        platform.now()
    );
    Ok(switched.fetch_optional(conn).await?)
}

/// The decisions that the rule made keep its name.
pub async fn delete_rule(platform: &Platform, caller: &Caller, id: RuleId) -> Result<()> {
    let member = require_manager(caller)?;
    let mut tx = platform.db.begin().await?;
    let deleted = sqlx::query_scalar!(
        "delete from review_rules where id = $1 returning definition",
        id.uuid()
    );
    let deleted = deleted.fetch_optional(&mut *tx).await?;
    record(&mut tx, platform, member, Action::RuleDeleted, id, deleted).await?;
    Ok(tx.commit().await?)
}

/// The entry holds the whole definition, so an auditor can tell what a rule said when it decided.
async fn record(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    action: Action,
    id: RuleId,
    definition: Option<serde_json::Value>,
) -> Result<()> {
    let definition = definition.ok_or_else(|| Error::not_found("Rule"))?;
    Entry::by(member, action, id)
        .with_detail(definition.to_string())
        .record(conn, platform)
        .await
}

async fn checked(
    conn: &mut PgConnection,
    platform: &Platform,
    mut rule: RuleDefinition,
) -> Result<serde_json::Value> {
    let mut faults = Faults::default();
    rule.name = faults
        .check(validate::line("name", &rule.name, 80))
        .unwrap_or_default();
    let clears = rule.effect == Effect::Clear;
    let mut conditions = rule.conditions.iter();
    if let Some(fault) = conditions.find(|condition| clears && condition.is_a_fault()) {
        let fault = fault.label();
        let message = format!("A rule clears only clean cases, so “{fault}” can never hold.");
        faults.add("conditions", message);
    }
    rule.kind = rule.kind.filter(|&kind| kind != RequestType::Identity);
    let asks_of_an_id = !rule.document_types.is_empty()
        || rule.least_similarity.is_some()
        || !rule
            .conditions
            .iter()
            .all(|condition| condition.applies_to_proofs());
    if rule.kind.is_some() && asks_of_an_id {
        faults.add("type", "A rule for a proof can ask only about the try and failed checks. Faces, fields and types of document belong to an ID.");
    }
    if let Some(least) = rule.least_similarity {
        faults.check(validate::within("leastSimilarity", least, 0..=100));
    }
    rule.sample_percent = clears.then(|| rule.sample_percent.unwrap_or(USUAL_SAMPLE_PERCENT));
    if let Some(percent) = rule.sample_percent {
        faults.check(validate::within("samplePercent", percent, 1..=100));
    }
    match (rule.effect, rule.user_id) {
        (Effect::Assign, None) => faults.add("userId", "Choose whom the rule assigns to."),
        (Effect::Assign, Some(user)) => {
            drop(faults.check(assign::reviewer(conn, platform, user).await))
        }
        _ => rule.user_id = None,
    }
    if let Some(id) = rule.flow_id
        && flows(conn, rule.tenant_id)
            .await?
            .iter()
            .all(|flow| flow.id != id)
    {
        faults.add(
            "flowId",
            "No flow has this id, or it is another merchant's.",
        );
    }
    if let Some(tenant) = rule.tenant_id
        && sqlx::query!("select id from tenants where id = $1", tenant.uuid())
            .fetch_optional(conn)
            .await?
            .is_none()
    {
        faults.add("tenantId", "No merchant has this id.");
    }
    faults.finish()?;
    serde_json::to_value(rule).map_err(Error::internal)
}
