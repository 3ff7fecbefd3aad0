//! An installation with two merchants whose webhooks arrive, for the tests of what "verified" means.

use axum::http::StatusCode;
use countersign::journeys::customer::Answer;
use countersign::journeys::portal;
use countersign::kernel::error::ConcernKind;
use countersign::kernel::ids::{IdentityId, ReportId};
use countersign::operate::worker;
use countersign::people::screening::{self, Hit, HitDecision, HitVerdict};
use countersign::platform::webhooks::{self, Subscription, WebhookTopic};
use countersign::verification::records::{self, Corrections, RequestOutcome, Verdict};
use countersign::verification::reports::{self, Decided, Decision, MergeRequest, Merged};
use countersign::verification::requests::{self, NewRequest, RequestRow};
use countersign::{Caller, Error, Result, Role};
use serde_json::Value;

use crate::{
    TestPlatform,
    journey::{Journey, new_request},
    receiver::Receiver,
};

/// The purpose under which a customer's session token is digested.
pub const SESSION: &str = "customer_sessions";

pub struct Market {
    pub app: TestPlatform,
    pub bank: Caller,
    pub shop: Caller,
    pub staff: Caller,
    receiver: Receiver,
}

pub fn email_of(name: &str) -> String {
    format!("{}@example.com", name.to_lowercase().replace(' ', "."))
}

/// The name as a reviewer types it, with a number of its own.
pub fn typed(name: &str) -> Corrections {
    let (first, last) = name.split_once(' ').unwrap();
    Corrections {
        first_name: Some(first.into()),
        last_name: Some(last.into()),
        id_number: Some(name.to_uppercase()),
        ..Corrections::default()
    }
}

pub fn decision(report_id: ReportId, status: Verdict, corrections: Corrections) -> Decision {
    Decision {
        report_id,
        corrections,
        status,
        with_trn: None,
        override_duplicate: None,
        rejection_code: None,
        rejection_reason: None,
    }
}

/// The kinds of concern that block, of a decision that must have been blocked.
#[track_caller]
pub fn blocks<T: std::fmt::Debug>(refused: Result<T>) -> Vec<ConcernKind> {
    let error: Error = refused.unwrap_err();
    assert_eq!(
        (error.status(), error.code()),
        (409, Some(countersign::ErrorCode::Blocked)),
        "{error}"
    );
    let blocking = error
        .stop()
        .unwrap()
        .concerns
        .iter()
        .filter(|concern| concern.blocks);
    blocking
        .inspect(|concern| assert!(concern.remedy.is_some()))
        .map(|concern| concern.kind)
        .collect()
}

impl Market {
    pub async fn open() -> Self {
        Self::on(TestPlatform::calling_loopback().await).await
    }

    pub async fn on(app: TestPlatform) -> Self {
        Self::hearing(app, None).await
    }

    pub async fn hearing(app: TestPlatform, topics: Option<Vec<WebhookTopic>>) -> Self {
        let receiver = Receiver::start(|_| StatusCode::OK).await;
        let (bank, shop) = (app.merchant("Bank").await, app.merchant("Shop").await);
        for merchant in [&bank, &shop] {
            let url = format!(
                "{}/{}",
                receiver.url,
                merchant.member().unwrap().tenant_name
            );
            webhooks::subscribe(
                &app,
                merchant,
                Subscription {
                    url,
                    topics: topics.clone(),
                },
            )
            .await
            .unwrap();
        }
        Self {
            staff: app.staff(Role::Operations),
            app,
            bank,
            shop,
            receiver,
        }
    }

    /// Has entered their code, at the address of `name`.
    pub async fn asked(&self, merchant: &Caller, name: &str) -> Journey<'_> {
        let request = NewRequest {
            reference_number: Some(name.into()),
            ..new_request(name, &email_of(name))
        };
        Journey::proven(&self.app, merchant, request).await
    }

    pub async fn submitted(&self, merchant: &Caller, name: &str) -> Journey<'_> {
        let journey = self.asked(merchant, name).await;
        journey.answer(Answer::Consent).await.unwrap();
        journey.send_passport().await;
        journey
    }

    pub async fn verified(&self, merchant: &Caller, name: &str) -> Journey<'_> {
        let journey = self.submitted(merchant, name).await;
        journey.clear_as(typed(name)).await.unwrap();
        assert_eq!(journey.outcome().await, RequestOutcome::Verified);
        journey
    }

    pub async fn shared(&self, merchant: &Caller, name: &str) -> Journey<'_> {
        let journey = self.asked(merchant, name).await;
        journey.answer(Answer::Share).await.unwrap();
        journey
    }

    /// Every webhook that the merchant has had, oldest first.
    pub async fn told(&self, merchant: &Caller) -> Vec<Value> {
        worker::drain(&self.app).await.unwrap();
        let path = format!("/{}", merchant.member().unwrap().tenant_name);
        let calls = self
            .receiver
            .received()
            .into_iter()
            .filter(|call| call.path == path);
        let mut bodies: Vec<Value> = calls
            .map(|call| serde_json::from_str(&call.body).unwrap())
            .collect();
        bodies.sort_by_key(|body| {
            body["occurredAt"]
                .as_str()
                .unwrap()
                .parse::<chrono::DateTime<chrono::Utc>>()
                .unwrap()
        });
        bodies
    }

    /// The same as `event outcome cause`.
    pub async fn news(&self, merchant: &Caller) -> Vec<String> {
        let line = |body: &Value| {
            let words = ["event", "outcome", "retractionCause"].map(|field| body[field].as_str());
            Vec::from_iter(words.into_iter().flatten()).join(" ")
        };
        self.told(merchant).await.iter().map(line).collect()
    }

    pub async fn hits(&self, customer: IdentityId) -> Vec<Hit> {
        screening::list_identity_hits(&self.app, &self.staff, customer)
            .await
            .unwrap()
    }

    pub async fn settle(&self, hit: &Hit, status: HitVerdict) {
        let decision = HitDecision {
            status,
            comment: Some("Compared.".into()),
        };
        screening::decide_hit(&self.app, &self.staff, hit.hit_id, decision)
            .await
            .unwrap();
    }

    pub async fn merge(&self, primary: ReportId, other: ReportId) -> Result<Merged> {
        let order = MergeRequest {
            report_id: primary,
            face_matches: None,
            face_to_merge: Some(other),
            faces_to_delete: None,
        };
        reports::merge_reports(&self.app, &self.staff, order).await
    }

    /// A customer on their own page. It spares the code, of which a contact gets only so many a day.
    pub async fn signed_in(&self, customer: IdentityId) -> Caller {
        let token = rand::random::<u128>().to_string();
        sqlx::query("insert into customer_sessions (digest, customer_id, expires_at) values ($1, $2, '2999-01-01')")
            .bind(self.app.keyring.digest(SESSION, &token))
            .bind(customer.uuid())
            .execute(&self.app.db)
            .await
            .unwrap();
        Caller {
            customer_token: Some(token),
            ..Caller::default()
        }
    }

    /// Whom the customer's own page lists as having access.
    pub async fn with_access(&self, customer: &Caller) -> Vec<String> {
        let overview = portal::view_overview(&self.app, customer).await.unwrap();
        overview
            .grants
            .into_iter()
            .map(|grant| grant.merchant)
            .collect()
    }
}

impl Journey<'_> {
    pub async fn row(&self) -> RequestRow {
        let auditor = self.app.staff(Role::Auditor);
        requests::view_request(self.app, &auditor, self.request)
            .await
            .unwrap()
            .summary
    }

    pub async fn outcome(&self) -> RequestOutcome {
        self.row().await.outcome
    }

    pub async fn customer_id(&self) -> IdentityId {
        self.row().await.user_id
    }

    pub async fn clear_as(&self, corrections: Corrections) -> Result<Decided> {
        self.decide(decision(self.report, Verdict::Cleared, corrections))
            .await
    }

    pub async fn reject_for(&self, code: records::RejectionCode) -> Result<Decided> {
        let rejection = decision(self.report, Verdict::Rejected, Corrections::default());
        self.decide(Decision {
            rejection_code: Some(code),
            ..rejection
        })
        .await
    }

    pub async fn internal(&self) -> reports::StaffFindings {
        self.audited().await.internal.unwrap()
    }

    pub async fn concerns(&self) -> Vec<ConcernKind> {
        let concerns = self.internal().await.assessment.concerns;
        concerns.iter().map(|concern| concern.kind).collect()
    }

    /// The verdict and the evidence of one check.
    pub async fn check(
        &self,
        name: countersign::vision::CheckName,
    ) -> (countersign::vision::Verdict, String) {
        let checks = self.internal().await.analysis.checks;
        let check = checks.into_iter().find(|check| check.name == name).unwrap();
        (check.status, check.evidence)
    }
}
