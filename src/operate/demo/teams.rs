//! The demo's operator and merchants, with a login for each role.

use super::{
    Credentials, Login, TenantAccess,
    cast::{Merchant, email_of},
    token_of,
};
use crate::console::closing;
use crate::kernel::ids::TenantId;
use crate::platform::crypto::random_token;
use crate::tenancy::accounts::{self, NewApiKey, NewInvitation, NewTenant, Session, Setup};
use crate::{Caller, Error, Platform, Result, Role};

pub struct Teams {
    pub admin: Caller,
    pub reviewer: Caller,
    credit_union: Caller,
    car_hire: Caller,
    pub credentials: Credentials,
}

impl Teams {
    pub async fn create(platform: &Platform, setup_link: &str) -> Result<Self> {
        let name = "Nadine Castell";
        let login = new_login(name, Role::Admin);
        let setup = Setup {
            name: name.into(),
            email: login.email.clone(),
            password: login.password.as_str().into(),
        };
        let session =
            accounts::complete_setup(platform, &Caller::default(), token_of(setup_link), setup)
                .await?;
        let admin = signed_in(platform, session).await?;

        let mut team = TeamBuilder {
            platform,
            admin: &admin,
            tenant: platform.operator,
            logins: vec![login],
        };
        let reviewer = team.add("Owen Pinnock", Role::Operations).await?;
        team.add("Simone Radcliffe", Role::TrafficTickets).await?;
        team.add("Harold Quaye", Role::Auditor).await?;

        team.start_merchant("Harbour Light Credit Union").await?;
        let credit_union = team.add("Camille Verity", Role::MerchantAdmin).await?;
        team.add("Julian Marsh", Role::MerchantViewer).await?;
        let logins = std::mem::take(&mut team.logins);

        team.start_merchant("Blue Ridge Car Hire").await?;
        let car_hire = team.add("Rohan Devlin", Role::MerchantAdmin).await?;

        team.start_merchant("Old Wharf Lending").await?;
        closing::close_merchant(platform, &admin, team.tenant).await?;

        let credentials = Credentials {
            url: platform.settings.public_url.clone(),
            operator: full_access(platform, &admin).await?,
            merchants: vec![
                full_access(platform, &credit_union).await?,
                full_access(platform, &car_hire).await?,
            ],
            logins,
        };
        Ok(Self {
            admin,
            reviewer,
            credit_union,
            car_hire,
            credentials,
        })
    }

    pub fn merchant(&self, merchant: Merchant) -> &Caller {
        match merchant {
            Merchant::CreditUnion => &self.credit_union,
            Merchant::CarHire => &self.car_hire,
        }
    }
}

struct TeamBuilder<'a> {
    platform: &'a Platform,
    admin: &'a Caller,
    /// The tenant that the next user joins.
    tenant: TenantId,
    logins: Vec<Login>,
}

impl TeamBuilder<'_> {
    async fn start_merchant(&mut self, name: &str) -> Result<()> {
        let input = NewTenant { name: name.into() };
        let merchant = accounts::create_tenant(self.platform, self.admin, input).await?;
        self.tenant = merchant.id;
        Ok(())
    }

    async fn add(&mut self, name: &str, role: Role) -> Result<Caller> {
        let login = new_login(name, role);
        let input = NewInvitation {
            name: name.into(),
            email: login.email.clone(),
            roles: vec![role],
            tenant_id: Some(self.tenant),
        };
        let invitation = accounts::invite_user(self.platform, self.admin, input).await?;
        let (token, password) = (token_of(&invitation.link), login.password.as_str().into());
        let session =
            accounts::accept_invitation(self.platform, &Caller::default(), token, password).await?;
        self.logins.push(login);
        signed_in(self.platform, session).await
    }
}

fn new_login(name: &str, role: Role) -> Login {
    Login {
        role,
        email: email_of(name),
        password: random_token(),
    }
}

async fn signed_in(platform: &Platform, session: Session) -> Result<Caller> {
    let member = accounts::authenticate_session(platform, &session.token).await?;
    member.map(Caller::from).ok_or(Error::Unauthenticated)
}

/// A key with every privilege of its creator.
async fn full_access(platform: &Platform, creator: &Caller) -> Result<TenantAccess> {
    let member = creator.member()?;
    let input = NewApiKey {
        name: "Demo".into(),
        privileges: member.privileges.iter().copied().collect(),
    };
    let created = accounts::create_api_key(platform, creator, input).await?;
    let expiring = accounts::ApiKeyRequest {
        name: "Reporting".into(),
        privileges: vec![crate::Privilege::ListReports],
        expires_at: Some(platform.now() + chrono::TimeDelta::days(90)),
    };
    accounts::issue_api_key(platform, creator, expiring).await?;
    Ok(TenantAccess {
        tenant_id: member.tenant,
        api_key: created.secret,
    })
}
