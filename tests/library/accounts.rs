//! Set-up, passwords, teams, API keys and the audit log.

mod keys;
mod lock_out;
mod passwords;
mod second_step;
mod teams;

use countersign::kernel::ids::{TenantId, UserId};
use countersign::tenancy::accounts::{self, NewInvitation, NewTenant, Session, Setup, SignIn};
use countersign::{Actor, Caller, Result, Role};

use crate::TestPlatform;

const EMAIL: &str = "imogen.quarrie@example.com";
pub const PASSWORD: &str = "mango ferry lantern";

fn token(link: &str) -> &str {
    link.rsplit('/').next().unwrap()
}

fn user_id(caller: &Caller) -> UserId {
    let Actor::User(id) = caller.member().unwrap().actor else {
        panic!("not a user")
    };
    id
}

fn first_administrator(email: &str) -> Setup {
    Setup {
        name: "Imogen Quarrie".into(),
        email: email.into(),
        password: PASSWORD.into(),
    }
}

pub fn invitation(email: &str, role: Role, tenant_id: Option<TenantId>) -> NewInvitation {
    NewInvitation {
        name: "Lennox Pryce".into(),
        email: email.into(),
        roles: vec![role],
        tenant_id,
    }
}

async fn caller_of(test: &TestPlatform, session: Session) -> Caller {
    let member = accounts::authenticate_session(test, &session.token)
        .await
        .unwrap();
    Caller {
        member,
        session_token: Some(session.token),
        ..Caller::default()
    }
}

async fn is_signed_in(test: &TestPlatform, caller: &Caller) -> bool {
    accounts::authenticate_session(test, caller.session_token.as_ref().unwrap())
        .await
        .unwrap()
        .is_some()
}

async fn sign_in(test: &TestPlatform, email: &str, password: &str) -> Result<Session> {
    accounts::sign_in(
        test,
        &Caller::default(),
        SignIn {
            email: email.into(),
            password: password.into(),
        },
    )
    .await
}

pub async fn administrator(test: &TestPlatform) -> Caller {
    let link = accounts::setup_link(test).await.unwrap().unwrap();
    let session = accounts::complete_setup(
        test,
        &Caller::default(),
        token(&link),
        first_administrator(EMAIL),
    )
    .await;
    caller_of(test, session.unwrap()).await
}

async fn set_up() -> (TestPlatform, Caller) {
    let test = TestPlatform::start().await;
    let admin = administrator(&test).await;
    (test, admin)
}

pub async fn join(test: &TestPlatform, inviter: &Caller, input: NewInvitation) -> Caller {
    let link = accounts::invite_user(test, inviter, input)
        .await
        .unwrap()
        .link;
    let session =
        accounts::accept_invitation(test, &Caller::default(), token(&link), PASSWORD.into()).await;
    caller_of(test, session.unwrap()).await
}

async fn new_merchant(test: &TestPlatform, admin: &Caller, name: &str) -> Caller {
    let tenant = accounts::create_tenant(test, admin, NewTenant { name: name.into() })
        .await
        .unwrap();
    join(
        test,
        admin,
        invitation(
            &format!("{name}@example.com"),
            Role::MerchantAdmin,
            Some(tenant.id),
        ),
    )
    .await
}

#[tokio::test]
async fn the_setup_link_makes_one_administrator() {
    let (test, visitor) = (TestPlatform::start().await, Caller::default());
    let link = accounts::setup_link(&test).await.unwrap().unwrap();
    assert_eq!(
        accounts::setup_link(&test).await.unwrap().as_ref(),
        Some(&link)
    );
    for wrong in ["", "zz", &token(&link)[..62]] {
        let refusal =
            accounts::complete_setup(&test, &visitor, wrong, first_administrator(EMAIL)).await;
        assert_eq!(refusal.unwrap_err().status(), 404);
    }

    let faulty = Setup {
        name: " ".into(),
        email: "nobody".into(),
        password: "short".into(),
    };
    let refusal = accounts::complete_setup(&test, &visitor, token(&link), faulty)
        .await
        .unwrap_err();
    assert_eq!(
        refusal
            .fields()
            .iter()
            .map(|f| f.field.as_str())
            .collect::<Vec<_>>(),
        ["name", "email", "password"]
    );

    let complete =
        |email| accounts::complete_setup(&test, &visitor, token(&link), first_administrator(email));
    let (one, other) = tokio::join!(complete(EMAIL), complete("rival@example.com"));
    assert_ne!(one.is_ok(), other.is_ok());
    assert_eq!(accounts::setup_link(&test).await.unwrap(), None);
}

#[tokio::test]
async fn no_name_address_or_token_is_stored_in_clear() {
    let (test, admin) = set_up().await;
    let invited = accounts::invite_user(
        &test,
        &admin,
        invitation("lennox@example.com", Role::Auditor, None),
    )
    .await;
    sign_in(&test, EMAIL, "not the password").await.unwrap_err();
    let stored: String = sqlx::query_scalar(
        "select concat((select json_agg(t) from users t), (select json_agg(t) from user_sessions t),
                       (select json_agg(t) from user_links t), (select json_agg(t) from throttles t),
                       (select json_agg(t) from audit_entries t))",
    )
    .fetch_one(&test.db)
    .await
    .unwrap();
    assert!(stored.contains("$argon2id$"));
    let link = invited.unwrap().link;
    for secret in [
        "Quarrie",
        "Pryce",
        "example.com",
        PASSWORD,
        token(&link),
        &admin.session_token.unwrap(),
    ] {
        assert!(
            !stored.contains(secret) && !stored.contains(&hex::encode(secret)),
            "{secret}"
        );
    }
}

#[tokio::test]
async fn a_page_that_renews_itself_does_not_keep_its_session_alive() {
    let (test, admin) = set_up().await;
    let peek = async || {
        accounts::peek_session(&test, admin.session_token.as_ref().unwrap())
            .await
            .unwrap()
    };
    test.advance_clock(chrono::TimeDelta::minutes(90));
    assert!(peek().await.is_some());
    test.advance_clock(chrono::TimeDelta::minutes(31));
    assert!(peek().await.is_none());
}
