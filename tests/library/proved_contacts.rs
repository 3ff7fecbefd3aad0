//! A badge shows no contact that its customer has not proved.

use countersign::Caller;
use countersign::journeys::badges::{self, BadgeSettings, ContactVisibility};
use countersign::journeys::customer::Answer;
use countersign::verification::requests::NewRequest;

use crate::{
    journey::{Journey, new_request},
    market::{Market, typed},
};

#[tokio::test]
async fn a_badge_shows_only_the_contacts_that_a_code_went_to() {
    let market = Market::open().await;
    let app = &market.app;
    let submitted = async |merchant, email_address: Option<&str>, phone: &str| {
        let request = NewRequest {
            email_address: email_address.map(Into::into),
            phone_number: Some(phone.into()),
            ..new_request("Ann Lee", "")
        };
        let journey = Journey::proven(app, merchant, request).await;
        journey.answer(Answer::Consent).await.unwrap();
        journey.send_passport().await;
        journey
    };
    let ann = submitted(&market.bank, Some("ann@example.com"), "876 555 0177").await;
    ann.clear_as(typed("Ann Lee")).await.unwrap();
    let own = market.signed_in(ann.customer_id().await).await;
    let settings = BadgeSettings {
        email: ContactVisibility::Full,
        phone: ContactVisibility::Full,
        ..BadgeSettings::default()
    };
    badges::set_badge(app, &own, Some(settings)).await.unwrap();
    let shown = async |caller: &Caller| {
        let badge = badges::view_public_report(app, caller, ann.case())
            .await
            .unwrap();
        [badge.email_addresses, badge.phone_numbers].concat()
    };
    assert_eq!(shown(&Caller::default()).await, ["ann@example.com"]);
    assert_eq!(
        badges::view_own_badge(app, &own).await.unwrap().previews[0].phone_numbers,
        [""; 0]
    );

    let by_phone = submitted(&market.shop, None, "876 555 0188").await;
    market.merge(ann.report, by_phone.report).await.unwrap();
    assert_eq!(
        shown(&Caller::default()).await,
        ["ann@example.com", "+18765550188"]
    );

    // Withdrawn, it tells each merchant no more than its own view of the report does.
    badges::set_badge(app, &own, None).await.unwrap();
    assert_eq!(
        shown(&market.bank).await,
        ["ann@example.com", "+18765550177"]
    );
    assert_eq!(shown(&market.shop).await, ["+18765550188"]);
}
