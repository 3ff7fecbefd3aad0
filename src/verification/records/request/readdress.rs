//! Passing an unanswered request to the customer behind a corrected contact.

use sqlx::PgConnection;

use super::{REQUEST_LINK, Request};
use crate::people::identities::Customer;
use crate::platform::crypto;
use crate::verification::records::{Details, Proof, Record};
use crate::{Platform, Result};

impl Request {
    /// Stores the request, whose contact the caller has changed, and its empty reports as `customer`'s, with a new link.
    /// Authentication links that went to the former contact expire.
    pub async fn readdress(
        &mut self,
        conn: &mut PgConnection,
        platform: &Platform,
        customer: Customer,
    ) -> Result<()> {
        // They may be a stranger's.
        (self.details.answers, self.details.language) = (None, None);
        let mut report = self.report(conn).await?;
        (report.customer, report.details) = (customer.clone(), self.details.empty_report());
        (self.customer, self.details.link_token) = (customer, crypto::random_token());
        sqlx::query!(
            "with report as (update reports set customer_id = $3 where id = $2),
                  links as (update authentications set expires_at = least(expires_at, $7) where request_id = $1 and status = 'waiting')
             update requests set customer_id = $3, details = $4, link_digest = $5, search = array_to_tsvector($6), reminded_of = null
             where id = $1",
            self.id.uuid(),
            report.id.uuid(),
            self.customer.id.uuid(),
            self.details.seal(&self.customer.key, self.id)?,
            platform.keyring.digest(REQUEST_LINK, &self.details.link_token),
            &self.details.index(platform).terms,
            platform.now()
        )
        .execute(&mut *conn)
        .await?;
        for standing in &self.proofs {
            let mut proof = Proof::peek(conn, platform, standing.id.into()).await?;
            proof.customer = self.customer.clone();
            proof.save(conn, platform).await?;
        }
        report.save(conn, platform).await
    }
}
