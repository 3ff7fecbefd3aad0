//! Looking up and sending traffic tickets.

use axum::http::StatusCode;
use chrono::TimeDelta;
use countersign::journeys::portal;
use countersign::journeys::tickets::{self, TicketQuestion};
use countersign::operate::worker;
use countersign::people::identities;
use countersign::people::registers::Register;
use countersign::{Caller, ErrorCode, Role};
use serde_json::Value;

use crate::{
    TestPlatform, journey::Journey, receiver::Receiver, registers::import, smtp_server::SmtpServer,
    trn::driver,
};

const TICKETS: &str = "licence,ticket,status,fine,offence\n900000001,A,paid,3000,Parking\n900000001,B,unpaid,\"J$5,000.10\",<b>Speeding</b>\n900000001,C,warrant,0.2,\n900000009,D,unpaid,7,\n";

pub fn licence(number: &str) -> TicketQuestion {
    TicketQuestion {
        driver_licence_number: Some(number.into()),
        ..TicketQuestion::default()
    }
}

#[tokio::test]
async fn only_a_cleared_customer_is_found_and_every_look_up_is_audited() {
    let app = TestPlatform::start().await;
    let (bank, officer) = (app.merchant("Bank").await, app.staff(Role::TrafficTickets));
    let ann = driver(&app, &bank, "ann", "900000001").await;
    driver(&app, &bank, "bo", "900000002").await;
    let waiting = Journey::submitted(&app, &bank, "Cy", "cy@example.com").await;
    let find = async |question| tickets::find_tickets(&app, &officer, question).await;
    let report = |id| TicketQuestion {
        identity_verification_result_id: Some(id),
        ..TicketQuestion::default()
    };
    assert_eq!(
        find(licence("900000001")).await.unwrap_err().code(),
        Some(ErrorCode::NoRegister)
    );

    import(&app, Register::Tickets, TICKETS).await;
    for question in [licence("900-000-001"), report(ann.report)] {
        let printout = find(question).await.unwrap().printout;
        assert_eq!(
            (
                printout.tickets.len(),
                printout.total_outstanding_balance.to_string()
            ),
            (3, "J$5,000.30".into())
        );
    }
    assert!(
        !find(licence("900000002"))
            .await
            .unwrap()
            .printout
            .in_register
    );
    for question in [licence("900000009"), report(waiting.report)] {
        assert_eq!(find(question).await.unwrap_err().status(), 404);
    }
    let audited: i64 =
        sqlx::query_scalar("select count(*) from audit_entries where action = 'tickets.looked_up'")
            .fetch_one(&app.db)
            .await
            .unwrap();
    assert_eq!(audited, 6);
    for outsider in [bank, app.staff(Role::Operations)] {
        assert_eq!(
            tickets::find_tickets(&app, &outsider, licence("900000001"))
                .await
                .unwrap_err()
                .status(),
            403
        );
    }
}

#[tokio::test]
async fn the_link_in_an_sms_opens_for_a_day_and_its_number_signs_nobody_in() {
    let app = TestPlatform::start().await;
    let ann = driver(&app, &app.merchant("Bank").await, "ann", "900000001").await;
    import(&app, Register::Tickets, TICKETS).await;
    let question = TicketQuestion {
        phone_number: Some("876 555 0123".into()),
        ..licence("900000001")
    };
    let token = tickets::send_ticket_sms(&app, &app.staff(Role::TrafficTickets), question)
        .await
        .unwrap()
        .token
        .unwrap();
    portal::send_sign_in_code(&app, &Caller::default(), "876 555 0123".into())
        .await
        .unwrap();
    assert_eq!(
        ann.last_message().await,
        format!("View your traffic ticket printout: http://countersign.test/tickets/view/{token}")
    );
    let phones = identities::list_phones(
        &app,
        &app.staff(Role::Auditor),
        ann.audited().await.user_id,
        false,
    )
    .await
    .unwrap();
    assert_eq!(phones[0].phone.number, "+18765550123");

    let open =
        async |token: &str| tickets::view_printout(&app, &Caller::default(), token.into()).await;
    app.advance_clock(TimeDelta::hours(23));
    assert_eq!(open(&token).await.unwrap().unwrap().tickets.len(), 3);
    app.advance_clock(TimeDelta::hours(1));
    assert!(open(&token).await.unwrap().is_none());
    assert_eq!(open("guess").await.unwrap_err().status(), 404);
}

#[tokio::test]
async fn the_email_goes_as_text_and_as_html_in_which_the_register_stays_text() {
    let mut app = TestPlatform::start().await;
    driver(&app, &app.merchant("Bank").await, "ann", "900000001").await;
    import(&app, Register::Tickets, TICKETS).await;
    let (smtp, resend) = (
        SmtpServer::start().await,
        Receiver::start(|_| StatusCode::OK).await,
    );
    for by_smtp in [true, false] {
        let providers = &mut std::sync::Arc::make_mut(&mut app.platform.settings).providers;
        (providers.from_address, providers.smtp_url) = (
            Some("verify@example.com".into()),
            by_smtp.then(|| smtp.url.clone()),
        );
        (providers.resend_url, providers.resend_key) =
            (Some(resend.url.clone()), (!by_smtp).then(|| "key".into()));
        tickets::send_ticket_email(&app, &app.staff(Role::TrafficTickets), licence("900000001"))
            .await
            .unwrap();
        worker::drain(&app).await.unwrap();
    }
    let [mail] = smtp.accepted().try_into().unwrap();
    assert!(
        [
            "RCPT TO:<ann@example.com>",
            "multipart/alternative",
            "text/plain",
            "text/html"
        ]
        .iter()
        .all(|part| mail.contains(part)),
        "{mail}"
    );
    let sent: Value = serde_json::from_str(&resend.received()[0].body).unwrap();
    let html = sent["html"].as_str().unwrap();
    assert!(
        html.contains("J$5,000.30")
            && html.contains("&lt;b&gt;Speeding")
            && html.contains("Parking")
    );
    assert!(
        sent["text"]
            .as_str()
            .unwrap()
            .contains("Outstanding: J$5,000.30")
    );
}
