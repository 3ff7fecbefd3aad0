//! Changes that a higher layer must act on in the same transaction.
//!
//! Blocking a customer must retract their verifications, but `people` may not import `verification`. So it
//! announces a [`Change`], and `operate/startup.rs` says what follows from each.

use std::pin::Pin;

use sqlx::PgConnection;

use crate::kernel::ids::{IdentityId, ReportId, RequestId, TenantId};
use crate::{Actor, Platform, Result};

pub(crate) enum Change {
    /// A customer was denied, blocked or frozen.
    CustomerBarred {
        customer: IdentityId,
        by: Actor,
    },
    CustomerDeleted {
        customer: IdentityId,
        by: Actor,
    },
    /// A customer's hit on one merchant's own watchlist was confirmed.
    CustomerListed {
        customer: IdentityId,
        merchant: TenantId,
        by: Actor,
    },
    /// A hit or a status that may have blocked this identity's requests has ended.
    BlockEnded(IdentityId),
    /// One of a merchant's watchlists changed, or with `None` one of the operator's.
    WatchlistChanged(Option<TenantId>),
    /// A merchant corrected the contact of a request, which was the customer `former`'s until now.
    ContactCorrected {
        request: RequestId,
        former: IdentityId,
    },
    /// A request was opened, or its outcome changed, and something is to follow: see `outcome_changes`.
    OutcomeChanged(RequestId),
    /// The request of a company's proof, or one of the parties behind that company, has changed.
    CompanyAffected(ReportId),
    /// A proof has got its checks, or has joined the queue.
    ProofReady {
        proof: ReportId,
        attempt: i32,
    },
    ReportAnalysed {
        report: ReportId,
        attempt: i32,
    },
    ReportDeleted {
        report: ReportId,
        customer: IdentityId,
    },
}

pub(crate) type Listener = for<'a> fn(
    &'a mut PgConnection,
    &'a Platform,
    Change,
) -> Pin<Box<dyn Future<Output = Result<()>> + Send + 'a>>;
