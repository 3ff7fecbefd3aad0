//! Imports of customers, and the switches for features.

use serde_json::json;

use crate::audit::run::Run;

pub fn steps(run: &mut Run) {
    let staff = run.app.operator();
    let file = b"name,email\nAnn Roe,ann.roe@example.com\n".to_vec();
    let id = run.write(
        &staff,
        "upload_customers",
        json!({ "name": "people.csv", "file": file, "options": {} }),
    )["id"]
        .take();
    run.app.finish_jobs();
    run.write(
        &staff,
        "map_customer_import",
        json!({ "id": id, "options": { "columns": { "fullName": "name" } } }),
    );
    run.app.finish_jobs();
    run.write(&staff, "start_customer_import", json!({ "id": id }));
    run.write(&staff, "discard_customer_import", json!({ "id": id }));
    run.write(
        &staff,
        "set_features",
        json!({ "switches": { "disabled": ["tickets"] } }),
    );
}
