//! Tokens as Kinde, Entra, Keycloak, Okta and Google shape them, and who becomes the operator's.

use axum::{Json, http::StatusCode, response::IntoResponse};
use countersign::operate::doctor;
use countersign::platform::providers::{OpenId, OpenIdSettings};
use countersign::tenancy::accounts::{self, NewInvitation};
use countersign::{Member, Result, Role};
use serde_json::{Value, json};

use crate::sign_on::Scene;

/// What a provider gives for a code. The tokens get their issuer, audience and times here.
#[derive(Default)]
struct Issued {
    id_token: Value,
    /// Opaque if null.
    access_token: Value,
    user_info: UserInfo,
}

#[derive(Default)]
enum UserInfo {
    /// Just the subject.
    #[default]
    Plain,
    Signed(Value),
    Refused,
}

fn id_token(claims: Value) -> Issued {
    Issued {
        id_token: claims,
        ..Issued::default()
    }
}

impl Scene {
    /// `roles` maps the values of `roles_claim`.
    async fn of(roles_claim: &str, roles: &[(&str, Role)], finish: fn(OpenId) -> OpenId) -> Self {
        let adjust = |settings| OpenIdSettings {
            roles_claim: roles_claim.into(),
            roles: roles
                .iter()
                .map(|&(value, role)| (value.into(), role))
                .collect(),
            ..settings
        };
        let scene = Self::with(|settings| finish(OpenId::new(adjust(settings)).unwrap())).await;
        scene.publish("a");
        scene
    }

    async fn enter(&self, issued: Issued) -> Result<Member> {
        let for_audience = |audience: &str, mut claims: Value| {
            claims["aud"] = json!(audience);
            self.sign_as_given("a", claims)
        };
        let script = |nonce: &str| {
            let mut id_token = issued.id_token.clone();
            id_token["nonce"] = json!(nonce);
            let access_token = match issued.access_token {
                Value::Null => "opaque".into(),
                claims => for_audience("account", claims),
            };
            let tokens = json!({ "id_token": for_audience("console", id_token), "access_token": access_token });
            self.provider.reply_once(Json(tokens));
            self.provider.reply_once(match issued.user_info {
                UserInfo::Plain => Json(json!({ "sub": issued.id_token["sub"] })).into_response(),
                UserInfo::Signed(claims) => (
                    [("content-type", "application/jwt")],
                    for_audience("console", claims),
                )
                    .into_response(),
                UserInfo::Refused => StatusCode::FORBIDDEN.into_response(),
            });
        };
        let session = self.open_session(script).await?;
        Ok(accounts::authenticate_session(&self.test, &session.token)
            .await?
            .unwrap())
    }

    async fn bearer(&self, mut claims: Value) -> Result<Option<Member>> {
        claims["aud"] = json!(["api"]);
        accounts::authenticate_jwt(&self.test, &self.sign_as_given("a", claims)).await
    }

    async fn invite(&self, email: &str, role: Role, merchant: Option<&Member>) {
        let invitation = NewInvitation {
            name: "Invited".into(),
            email: email.into(),
            roles: vec![role],
            tenant_id: merchant.map(|merchant| merchant.tenant),
        };
        accounts::invite_user(&self.test, &self.test.staff(Role::Admin), invitation)
            .await
            .unwrap();
    }

    async fn users(&self) -> i64 {
        let users = sqlx::query_scalar("select count(*) from users");
        users.fetch_one(&self.test.db).await.unwrap()
    }
}

#[track_caller]
fn assert_refused(outcome: Result<Member>, words: &str) {
    let refusal = outcome.err().unwrap();
    assert!(
        refusal.status() == 403 && refusal.to_string().contains(words),
        "{refusal}"
    );
}

#[tokio::test]
async fn kinde_lists_roles_as_objects_and_its_machine_tokens_name_no_user() {
    let scene = Scene::of("roles", &[], |provider| provider).await;
    let roles = json!([{ "id": "0190a1", "key": "operations", "name": "admin" }]);
    let user = scene
        .enter(id_token(
            json!({ "sub": "kp_1f", "org_codes": ["org_1"], "roles": roles }),
        ))
        .await;
    assert_eq!(user.unwrap().roles, [Role::Operations]);

    let machine = |client: &str| json!({ "azp": client, "gty": ["client_credentials"], "scope": "auditor", "scp": [] });
    let mut actors = Vec::new();
    for client in ["d4d3", "d4d3", "e5e4"] {
        let member = scene.bearer(machine(client)).await.unwrap().unwrap();
        assert_eq!(member.roles, [Role::Auditor]);
        actors.push(member.actor);
    }
    assert!(actors[0] == actors[1] && actors[0] != actors[2]);
    assert!(
        scene
            .bearer(json!({ "scope": "auditor" }))
            .await
            .unwrap()
            .is_none()
    );
    // A user's scopes, which any client may ask for, give no role.
    let asking = scene
        .bearer(json!({ "sub": "kp_2e", "azp": "d4d3", "scp": ["admin"] }))
        .await;
    assert_eq!(asking.err().unwrap().status(), 403);
}

#[tokio::test]
async fn entra_links_by_its_own_word_on_the_address_and_is_one_user_in_every_application() {
    let scene = Scene::of("roles", &[], |provider| provider).await;
    scene.invite("ann@example.com", Role::Auditor, None).await;
    let token = |sub: &str, edov: bool| {
        json!({
            "sub": sub, "oid": "00aa", "tid": "9188", "ver": "2.0", "email": "ann@example.com", "xms_edov": edov, "roles": ["auditor"],
        })
    };
    assert_refused(
        scene.enter(id_token(token("for-console", false))).await,
        "not enough",
    );
    let ann = scene
        .enter(id_token(token("for-console", true)))
        .await
        .unwrap();
    let by_api = scene.bearer(token("for-api", true)).await.unwrap().unwrap();
    assert_eq!((by_api.actor, scene.users().await), (ann.actor, 1));

    // The first release knew its users by `sub` alone.
    let earlier = scene
        .enter(id_token(
            json!({ "sub": "bo-console", "roles": ["auditor"] }),
        ))
        .await
        .unwrap();
    let bo = |sub: &str| json!({ "sub": sub, "oid": "00bb", "tid": "9188", "roles": ["auditor"] });
    assert_eq!(
        scene.enter(id_token(bo("bo-console"))).await.unwrap().actor,
        earlier.actor
    );
    assert_eq!(
        scene.bearer(bo("bo-api")).await.unwrap().unwrap().actor,
        earlier.actor
    );
}

#[tokio::test]
async fn keycloak_has_the_roles_in_the_access_token_of_the_same_user() {
    let scene = Scene::of(
        "realm_access.roles",
        &[("kyc", Role::Operations)],
        |provider| provider,
    )
    .await;
    let issued = |sub: &str| Issued {
        access_token: json!({ "sub": sub, "typ": "Bearer", "azp": "console", "realm_access": { "roles": ["offline_access", "kyc"] } }),
        ..id_token(json!({ "sub": "f3a1", "typ": "ID", "azp": "console" }))
    };
    assert_refused(scene.enter(issued("another")).await, "no role");
    assert_eq!(
        scene.enter(issued("f3a1")).await.unwrap().roles,
        [Role::Operations]
    );
}

#[tokio::test]
async fn okta_without_its_groups_filter_is_named_by_doctor_and_its_access_token_is_the_same_user() {
    let scene = Scene::of("groups", &[("KYC Team", Role::Operations)], |provider| {
        provider
    })
    .await;
    assert_refused(
        scene
            .enter(id_token(json!({ "sub": "00u1", "amr": ["pwd"] })))
            .await,
        "“groups”",
    );
    let finding = async || {
        scene.publish("a");
        let findings = doctor::examine(&scene.test.settings, Ok(scene.test.database.clone())).await;
        findings
            .into_iter()
            .find(|finding| finding.subject == "Sign-on")
            .unwrap()
    };
    let said = finding().await.to_string();
    assert!(
        said.contains("no claim “groups”. It had")
            && said.contains("amr")
            && said.contains("--oidc-roles-claim"),
        "{said}"
    );

    let groups = json!(["Everyone", "KYC Team"]);
    let ann = scene
        .enter(id_token(json!({ "sub": "00u1", "groups": groups })))
        .await
        .unwrap();
    let by_api = scene
        .bearer(json!({ "sub": "ann@example.com", "uid": "00u1", "cid": "0oa7", "groups": groups }))
        .await;
    assert_eq!(by_api.unwrap().unwrap().actor, ann.actor);
    assert_eq!(finding().await.grade, doctor::Grade::Good);
}

#[tokio::test]
async fn google_sends_no_groups_so_the_invitation_gives_the_tenant_and_the_roles() {
    let scene = Scene::of("roles", &[], OpenId::for_invited_only).await;
    let bank = scene.test.merchant("Bank").await;
    let bank = bank.member().unwrap();
    let token = |verified: bool| {
        id_token(json!({
            "sub": "1098", "hd": "bank.example", "email": "ann@bank.example", "email_verified": verified, "roles": ["admin"],
        }))
    };
    assert_refused(scene.enter(token(true)).await, "Nobody has invited");
    scene
        .invite("ann@bank.example", Role::MerchantViewer, Some(bank))
        .await;
    assert_refused(scene.enter(token(false)).await, "not enough");
    for _ in 0..2 {
        let ann = scene.enter(token(true)).await.unwrap();
        assert_eq!(
            (ann.tenant, ann.roles),
            (bank.tenant, vec![Role::MerchantViewer])
        );
    }
}

#[tokio::test]
async fn a_missing_tenant_claim_makes_nobody_the_operators_where_tenants_come_from_claims() {
    const MISSING: &str = "“tenant_id” is missing";
    let admin = |sub: &str| json!({ "sub": sub, "roles": ["admin"] });
    let scene = Scene::of("roles", &[], |provider| provider).await;
    let bank = scene.test.merchant("Bank").await.member().unwrap().tenant;
    let withheld = Issued {
        user_info: UserInfo::Refused,
        ..id_token(admin("ann"))
    };
    assert_refused(scene.enter(withheld).await, MISSING);
    let both = || id_token(json!({ "sub": "bo", "roles": ["admin", "merchant-admin"] }));
    assert_refused(scene.enter(both()).await, MISSING);
    let ann = scene.enter(id_token(admin("ann"))).await.unwrap();
    assert!(ann.is_operator);

    let signed = UserInfo::Signed(json!({ "sub": "bo", "tenant_id": bank }));
    let bo = scene
        .enter(Issued {
            user_info: signed,
            ..both()
        })
        .await
        .unwrap();
    assert_eq!((bo.tenant, bo.roles), (bank, vec![Role::MerchantAdmin]));
    assert_refused(scene.enter(both()).await, "another organisation");
    assert_refused(scene.enter(id_token(admin("cy"))).await, MISSING);
    assert_eq!(scene.bearer(admin("cy")).await.err().unwrap().status(), 403);
    assert_eq!(
        scene.enter(id_token(admin("ann"))).await.unwrap().actor,
        ann.actor
    );
    let named = json!({ "sub": "cy", "roles": ["admin"], "tenant_id": "operator" });
    assert!(scene.enter(id_token(named)).await.unwrap().is_operator);

    let strict = Scene::of("roles", &[], OpenId::with_tenants_in_claims).await;
    assert_refused(strict.enter(id_token(admin("ann"))).await, MISSING);
    assert_eq!(strict.users().await, 0);
}
