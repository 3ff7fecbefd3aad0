//! A customer who waits for a video call, and a recovery case of each kind.

use std::collections::HashMap;

use super::{
    cast::{PEOPLE, Person, STRANGER, email_of},
    outbox, pictures,
    teams::Teams,
    token_of,
};
use crate::journeys::customer::{self, Answer};
use crate::journeys::meetings::{self, NewMeeting};
use crate::journeys::portal;
use crate::journeys::recovery::{self, RecoveryRequest, SignInOutcome};
use crate::kernel::ids::ReportId;
use crate::platform::listing::ListQuery;
use crate::platform::media::Side;
use crate::platform::messaging;
use crate::{Caller, Platform, Result};

/// `reports` are by their customers' names.
pub async fn play(
    platform: &Platform,
    teams: &Teams,
    reports: &HashMap<&str, ReportId>,
) -> Result<()> {
    for person in PEOPLE
        .iter()
        .filter(|person| matches!(person.hours_ago, 410 | 190 | 26))
    {
        let email = email_of(person.name);
        let newcomer = Person {
            name: "Lorna Keane",
            number: "U2290417",
            face: STRANGER,
            fate: super::cast::Fate::Waits,
            ..*person
        };
        let (claimant, contact, old_contact) = match person.hours_ago {
            190 => (person, "renee.b@example.org".to_owned(), Some(email)),
            410 => (&newcomer, email, None),
            _ => {
                on_a_new_phone(platform, teams, person).await?;
                continue;
            }
        };
        let visitor = device("new");
        let entrance = recovery::begin_recovery(
            platform,
            &visitor,
            RecoveryRequest {
                name: claimant.name.into(),
                contact: contact.clone(),
                old_contact,
            },
        )
        .await?;
        let token = || token_of(&entrance.path).to_owned();
        customer::send_code(platform, &visitor, token()).await?;
        let code = outbox::newest_code(platform, &teams.admin, contact).await?;
        let session = Some(customer::check_code(platform, &visitor, token(), code).await?);
        send_pictures(
            platform,
            claimant,
            SignInOutcome {
                session,
                ..entrance
            },
        )
        .await?;
    }
    let Some(&report) = reports.get("Kemar Thorne") else {
        return Ok(());
    };
    meetings::request_meeting(platform, &teams.reviewer, report, NewMeeting::default()).await?;
    let newest = messaging::list_outbox(
        platform,
        &teams.admin,
        ListQuery {
            keywords: Some(email_of("Kemar Thorne")),
            ..ListQuery::default()
        },
    )
    .await?;
    let invitation = newest
        .records
        .into_iter()
        .next()
        .and_then(|message| message.body)
        .unwrap_or_default();
    meetings::enter_room(platform, &Caller::default(), token_of(&invitation).into())
        .await
        .map(drop)
}

fn device(name: &str) -> Caller {
    Caller {
        device_token: Some(format!("demo-{name}")),
        ..Caller::default()
    }
}

/// The first sign-in makes the old phone known.
async fn on_a_new_phone(platform: &Platform, teams: &Teams, person: &Person) -> Result<()> {
    let sign_in = async |visitor: Caller| {
        portal::send_sign_in_code(platform, &visitor, email_of(person.name)).await?;
        let code = outbox::newest_code(platform, &teams.admin, email_of(person.name)).await?;
        portal::check_sign_in_code(platform, &visitor, email_of(person.name), code).await
    };
    sign_in(device("old")).await?;
    send_pictures(platform, person, sign_in(device("new")).await?).await
}

async fn send_pictures(
    platform: &Platform,
    person: &Person,
    entrance: SignInOutcome,
) -> Result<()> {
    let (token, today) = (|| token_of(&entrance.path).to_owned(), platform.today());
    let caller = Caller {
        customer_token: entrance.session.clone(),
        ..device("new")
    };
    customer::answer_request(platform, &caller, token(), Answer::Consent).await?;
    customer::choose_document(platform, &caller, token(), person.document).await?;
    customer::upload_picture(
        platform,
        &caller,
        token(),
        Side::Front,
        pictures::document(person, Side::Front, 1, today)?,
    )
    .await?;
    customer::upload_picture(
        platform,
        &caller,
        token(),
        Side::Selfie,
        pictures::selfie(person, person.face, -0.2, today)?,
    )
    .await?;
    customer::submit_documents(platform, &caller, token()).await
}
