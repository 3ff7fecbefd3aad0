//! A sandbox stays one, and so does a live installation.

use countersign::operate::mode::{Mode, confirm_mode};

use crate::{TestPlatform, erasure::count, people::person};

#[tokio::test]
async fn the_mode_changes_only_when_the_operator_names_the_new_one() {
    let live = TestPlatform::start().await;
    let sandbox = live.beside_with(|settings| settings.sandbox = true).await;
    let refusal = async |app, to| confirm_mode(app, to).await.unwrap_err().to_string();
    confirm_mode(&live, None).await.unwrap();
    // It holds nobody yet.
    confirm_mode(&sandbox, None).await.unwrap();
    live.add(&live.merchant("Bank").await, person("Ann", "Lee"))
        .await;

    assert!(refusal(&live, None).await.contains("--convert-to live"));
    assert!(
        refusal(&live, Some(Mode::Sandbox))
            .await
            .contains("add --sandbox")
    );
    confirm_mode(&sandbox, None).await.unwrap();
    confirm_mode(&live, Some(Mode::Live)).await.unwrap();
    confirm_mode(&live, None).await.unwrap();

    assert!(
        refusal(&sandbox, None)
            .await
            .contains("--convert-to sandbox")
    );
    confirm_mode(&sandbox, Some(Mode::Sandbox)).await.unwrap();
    assert_eq!(
        count(
            &live,
            "audit_entries where action = 'installation.converted'"
        )
        .await,
        3
    );
}
