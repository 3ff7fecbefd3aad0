//! Drives a verification through the real operations.

use countersign::journeys::customer::{self, Answer, Step};
use countersign::journeys::specimens::pictures as specimen;
use countersign::kernel::ids::{ReportId, RequestId};
use countersign::platform::listing::ListQuery;
use countersign::platform::messaging;
use countersign::verification::records::{Corrections, DocumentType, Verdict};
use countersign::verification::reports::{self, Decided, Decision, ReportView};
use countersign::verification::requests::{self, NewRequest, RequestedType};
use countersign::{Caller, Error, Result, Role};

use crate::TestPlatform;

pub struct Journey<'a> {
    pub app: &'a TestPlatform,
    pub request: RequestId,
    pub report: ReportId,
    pub token: String,
    pub customer: Caller,
}

pub fn new_request(name: &str, email: &str) -> NewRequest {
    NewRequest {
        name: name.into(),
        email_address: Some(email.into()),
        verification_requests: vec![RequestedType::IDENTITY],
        ..NewRequest::default()
    }
}

pub fn picture() -> Vec<u8> {
    specimen::selfie("Test").unwrap()
}

pub fn query(json: serde_json::Value) -> ListQuery {
    serde_json::from_value(json).unwrap()
}

pub fn faulty_fields(error: Error) -> Vec<String> {
    error
        .fields()
        .iter()
        .map(|fault| fault.field.clone())
        .collect()
}

impl<'a> Journey<'a> {
    pub async fn start(app: &'a TestPlatform, merchant: &Caller, input: NewRequest) -> Self {
        let made = requests::initiate_request(app, merchant, input)
            .await
            .unwrap();
        let token = made.verification_url.rsplit('/').next().unwrap().into();
        Self {
            app,
            request: made.request_id,
            report: made.result_id,
            token,
            customer: Caller::default(),
        }
    }

    pub async fn proven(app: &'a TestPlatform, merchant: &Caller, input: NewRequest) -> Self {
        let mut journey = Self::start(app, merchant, input).await;
        let code = journey.send_code().await.unwrap();
        journey.customer.customer_token = Some(journey.check_code(&code).await.unwrap());
        journey
    }

    pub async fn submitted(
        app: &'a TestPlatform,
        merchant: &Caller,
        name: &str,
        email: &str,
    ) -> Self {
        let journey = Self::proven(app, merchant, new_request(name, email)).await;
        journey.answer(Answer::Consent).await.unwrap();
        journey.send_passport().await;
        journey
    }

    /// Returns the code, read from the outbox.
    pub async fn send_code(&self) -> Result<String> {
        customer::send_code(self.app, &self.customer, self.token.clone()).await?;
        Ok(self.last_message().await[..6].into())
    }

    pub async fn last_message(&self) -> String {
        let admin = self.app.staff(Role::Admin);
        let outbox = messaging::list_outbox(self.app, &admin, ListQuery::default());
        outbox.await.unwrap().records.remove(0).body.unwrap()
    }

    pub async fn check_code(&self, code: &str) -> Result<String> {
        customer::check_code(self.app, &self.customer, self.token.clone(), code.into()).await
    }

    pub async fn answer(&self, answer: Answer) -> Result<()> {
        customer::answer_request(self.app, &self.customer, self.token.clone(), answer).await
    }

    pub async fn step(&self) -> Step {
        customer::view_step(self.app, &self.customer, self.token.clone())
            .await
            .unwrap()
            .step
    }

    pub async fn send_passport(&self) {
        let (app, caller, token) = (self.app, &self.customer, || self.token.clone());
        customer::choose_document(app, caller, token(), DocumentType::Passport)
            .await
            .unwrap();
        for &side in DocumentType::Passport.sides() {
            customer::upload_picture(app, caller, token(), side, picture())
                .await
                .unwrap();
        }
        customer::submit_documents(app, caller, token())
            .await
            .unwrap();
    }

    pub fn decision(&self, status: Verdict, number: &str) -> Decision {
        Decision {
            report_id: self.report,
            corrections: Corrections {
                last_name: Some("Sukarno".into()),
                id_number: Some(number.into()),
                ..Default::default()
            },
            status,
            with_trn: None,
            override_duplicate: None,
            rejection_code: None,
            rejection_reason: None,
        }
    }

    pub async fn decide(&self, decision: Decision) -> Result<Decided> {
        reports::decide_report(self.app, &self.app.staff(Role::Operations), decision).await
    }

    pub async fn clear(&self, number: &str) -> Result<Decided> {
        self.decide(self.decision(Verdict::Cleared, number)).await
    }

    pub async fn view(&self, caller: &Caller) -> Result<ReportView> {
        reports::view_report(self.app, caller, self.report).await
    }

    /// The report as an auditor, whose view changes nothing, sees it.
    pub async fn audited(&self) -> ReportView {
        self.view(&self.app.staff(Role::Auditor)).await.unwrap()
    }

    /// The report's audit entries as `action: detail`, oldest first.
    pub async fn audit_trail(&self) -> Vec<String> {
        sqlx::query_scalar("select concat_ws(': ', action, detail) from audit_entries where subject_id = $1 order by created_at")
            .bind(self.report.uuid())
            .fetch_all(&self.app.db)
            .await
            .unwrap()
    }
}
