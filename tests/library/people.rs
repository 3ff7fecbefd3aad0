//! Makes identities and watchlists through the real operations.

use countersign::console::identity_page;
use countersign::kernel::ids::IdentityId;
use countersign::operate::worker;
use countersign::people::identities::{
    self, IdentityReceipt, IdentityStatus, IdentityType, NewIdentity, StatusChange,
};
use countersign::people::onboarding;
use countersign::people::screening::lists::{self, ListFile, Upload};
use countersign::{Caller, Result, Role};

use crate::TestPlatform;

pub fn person(first: &str, last: &str) -> NewIdentity {
    NewIdentity {
        kind: IdentityType::Individual,
        email: format!("p{}@example.com", rand::random::<u64>()),
        first_name: Some(first.into()),
        middle_name: None,
        last_name: Some(last.into()),
        date_of_birth: None,
        metadata: None,
        profile: None,
    }
}

pub fn with_key(caller: &Caller, key: &str) -> Caller {
    Caller {
        idempotency_key: Some(key.into()),
        ..caller.clone()
    }
}

impl TestPlatform {
    pub async fn add(&self, caller: &Caller, person: NewIdentity) -> IdentityReceipt {
        onboarding::create_identity(self, caller, person)
            .await
            .unwrap()
    }

    /// Replaces the caller's list, and lets the rescreening run. A row is `id,name,birth date,notes`.
    pub async fn list_for(&self, caller: &Caller, rows: &[&str]) {
        let text = format!(
            "id,full_name,date_of_birth,notes\n0,Zebulon Quaxley,,\n{}\n",
            rows.join("\n")
        );
        self.import(
            caller,
            vec![ListFile {
                name: "internal.csv".into(),
                bytes: text.into(),
            }],
        )
        .await;
    }

    pub async fn list(&self, rows: &[&str]) {
        self.list_for(&self.staff(Role::Admin), rows).await;
    }

    pub async fn import(&self, caller: &Caller, files: Vec<ListFile>) {
        let upload = Upload {
            files,
            allow_shrink: true,
            ..Upload::default()
        };
        lists::import_watchlists(self, caller, upload)
            .await
            .unwrap();
        worker::drain(self).await.unwrap();
    }

    pub async fn status(&self, id: IdentityId) -> IdentityStatus {
        let auditor = self.staff(Role::Auditor);
        identity_page::view_identity(self, &auditor, id)
            .await
            .unwrap()
            .summary
            .status
    }

    /// The statuses that the identity has been given, oldest first.
    pub async fn statuses(&self, id: IdentityId) -> Vec<IdentityStatus> {
        let auditor = self.staff(Role::Auditor);
        let history = identities::list_status_history(self, &auditor, id, None)
            .await
            .unwrap();
        history.iter().rev().map(|entry| entry.to_status).collect()
    }

    pub async fn set_status(&self, id: IdentityId, next_status: IdentityStatus) -> Result<()> {
        let change = StatusChange {
            next_status,
            comment: None,
            actor_id: None,
        };
        let staff = self.staff(Role::Operations);
        identities::change_status(self, &staff, id, change)
            .await
            .map(drop)
    }
}
