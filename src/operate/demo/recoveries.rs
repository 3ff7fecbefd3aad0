//! A customer who waits for a video call, and a recovery case of each kind.

use std::collections::HashMap;

use super::{
    cast::{Fate, PEOPLE, Person, STRANGER, email_of},
    pictures,
    teams::Teams,
    token_of, visitor,
};
use crate::journeys::customer::{self, Answer};
use crate::journeys::meetings::{self, NewMeeting};
use crate::journeys::recovery::{self, RecoveryRequest, SignInOutcome};
use crate::kernel::ids::ReportId;
use crate::platform::media::Side;
use crate::{Caller, Platform, Result};

/// `reports` are by their customers' names.
pub async fn play(
    platform: &Platform,
    teams: &Teams,
    reports: &HashMap<&str, ReportId>,
) -> Result<()> {
    for person in PEOPLE {
        let email = email_of(person.name);
        match person.hours_ago {
            410 => {
                let newcomer = Person {
                    name: "Lorna Keane",
                    number: "U2290417",
                    face: STRANGER,
                    fate: Fate::Waits,
                    ..*person
                };
                recover(platform, teams, &newcomer, email, None).await?;
            }
            190 => {
                let new_email = "renee.b@example.org".into();
                recover(platform, teams, person, new_email, Some(email)).await?;
            }
            26 => {
                // The first sign-in makes the old phone known.
                visitor::sign_in(platform, teams, &device("old"), person.name).await?;
                let outcome =
                    visitor::sign_in(platform, teams, &device("new"), person.name).await?;
                send_pictures(platform, person, &outcome.path, outcome.session).await?;
            }
            _ => {}
        }
    }
    let Some(&report) = reports.get("Kemar Thorne") else {
        return Ok(());
    };
    meetings::request_meeting(platform, &teams.reviewer, report, NewMeeting::default()).await?;
    let invitation = visitor::newest_message(platform, teams, email_of("Kemar Thorne")).await?;
    meetings::enter_room(platform, &Caller::default(), token_of(&invitation).into()).await?;
    Ok(())
}

fn device(name: &str) -> Caller {
    Caller {
        device_token: Some(format!("demo-{name}")),
        ..Caller::default()
    }
}

async fn recover(
    platform: &Platform,
    teams: &Teams,
    claimant: &Person,
    contact: String,
    old_contact: Option<String>,
) -> Result<()> {
    let request = RecoveryRequest {
        name: claimant.name.into(),
        contact: contact.clone(),
        old_contact,
    };
    let phone = device("new");
    let SignInOutcome { path, .. } = recovery::begin_recovery(platform, &phone, request).await?;
    let session = visitor::prove_contact(platform, teams, &phone, &path, contact).await?;
    send_pictures(platform, claimant, &path, Some(session)).await
}

async fn send_pictures(
    platform: &Platform,
    person: &Person,
    link: &str,
    session: Option<String>,
) -> Result<()> {
    let (token, today) = (|| token_of(link).to_owned(), platform.today());
    let caller = Caller {
        customer_token: session,
        ..device("new")
    };
    customer::answer_request(platform, &caller, token(), Answer::Consent).await?;
    customer::choose_document(platform, &caller, token(), person.document).await?;
    let front = pictures::document(person, Side::Front, 1, today)?;
    customer::upload_picture(platform, &caller, token(), Side::Front, front).await?;
    let selfie = pictures::selfie(person, person.face, -0.2, today)?;
    customer::upload_picture(platform, &caller, token(), Side::Selfie, selfie).await?;
    customer::submit_documents(platform, &caller, token()).await
}
