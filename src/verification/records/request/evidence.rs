//! The identity events of a request. Each is told twice: to the operator, about its customer, and to
//! the merchant, about the merchant's own record of that person if the request names one.

use chrono::{DateTime, Utc};
use sqlx::PgConnection;

use super::Request;
use crate::kernel::ids::{IdentityId, TenantId};
use crate::people::events::{self, AssuranceLevel, Context, Event, EventType, Factor, FactorType};
use crate::verification::records::ReportStatus;
use crate::{Platform, Result};

/// Each tenant that hears of a merchant's request or authentication, and the id by which it knows the customer.
pub(crate) fn audiences(
    platform: &Platform,
    customer: IdentityId,
    merchant: TenantId,
    linked: Option<IdentityId>,
) -> Vec<(TenantId, IdentityId)> {
    let mut audiences = vec![
        (platform.operator, customer),
        (merchant, linked.unwrap_or(customer)),
    ];
    audiences.dedup();
    audiences
}

impl Request {
    /// `event` is asked once for each workspace, with the principal that it knows.
    pub async fn emit(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        event: impl Fn(TenantId, IdentityId) -> Event,
    ) -> Result<()> {
        let audiences = audiences(platform, self.customer.id, self.tenant, self.identity_id);
        for (tenant, principal) in audiences {
            let context = Context {
                tenant,
                conversation: self.id.uuid(),
                contact: Some(principal),
            };
            events::record(conn, platform, context, event(tenant, principal)).await?;
        }
        Ok(())
    }

    /// `outcome` is [`Event::FactorAdded`] or [`Event::FactorFailed`].
    pub async fn emit_factor(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        outcome: fn(Factor) -> Event,
        kind: FactorType,
        evidence: &str,
    ) -> Result<()> {
        let event = |_, principal| {
            let evidence = evidence.to_owned();
            outcome(Factor {
                kind,
                principal,
                evidence,
            })
        };
        self.emit(conn, platform, event).await
    }

    /// Emits it once only, although a customer who comes back enters another code.
    pub async fn emit_identified(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
    ) -> Result<()> {
        let (kind, since) = (EventType::AssuranceLevelReached, self.created_at);
        if self.has_emitted(conn, platform, kind, since).await? {
            return Ok(());
        }
        let level = AssuranceLevel::Identified;
        let event = |_, principal| Event::AssuranceLevelReached { principal, level };
        self.emit(conn, platform, event).await
    }

    /// The evidence is the result id that this merchant was promised: that of a shared clearance
    /// would tell when another merchant asked.
    pub async fn emit_decision(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        decision: ReportStatus,
    ) -> Result<()> {
        let evidence = format!("result:{}", self.promised_report_id.uuid());
        let kind = FactorType::Document;
        if decision != ReportStatus::Cleared {
            return self
                .emit_factor(conn, platform, Event::FactorFailed, kind, &evidence)
                .await;
        }
        self.emit_factor(conn, platform, Event::FactorAdded, kind, &evidence)
            .await?;
        let level = AssuranceLevel::HighAssurance;
        let event = |_, principal| Event::AssuranceLevelReached { principal, level };
        self.emit(conn, platform, event).await
    }

    /// The organisations that may now see a report of the customer. A merchant hears only of itself.
    pub async fn emit_grants(&self, conn: &mut PgConnection, platform: &Platform) -> Result<()> {
        let granted = sqlx::query_scalar!(
            "select distinct g.tenant_id from access_grants g join reports r on r.id = g.report_id
             where r.customer_id = $1 order by 1",
            self.customer.id.uuid()
        )
        .fetch_all(&mut *conn)
        .await?;
        let event = |workspace: TenantId, _| {
            let mut accounts = granted.clone();
            accounts.retain(|&id| workspace == platform.operator || id == workspace.uuid());
            Event::ScopeSet { accounts }
        };
        self.emit(conn, platform, event).await
    }

    pub async fn has_emitted(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        kind: EventType,
        since: DateTime<Utc>,
    ) -> Result<bool> {
        let found = sqlx::query_scalar!(
            "select id from identity_events
             where tenant_id = $1 and conversation_id = $2 and event_type = $3 and occurred_at >= $4 limit 1",
            platform.operator.uuid(),
            self.id.uuid(),
            kind.as_str(),
            since
        );
        Ok(found.fetch_optional(conn).await?.is_some())
    }
}
