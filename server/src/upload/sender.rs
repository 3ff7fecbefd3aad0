//! Who sends a form with files. It is known before the body is read, so that a stranger's files are never held.

use countersign::journeys::{customer, portal};
use countersign::kernel::ids::TenantId;
use countersign::verification::authentications;
use countersign::{Actor, Caller, Error, Platform, Result};

/// Whose share of the memory budget an upload counts against.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Sender {
    Member(TenantId, Actor),
    /// A customer, by the token of their link or session, and who asked them.
    Customer(TenantId, String),
    /// All those who may send no file. Their text is still read, so that the page can give it back.
    Strangers,
}

impl Sender {
    pub fn of_member(caller: &Caller) -> Result<Self> {
        let member = caller.member()?;
        Ok(Self::Member(member.tenant, member.actor))
    }

    /// For the page at `route`. `token` is that of its link, if it has one. The error says why it takes no file.
    pub async fn of_page(
        platform: &Platform,
        caller: &Caller,
        route: &str,
        token: &str,
    ) -> Result<Self> {
        let (tenant, token) = match route.split('/').nth(1) {
            Some("verify") => (
                customer::admit_upload(platform, caller, token).await?,
                token,
            ),
            Some("authenticate") => (authentications::admit_upload(platform, token).await?, token),
            Some("me") => {
                portal::admit_upload(platform, caller).await?;
                let session = caller.customer_token.as_deref();
                (platform.operator, session.ok_or(Error::Unauthenticated)?)
            }
            _ => return Self::of_member(caller),
        };
        Ok(Self::Customer(tenant, token.into()))
    }
}
