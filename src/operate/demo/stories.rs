//! Plays one customer's part, and those of the merchant and the reviewer, as far as their fate.

use super::{
    cast::{Fate, Person, STRANGER, email_of},
    clock::Clock,
    pictures,
    teams::Teams,
    token_of, visitor,
};
use crate::journeys::customer::{self, Answer};
use crate::kernel::ids::{IdentityId, ReportId};
use crate::people::identities::{self, IdentityStatus, StatusChange};
use crate::platform::media::Side;
use crate::verification::records::{Corrections, RejectionCode, Verdict, request::Mode};
use crate::verification::reports::{self, Decision, MergeRequest, Overturning};
use crate::verification::requests::{
    self, Documents, Initiated, NewRequest, RequestedType, TrnRequirement,
};
use crate::{Caller, Platform, Result};

const PHONE_BROWSER: &str = "Mozilla/5.0 (Linux; Android 14) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/130.0.0.0 Mobile Safari/537.36";

/// `earlier` is the person's first report, if they have been here before.
pub async fn play(
    platform: &Platform,
    teams: &Teams,
    clock: &mut Clock<'_>,
    person: &Person,
    record: Option<IdentityId>,
    earlier: Option<ReportId>,
) -> Result<Initiated> {
    let (merchant, input) = (
        teams.merchant(person.merchant),
        request_for(platform, person, record),
    );
    let request = requests::initiate_request(platform, merchant, input).await?;
    let story = Story {
        platform,
        teams,
        person,
        request,
    };
    clock.wait_minutes(7);
    unfold(&story, clock, earlier).await?;
    Ok(story.request)
}

async fn unfold(story: &Story<'_>, clock: &mut Clock<'_>, earlier: Option<ReportId>) -> Result<()> {
    let (platform, person, report) = (story.platform, story.person, story.request.result_id);
    let (merchant, reviewer) = (story.teams.merchant(person.merchant), &story.teams.reviewer);
    let answer = match person.fate {
        Fate::Silent => return Ok(()),
        Fate::Withdrawn => {
            requests::withdraw_request(platform, merchant, story.request.request_id).await?;
            return Ok(());
        }
        Fate::InPerson => return story.submit_at_counter(merchant).await,
        Fate::Merged => {
            story.submit_at_counter(merchant).await?;
            let merge = MergeRequest {
                report_id: earlier.unwrap_or(report),
                face_matches: None,
                face_to_merge: Some(report),
                faces_to_delete: None,
            };
            reports::merge_reports(platform, reviewer, merge).await?;
            return Ok(());
        }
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
        Fate::Overturned => {
            story.decide(None).await?;
            clock.wait_minutes(45);
            let reason = "The passport office reports this number as stolen.".into();
            reports::overturn_report(platform, reviewer, report, Overturning { reason }).await
        }
        Fate::Rejected(code) => story.decide(Some(code)).await,
        Fate::Retries => {
            story.decide(Some(RejectionCode::Unreadable)).await?;
            clock.wait_minutes(20);
            customer::try_again(platform, &customer, story.token()).await?;
            story.submit(&customer).await
        }
        Fate::Opened => reports::view_report(platform, reviewer, report)
            .await
            .map(drop),
        Fate::Held => story.hold_customer().await,
        Fate::Deleted => reports::delete_report(platform, reviewer, report).await,
        _ => Ok(()),
    }
}

fn request_for(platform: &Platform, person: &Person, record: Option<IdentityId>) -> NewRequest {
    let in_person = matches!(person.fate, Fate::InPerson | Fate::Merged);
    let originator = match in_person {
        true => "Front desk",
        false => "Online application",
    };
    NewRequest {
        name: person.name.into(),
        email_address: Some(email_of(person.name)),
        verification_requests: vec![RequestedType::IDENTITY],
        reference_number: Some(format!("APP-{}", 2900 - person.hours_ago)),
        originator: Some(originator.into()),
        identity_id: record,
        trn: (platform.settings.is_in_jamaica()
            && matches!(person.fate, Fate::Retries | Fate::Held))
        .then(|| TrnRequirement::Stated(format!("900-555-{:03}", person.hours_ago))),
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
        let phone = Caller {
            user_agent: Some(PHONE_BROWSER.into()),
            ..Caller::default()
        };
        let (link, email) = (&self.request.verification_url, email_of(self.person.name));
        let session =
            visitor::prove_contact(self.platform, self.teams, &phone, link, email).await?;
        Ok(Caller {
            customer_token: Some(session),
            ..phone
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
        let (person, today) = (self.person, self.platform.today());
        // The rejection should be one that the pictures bear out.
        let face = if person.fate == Fate::Rejected(RejectionCode::FaceMismatch) {
            STRANGER
        } else {
            person.face
        };
        match side {
            Side::Selfie => {
                pictures::selfie(person, face, (person.hours_ago % 4) as f32 / 8.0, today)
            }
            _ => pictures::document(person, side, person.hours_ago as u64, today),
        }
    }

    async fn submit(&self, customer: &Caller) -> Result<()> {
        let (platform, document) = (self.platform, self.person.document);
        customer::choose_document(platform, customer, self.token(), document).await?;
        for &side in document.sides() {
            let picture = self.picture(side)?;
            customer::upload_picture(platform, customer, self.token(), side, picture).await?;
        }
        customer::submit_documents(platform, customer, self.token()).await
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
            status: rejection_code.map_or(Verdict::Cleared, |_| Verdict::Rejected),
            override_duplicate: Some(self.person.fate == Fate::Overridden),
            rejection_code,
            ..clearance(self.person, self.request.result_id, self.platform.today())
        };
        reports::decide_report(self.platform, &self.teams.reviewer, decision)
            .await
            .map(drop)
    }
}

/// A decision to clear the report, with the fields that a reviewer would type from the document.
pub fn clearance(person: &Person, report_id: ReportId, today: chrono::NaiveDate) -> Decision {
    let holder = pictures::holder(person, today);
    let corrections = Corrections {
        first_name: Some(holder.given_names),
        last_name: Some(holder.surname),
        date_of_birth: Some(holder.born.to_string()),
        id_number: Some(holder.number),
        country_of_issue: Some("Utopia".into()),
        issue_date: Some(holder.issued.to_string()),
        expiration_date: Some(holder.expires.to_string()),
        ..Corrections::default()
    };
    Decision {
        report_id,
        corrections,
        status: Verdict::Cleared,
        with_trn: None,
        override_duplicate: None,
        rejection_code: None,
        rejection_reason: None,
    }
}
