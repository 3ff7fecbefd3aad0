//! The stand-in for the customer: someone with a specimen who meets the request's flow.

use std::collections::BTreeMap;

use chrono::Months;
use serde_json::Value;

use super::Stage;
use crate::journeys::customer::{self, Agreement, Answer};
use crate::journeys::sessions::{self, Purpose};
use crate::platform::jobs::Job;
use crate::platform::media::Side;
use crate::verification::analysis::{self, ChallengeResponse};
use crate::verification::records::{
    DocumentType, Mode, Question, QuestionKind, ReportStatus, Request, RequestStatus,
};
use crate::verification::reports::AnalyseReport;
use crate::verification::requests::{self, Documents};
use crate::vision::{
    RgbImage,
    liveness::Turn,
    picture,
    specimen::{self, Holder},
};
use crate::{Caller, Error, Platform, Result};

/// One request always has the same holder.
pub(super) fn holder_for(platform: &Platform, request: &Request) -> (DocumentType, Holder) {
    let (flow, today) = (request.details.flow(), platform.today());
    let document = flow
        .documents()
        .first()
        .copied()
        .unwrap_or(DocumentType::Passport);
    let (high, low) = request.id.uuid().as_u64_pair();
    let mut holder =
        Holder::invent(document.into(), high ^ (low >> 16), today).named(&request.details.name);
    let least_age = flow.minimum_age.unwrap_or_default().unsigned_abs();
    holder.born = holder.born.min(today - Months::new(12 * least_age + 1));
    (document, holder)
}

struct Pictures {
    front: Vec<u8>,
    back: Option<Vec<u8>>,
    selfie: Vec<u8>,
    turns: Vec<Vec<u8>>,
}

async fn draw(document: DocumentType, holder: Holder, turns: Vec<Turn>) -> Result<Pictures> {
    let drawing = tokio::task::spawn_blocking(move || {
        let file = |pixels: RgbImage| picture::jpeg(&pixels, 90).map_err(Error::internal);
        let side = |side| file(specimen::document(document.into(), side, &holder));
        let turned = |&turn: &Turn| {
            file(specimen::selfie(
                &holder,
                if turn == Turn::Left { 1.0 } else { -1.0 },
            ))
        };
        let has_back = document.sides().contains(&Side::Back);
        Ok(Pictures {
            front: side(specimen::Side::Front)?,
            back: has_back.then(|| side(specimen::Side::Back)).transpose()?,
            selfie: file(specimen::selfie(&holder, 0.0))?,
            turns: turns.iter().map(turned).collect::<Result<_>>()?,
        })
    });
    drawing.await.map_err(Error::internal)?
}

fn answers_for(platform: &Platform, request: &Request) -> BTreeMap<String, Value> {
    let answer = |question: &Question| match question.kind {
        QuestionKind::Text => "Simulated".into(),
        QuestionKind::Choice => question.choices.first().map(|choice| choice.value()).into(),
        QuestionKind::Date => platform.today().to_string().into(),
        QuestionKind::YesNo => true.into(),
    };
    let questions = request.details.flow().questions.iter();
    questions
        .map(|question| (question.id.clone(), answer(question)))
        .collect()
}

impl Stage<'_> {
    /// As after a right code.
    pub(super) async fn customer(&self, request: &Request) -> Result<Caller> {
        let (conn, purpose) = (
            &mut *self.platform.db.acquire().await?,
            Purpose::Request(request.customer.id, request.id),
        );
        Ok(Caller {
            customer_token: Some(sessions::open_session(conn, self.platform, purpose).await?),
            ..Caller::default()
        })
    }

    pub(super) async fn refuse(&self) -> Result<()> {
        let (request, _) = self.load().await?;
        let (customer, token) = (self.customer(&request).await?, request.details.link_token);
        customer::answer_request(self.platform, &customer, token, Answer::Refuse).await
    }

    /// Answers the flow's questions and agrees, if that is still to do.
    pub(super) async fn consent(&self) -> Result<()> {
        let (platform, (request, _)) = (self.platform, self.load().await?);
        let answers = request
            .details
            .awaits_answers()
            .then(|| answers_for(platform, &request));
        match (request.mode, answers) {
            (Mode::InPerson, Some(answers)) => {
                requests::answer_in_person(platform, self.caller, self.id, answers).await
            }
            (Mode::Full, answers) if request.status == RequestStatus::Pending => {
                let (customer, token) =
                    (&self.customer(&request).await?, request.details.link_token);
                if let Some(answers) = answers {
                    customer::answer_questions(platform, customer, token.clone(), answers).await?;
                }
                let agreement = Agreement {
                    version: None,
                    biometrics: true,
                };
                customer::answer_with(platform, customer, token, Answer::Consent, agreement).await
            }
            _ => Ok(()),
        }
    }

    /// Takes every step that is left before the review of the ID.
    pub(super) async fn send_pictures(&self) -> Result<()> {
        let (platform, (request, report)) = (self.platform, self.load().await?);
        let (document, holder) = holder_for(platform, &request);
        let challenge = analysis::challenge_for(platform, request.id.uuid())
            .filter(|_| request.details.flow().live_selfie);
        let (challenge, turns) = challenge
            .map(|challenge| (challenge.token, challenge.turns))
            .unzip();
        let pictures = draw(document, holder, turns.unwrap_or_default()).await?;
        if request.mode == Mode::InPerson {
            return self.send_in_person(document, pictures).await;
        }

        let (customer, token) = (&self.customer(&request).await?, || {
            request.details.link_token.clone()
        });
        if report.status == ReportStatus::Rejected {
            customer::try_again(platform, customer, token()).await?;
        }
        customer::choose_document(platform, customer, token(), document).await?;
        for (side, picture) in [
            (Side::Front, Some(pictures.front)),
            (Side::Back, pictures.back),
        ] {
            if let Some(picture) = picture {
                customer::store_picture(platform, customer, token(), side, picture, None).await?;
            }
        }
        let response = challenge.map(|token| ChallengeResponse {
            token,
            frames: pictures.turns,
        });
        customer::store_picture(
            platform,
            customer,
            token(),
            Side::Selfie,
            pictures.selfie,
            response,
        )
        .await?;
        customer::submit_documents(platform, customer, token()).await?;
        self.open_report().await
    }

    async fn send_in_person(&self, document_type: DocumentType, pictures: Pictures) -> Result<()> {
        let documents = Documents {
            document_type,
            front: pictures.front,
            back: pictures.back,
            selfie: Some(pictures.selfie),
        };
        requests::submit_in_person(self.platform, self.caller, self.id, documents).await?;
        self.open_report().await
    }

    /// The gate must know of the head turns, so for a live selfie this does the job's work and does not wait for it.
    pub(super) async fn finish_analysis(&self) -> Result<()> {
        let (request, report) = self.load().await?;
        match request.details.flow().live_selfie {
            true => {
                AnalyseReport::of(&report, Some(request.tenant))
                    .run(self.platform)
                    .await
            }
            false => Ok(()),
        }
    }
}
