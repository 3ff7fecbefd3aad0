//! The writes that need the models.

use serde_json::{Value, json};

use crate::{
    analysis::{fetch, generate},
    app::eventually,
    audit::run::Run,
    scene::{ask, model_folder, report_path, request_path, token_of},
};

pub fn steps(run: &mut Run) {
    let merchant = run.app.merchant(0);
    let passport = generate(&merchant, "passport", "Sam Sample");
    let [front, selfie] =
        ["frontImageUrl", "selfieImageUrl"].map(|url| fetch(&run.app, &passport[url]));
    // Only a report that came in without the models can be analysed on request.
    let reports = [(); 2].map(|()| {
        let asked = ask(&merchant, json!({ "mode": "in-person" }));
        let (path, fields) = (
            request_path(&asked, "documents"),
            [("documentType", "passport")],
        );
        merchant
            .upload(&path, &fields, &[("front", &front), ("selfie", &selfie)])
            .expect(201);
        asked
    });
    run.app.finish_jobs();
    run.app.restart_with(&["--models", &model_folder()]);

    analyse_and_merge(run, &reports);
    authenticate(run, &front, &selfie);
}

fn analyse_and_merge(run: &Run, reports: &[Value; 2]) {
    let staff = run.app.operator();
    for asked in reports {
        run.write(&staff, "analyse_report", json!({ "id": asked["resultId"] }));
        eventually("it is analysed", || {
            let report = staff.get(&report_path(asked)).json(200);
            (report["analysis"]["pending"] == false).then_some(())
        });
    }
    let order =
        json!({ "reportId": reports[0]["resultId"], "faceMatches": [reports[1]["resultId"]] });
    run.write(&staff, "merge_reports", json!({ "order": order }));
}

/// The merchant sends the ID of the first authentication, and the customer that of the second.
fn authenticate(run: &Run, front: &[u8], selfie: &[u8]) {
    let (merchant, customer) = (run.app.merchant(0), run.app.anonymous());
    let request = ask(&merchant, json!({}))["requestId"].take();
    let input = json!({ "requestId": request, "requireLiveness": false });
    let [first, second] =
        [(); 2].map(|()| run.write(&merchant, "start_authentication", json!({ "input": input })));

    let input = json!({ "requestId": request, "resultId": first["resultId"], "file": front });
    run.write(
        &merchant,
        "submit_authentication_document",
        json!({ "input": input }),
    );

    let token = token_of(&second["authenticationUrl"]);
    run.write(
        &customer,
        "send_authentication_document",
        json!({ "token": token, "picture": front }),
    );
    run.write(
        &customer,
        "send_authentication_selfie",
        json!({ "token": token, "picture": selfie }),
    );
}
