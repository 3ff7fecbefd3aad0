//! The review policy, the rejection reasons and the rules.

use serde_json::json;

use crate::audit::run::Run;

pub fn steps(run: &mut Run) {
    let staff = run.app.operator();
    let change =
        json!({ "serviceMinutes": 60, "claimMinutes": 15, "mostTries": 5, "secondApproval": [] });
    run.write(&staff, "change_policy", json!({ "change": change }));
    let tenant = &run.app.credentials()["merchants"][0]["tenantId"];
    run.write(
        &staff,
        "set_service_level",
        json!({ "tenant": tenant, "minutes": 30 }),
    );
    run.write(
        &staff,
        "change_reason",
        json!({ "code": "other", "change": { "sequel": "final" } }),
    );

    let translation = json!({ "language": "es", "wording": "No pudimos verificarle." });
    run.write(
        &staff,
        "translate_reason",
        json!({ "code": "other", "translation": translation }),
    );

    let rule = json!({ "name": "Seen twice", "effect": "escalate", "conditions": ["seenBefore"] });
    let created = run.write(&staff, "create_rule", json!({ "rule": rule }));
    // The server function answers with the bare id.
    let id = created.get("id").unwrap_or(&created);
    run.write(&staff, "change_rule", json!({ "id": id, "rule": rule }));
    run.write(&staff, "switch_rule:on", json!({ "id": id, "is_on": true }));
    run.write(
        &staff,
        "switch_rule:off",
        json!({ "id": id, "is_on": false }),
    );
    run.write(&staff, "delete_rule", json!({ "id": id }));
}
