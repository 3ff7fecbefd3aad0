//! Plays one customer's part, and those of the merchant and the reviewer, as far as their fate.

use chrono::TimeDelta;

use super::{
    cast::{Fate, Person, email_of},
    clock::Clock,
    outbox,
    teams::Teams,
    token_of,
};
use crate::{
    Caller, Platform, Result,
    customer::{self, Answer},
    identities::{self, IdentityStatus, StatusChange},
    ids::IdentityId,
    media::{Side, specimen},
    reports::{self, Corrections, Decision, RejectionCode, Verdict},
    requests::{self, Documents, Initiated, Mode, NewRequest, TrnWish, Wanted},
};

const PHONE_BROWSER: &str = "Mozilla/5.0 (Linux; Android 14) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/130.0.0.0 Mobile Safari/537.36";

pub async fn play(
    platform: &Platform,
    teams: &Teams,
    clock: &mut Clock<'_>,
    person: &Person,
    record: Option<IdentityId>,
) -> Result<()> {
    let merchant = teams.merchant(person.merchant);
    let request =
        requests::initiate_request(platform, merchant, request_for(person, record)).await?;
    let story = Story {
        platform,
        teams,
        person,
        request,
    };
    clock.wait_minutes(7);

    let answer = match person.fate {
        Fate::Silent => return Ok(()),
        Fate::Withdrawn => {
            return requests::withdraw_request(platform, merchant, story.request.request_id)
                .await
                .map(drop);
        }
        Fate::InPerson => return story.submit_at_counter(merchant).await,
        Fate::Refuses => Answer::Refuse,
        Fate::Shares => Answer::Share,
        _ => Answer::Consent,
    };
    let customer = story.prove_contact().await?;
    customer::answer_request(platform, &customer, story.token(), answer).await?;
    if matches!(person.fate, Fate::Refuses | Fate::Shares | Fate::Consents) {
        return Ok(());
    }
    clock.wait_minutes(4);
    story.submit(&customer).await?;
    clock.wait_minutes(15 + person.hours_ago % 40);

    match person.fate {
        Fate::Cleared | Fate::Lapses | Fate::Overridden => story.decide(None).await,
        Fate::Rejected(code) => story.decide(Some(code)).await,
        Fate::Retries => {
            story.decide(Some(RejectionCode::Unreadable)).await?;
            clock.wait_minutes(20);
            customer::try_again(platform, &customer, story.token()).await?;
            story.submit(&customer).await
        }
        Fate::Opened => reports::view_report(platform, &teams.reviewer, story.request.result_id)
            .await
            .map(drop),
        Fate::Held => story.hold_customer().await,
        Fate::Deleted => {
            reports::delete_report(platform, &teams.reviewer, story.request.result_id).await
        }
        _ => Ok(()),
    }
}

fn request_for(person: &Person, record: Option<IdentityId>) -> NewRequest {
    let in_person = person.fate == Fate::InPerson;
    NewRequest {
        name: person.name.into(),
        email_address: Some(email_of(person.name)),
        verification_requests: vec![Wanted::IDENTITY],
        reference_number: Some(format!("APP-{}", 2900 - person.hours_ago)),
        originator: Some(
            if in_person {
                "Front desk"
            } else {
                "Online application"
            }
            .into(),
        ),
        identity_id: record,
        trn: matches!(person.fate, Fate::Retries | Fate::Held)
            .then(|| TrnWish::Stated(format!("900-555-{:03}", person.hours_ago))),
        mode: in_person.then_some(Mode::InPerson),
        ..NewRequest::default()
    }
}

struct Story<'a> {
    platform: &'a Platform,
    teams: &'a Teams,
    person: &'a Person,
    request: Initiated,
}

impl Story<'_> {
    fn token(&self) -> String {
        token_of(&self.request.verification_url).into()
    }

    async fn prove_contact(&self) -> Result<Caller> {
        let visitor = Caller {
            user_agent: Some(PHONE_BROWSER.into()),
            ..Caller::default()
        };
        customer::send_code(self.platform, &visitor, self.token()).await?;
        let session = customer::check_code(
            self.platform,
            &visitor,
            self.token(),
            outbox::newest_code(self.platform, &self.teams.admin, email_of(self.person.name))
                .await?,
        )
        .await?;
        Ok(Caller {
            customer_token: Some(session),
            ..visitor
        })
    }

    async fn hold_customer(&self) -> Result<()> {
        let (platform, reviewer) = (self.platform, &self.teams.reviewer);
        let report = reports::view_report(platform, reviewer, self.request.result_id).await?;
        let change = StatusChange {
            next_status: IdentityStatus::InReview,
            comment: Some("The passport looks like one that was cleared for someone else.".into()),
            actor_id: None,
        };
        identities::change_status(platform, reviewer, report.user_id, change)
            .await
            .map(drop)
    }

    fn picture(&self, side: Side) -> Result<Vec<u8>> {
        let Person {
            name,
            document,
            number,
            ..
        } = *self.person;
        match side {
            // The rejection should be one that the pictures bear out.
            Side::Selfie if self.person.fate == Fate::Rejected(RejectionCode::FaceMismatch) => {
                specimen::selfie("Someone Else")
            }
            Side::Selfie => specimen::selfie(name),
            _ => specimen::document(document, side, name, number),
        }
    }

    async fn submit(&self, customer: &Caller) -> Result<()> {
        customer::choose_document(self.platform, customer, self.token(), self.person.document)
            .await?;
        for &side in self.person.document.sides() {
            customer::upload_picture(
                self.platform,
                customer,
                self.token(),
                side,
                self.picture(side)?,
            )
            .await?;
        }
        customer::submit_documents(self.platform, customer, self.token()).await
    }

    async fn submit_at_counter(&self, merchant: &Caller) -> Result<()> {
        let documents = Documents {
            document_type: self.person.document,
            front: self.picture(Side::Front)?,
            back: None,
            selfie: None,
        };
        requests::submit_in_person(self.platform, merchant, self.request.request_id, documents)
            .await
            .map(drop)
    }

    /// Clears the report, or rejects it for the reason given.
    async fn decide(&self, rejection_code: Option<RejectionCode>) -> Result<()> {
        let decision = Decision {
            report_id: self.request.result_id,
            corrections: self.typed_fields(),
            status: if rejection_code.is_some() {
                Verdict::Rejected
            } else {
                Verdict::Cleared
            },
            with_trn: None,
            override_duplicate: Some(self.person.fate == Fate::Overridden),
            rejection_code,
            rejection_reason: None,
        };
        reports::decide_report(self.platform, &self.teams.reviewer, decision)
            .await
            .map(drop)
    }

    fn typed_fields(&self) -> Corrections {
        let Person {
            name,
            number,
            hours_ago,
            fate,
            ..
        } = *self.person;
        let (first, last) = name.rsplit_once(' ').unwrap_or((name, ""));
        let in_days = |days| Some((self.platform.today() + TimeDelta::days(days)).to_string());
        let days_valid = if fate == Fate::Lapses {
            7
        } else {
            900 + hours_ago
        };
        Corrections {
            first_name: Some(first.into()),
            last_name: Some(last.into()),
            date_of_birth: in_days(-8000 - 31 * hours_ago),
            id_number: Some(number.into()),
            country_of_issue: Some("Utopia".into()),
            issue_date: in_days(days_valid - 3652),
            expiration_date: in_days(days_valid),
            ..Corrections::default()
        }
    }
}
