//! Every change of a stored request's status but the approval, which only the gate's `Pass` can make.

use chrono::{DateTime, Utc};
use sqlx::PgConnection;

use super::{Request, RequestStatus, RetractionCause};
use crate::verification::records::{Details, Index, outcome};
use crate::{Platform, Result};

impl Request {
    /// Records the customer's consent: from now on the merchant may see the report.
    pub async fn grant_access(
        &mut self,
        conn: &mut PgConnection,
        platform: &Platform,
    ) -> Result<()> {
        self.advance(conn, platform, RequestStatus::AwaitingClearance)
            .await?;
        sqlx::query!(
            "insert into access_grants (request_id, tenant_id, report_id, created_at) values ($1, $2, $3, $4)",
            self.id.uuid(),
            self.tenant.uuid(),
            self.report_id.uuid(),
            platform.now()
        )
        .execute(&mut *conn)
        .await?;
        self.emit_grants(conn, platform).await
    }

    /// Ends the merchant's access through this request, if it has any.
    pub async fn end_access(&self, conn: &mut PgConnection, platform: &Platform) -> Result<()> {
        let ended = sqlx::query!(
            "delete from access_grants where request_id = $1",
            self.id.uuid()
        );
        if ended.execute(&mut *conn).await?.rows_affected() > 0 {
            self.emit_grants(conn, platform).await?;
        }
        Ok(())
    }

    /// Answers that were given before the refusal are dropped.
    pub async fn refuse(&mut self, conn: &mut PgConnection, platform: &Platform) -> Result<()> {
        if self.details.answers.take().is_some() {
            self.save_details(conn).await?;
        }
        self.advance(conn, platform, RequestStatus::Denied).await
    }

    pub async fn withdraw(&mut self, conn: &mut PgConnection, platform: &Platform) -> Result<()> {
        self.advance(conn, platform, RequestStatus::Withdrawn).await
    }

    /// The customer takes back their consent. A request that still waited is withdrawn, and one that was
    /// withdrawn already stays so.
    pub async fn revoke(&mut self, conn: &mut PgConnection, platform: &Platform) -> Result<()> {
        sqlx::query!(
            "update requests set is_revoked = true where id = $1 and status <> 'withdrawn'",
            self.id.uuid()
        )
        .execute(&mut *conn)
        .await?;
        self.end_access(conn, platform).await?;
        match self.status.is_open() {
            true => self.withdraw(conn, platform).await,
            false => outcome::refresh(conn, platform, self.customer.id).await,
        }
    }

    /// For [`crate::verification::retraction`], which also tells the merchant.
    pub async fn retract(
        &mut self,
        conn: &mut PgConnection,
        platform: &Platform,
        cause: RetractionCause,
    ) -> Result<()> {
        sqlx::query!(
            "update requests set status = 'withdrawn', retraction_cause = $2 where id = $1",
            self.id.uuid(),
            cause.as_str()
        )
        .execute(&mut *conn)
        .await?;
        self.status = RequestStatus::Withdrawn;
        outcome::refresh(conn, platform, self.customer.id).await
    }

    pub async fn extend_to(
        &mut self,
        conn: &mut PgConnection,
        platform: &Platform,
        end: DateTime<Utc>,
    ) -> Result<()> {
        sqlx::query!(
            "update requests set expires_at = $2 where id = $1",
            self.id.uuid(),
            end
        )
        .execute(&mut *conn)
        .await?;
        self.expires_at = end;
        outcome::refresh(conn, platform, self.customer.id).await
    }

    /// Sets when a verified request lapses, whatever its document says.
    pub async fn lapse_at(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        end: DateTime<Utc>,
    ) -> Result<()> {
        sqlx::query!(
            "update requests set reverify_at = $2 where id = $1",
            self.id.uuid(),
            end
        )
        .execute(&mut *conn)
        .await?;
        outcome::refresh(conn, platform, self.customer.id).await
    }

    pub async fn rename(
        &mut self,
        conn: &mut PgConnection,
        platform: &Platform,
        name: &str,
    ) -> Result<()> {
        self.details.name = name.into();
        let Index { terms, sort_keys } = self.details.index(platform);
        sqlx::query!(
            "update requests set details = $2, search = array_to_tsvector($3), name_order = $4 where id = $1",
            self.id.uuid(),
            self.details.seal(&self.customer.key, self.id)?,
            &terms,
            sort_keys[0]
        )
        .execute(conn)
        .await?;
        Ok(())
    }

    async fn advance(
        &mut self,
        conn: &mut PgConnection,
        platform: &Platform,
        next: RequestStatus,
    ) -> Result<()> {
        if !self.status.may_become(next) {
            return Err(self.already());
        }
        sqlx::query!(
            "update requests set status = $2 where id = $1",
            self.id.uuid(),
            next.as_str()
        )
        .execute(&mut *conn)
        .await?;
        self.status = next;
        outcome::refresh(conn, platform, self.customer.id).await
    }
}
