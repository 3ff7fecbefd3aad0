//! An installation with named staff and one merchant, for the tests of reviewing.

use countersign::console::casework::{self, CaseFile};
use countersign::kernel::ids::{SubjectId, UserId};
use countersign::verification::cases::{self, NextCase, OpenCase};
use countersign::verification::policy::{self, ApprovalReason, Policy};
use countersign::{Actor, Caller, Role};
use serde_json::Value;

use crate::{
    TestPlatform, accounts,
    journey::{Journey, query},
};

pub struct Desk {
    pub app: TestPlatform,
    /// Imogen Quarrie.
    pub admin: Caller,
    /// Lennox Pryce, of operations.
    pub reviewer: Caller,
    pub bank: Caller,
}

pub fn user(caller: &Caller) -> UserId {
    let Actor::User(id) = caller.member().unwrap().actor else {
        panic!("not a user")
    };
    id
}

impl Journey<'_> {
    pub fn case(&self) -> SubjectId {
        self.report.uuid().into()
    }
}

impl Desk {
    pub async fn open() -> Self {
        Self::on(TestPlatform::start().await).await
    }

    pub async fn on(app: TestPlatform) -> Self {
        let admin = accounts::administrator(&app).await;
        let reviewer = accounts::join(
            &app,
            &admin,
            accounts::invitation("lennox@example.com", Role::Operations, None),
        )
        .await;
        Self {
            bank: app.merchant("Bank").await,
            app,
            admin,
            reviewer,
        }
    }

    pub async fn submitted(&self, name: &str) -> Journey<'_> {
        Journey::submitted(&self.app, &self.bank, name, &format!("{name}@example.com")).await
    }

    pub async fn queue(&self, filters: Value) -> Vec<OpenCase> {
        let all = query(serde_json::json!({ "filters": filters, "pageSize": 100 }));
        cases::list_queue(&self.app, &self.reviewer, all)
            .await
            .unwrap()
            .records
    }

    pub async fn next(&self, caller: &Caller) -> Option<SubjectId> {
        cases::next_case(&self.app, caller, NextCase::default())
            .await
            .unwrap()
            .map(|case| case.id)
    }

    pub async fn file(&self, id: SubjectId) -> CaseFile {
        casework::view_case_file(&self.app, &self.admin, id)
            .await
            .unwrap()
    }

    /// Oldest first, as `title by: note`.
    pub async fn story(&self, id: SubjectId) -> Vec<String> {
        let events = self.file(id).await.timeline.into_iter().rev();
        events
            .map(|event| {
                format!(
                    "{} by {}: {}",
                    event.title,
                    event.by,
                    event.note.unwrap_or_default()
                )
            })
            .collect()
    }

    pub async fn set_policy(&self, change: impl FnOnce(&mut Policy)) {
        let mut policy = policy::view_policy(&self.app, &self.admin)
            .await
            .unwrap()
            .policy;
        change(&mut policy);
        policy::change_policy(&self.app, &self.admin, policy)
            .await
            .unwrap();
    }

    pub async fn require_approval(&self) {
        self.set_policy(|policy| policy.second_approval = ApprovalReason::ALL.into())
            .await;
    }
}
