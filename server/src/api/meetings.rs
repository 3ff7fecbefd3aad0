//! Video meetings.

use axum::extract::Request;
use countersign::Privilege::DecideReports;
use countersign::journeys::meetings::{
    AskedQuestion, ExternalIds, MeetingRow, MeetingStatus, MeetingView, NewMeeting,
};
use countersign::kernel::ids::ReportId;
use countersign::platform::listing::{FilterValue, ListQuery};
use countersign::{Error, Result};
use countersign_app::functions::meetings;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use utoipa::ToSchema;

use super::{
    IDENTITY, Section,
    endpoint::Endpoint,
    input::{Body, Input, PathId, path_parameters},
    openapi::Schemas,
    parameters::Parameters,
    reply::{Page, Success},
};
use crate::{
    refusal::envelope::{Envelope, Notification},
    upload,
};

pub fn section() -> Section {
    let one = |rest| format!("{IDENTITY}/meetings/{{id}}{rest}");
    let endpoints = [
        Endpoint::get(format!("{IDENTITY}/meetings"), "List meetings", list)
            .parameter::<u32>("page", "From 1.")
            .parameter::<Vec<MeetingStatus>>("status", "The default is `meeting`: one side or both have come in."),
        Endpoint::post(format!("{IDENTITY}/requests/{{requestId}}/request-meeting"), "Request a meeting", request)
            .notes("Here `requestId` is the report's id. A customer has one active meeting, and its link lasts 24 hours."),
        Endpoint::get(one(""), "Get a report's active meeting", active).notes("`id` is the report's. Empty if it has none."),
        Endpoint::get(one("/meeting-id"), "Get a meeting's external ids", external).notes("Empty for an unknown meeting."),
        Endpoint::get(one("/details"), "Get a meeting", view).notes("With its notes, stills and questions."),
        Endpoint::post(one("/join"), "Join a meeting", join).notes("For a Daily room, `roomUrl` has your token."),
        Endpoint::post(one("/close"), "Close a meeting", close),
        Endpoint::put(one("/notes"), "Save a meeting's notes", notes),
        Endpoint::post(one("/stills"), "Save a still", still),
        Endpoint::post(one("/questions"), "Draw a knowledge question", ask).notes("The same one until it is answered. A 429 once a cap is reached."),
        Endpoint::post(one("/answer"), "Answer the open question", answer).notes("A blank answer is a wrong one."),
    ];
    Section {
        title: "Meetings",
        endpoints: endpoints
            .map(|endpoint| endpoint.needs(DecideReports).refuses_with(Envelope::Notice))
            .into(),
    }
}

/// A meeting's `MTG-` code or its id.
struct MeetingName(String);

impl Input for MeetingName {
    async fn read(request: &mut Request) -> Result<Self> {
        Ok(Self(
            path_parameters(request).await?.pop().unwrap_or_default().1,
        ))
    }
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Notified {
    notification: Notification,
    #[serde(skip_serializing_if = "Option::is_none")]
    room_url: Option<String>,
}

fn notified(text: &str, room_url: Option<String>) -> Result<Notified> {
    Ok(Notified {
        notification: Notification::new("info", text),
        room_url,
    })
}

async fn list(parameters: Parameters) -> Result<Page<MeetingRow>> {
    let statuses = parameters.list("status", |_, word| Ok(word.to_owned()))?;
    let query = ListQuery {
        page: parameters.number("page", 1)?,
        filters: [("status".into(), FilterValue::Many(statuses))].into(),
        ..ListQuery::default()
    };
    Ok(meetings::list_meetings(query).await?.into())
}

async fn request(
    (PathId(report), Body(input)): (PathId<ReportId>, Body<NewMeeting>),
) -> Result<Notified> {
    meetings::request_meeting(report, input).await?;
    notified("Meeting request was sent.", None)
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct ActiveMeeting {
    #[serde(skip_serializing_if = "Option::is_none")]
    meeting_id: Option<String>,
}

async fn active(PathId(report): PathId<ReportId>) -> Result<ActiveMeeting> {
    let mut all = meetings::meetings_of_report(report).await?.into_iter();
    Ok(ActiveMeeting {
        meeting_id: all
            .find(|meeting| meeting.status.is_active())
            .map(|meeting| meeting.meeting_id),
    })
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct MeetingIds {
    #[serde(skip_serializing_if = "Option::is_none")]
    external_meeting_ids: Option<ExternalIds>,
    #[serde(skip_serializing_if = "Option::is_none")]
    customer_name: Option<String>,
}

async fn external(name: MeetingName) -> Result<MeetingIds> {
    let (external_meeting_ids, customer_name) = match view(name).await {
        Err(Error::NotFound(_)) => (None, None),
        found => Some(found?.summary)
            .map(|meeting| (meeting.external_meeting_ids, meeting.customer_name))
            .unzip(),
    };
    Ok(MeetingIds {
        external_meeting_ids,
        customer_name,
    })
}

async fn view(MeetingName(name): MeetingName) -> Result<MeetingView> {
    Ok(meetings::view_meeting(name).await?)
}

async fn join(MeetingName(name): MeetingName) -> Result<Notified> {
    notified(
        "Meeting was joined by agent.",
        meetings::join_meeting(name).await?,
    )
}

async fn close(MeetingName(name): MeetingName) -> Result<Notified> {
    meetings::close_meeting(name).await?;
    notified("Meeting was closed.", None)
}

#[derive(Deserialize, ToSchema)]
struct MeetingNotes {
    notes: String,
}

async fn notes(
    (MeetingName(name), Body(body)): (MeetingName, Body<MeetingNotes>),
) -> Result<Success> {
    Ok(meetings::save_notes(name, body.notes).await?.into())
}

struct Still(Vec<u8>);

impl Input for Still {
    async fn read(request: &mut Request) -> Result<Self> {
        let file = upload::read(std::mem::take(request))
            .await?
            .files?
            .remove("still");
        file.map(Self)
            .ok_or_else(|| Error::invalid("still", "Send a picture in the field `still`."))
    }

    fn describe(operation: &mut Value, _: &mut Schemas) {
        let schema = json!({ "type": "object", "required": ["still"], "properties": { "still": { "type": "string", "format": "binary" } } });
        operation["requestBody"] =
            json!({ "required": true, "content": { "multipart/form-data": { "schema": schema } } });
    }
}

async fn still((MeetingName(name), Still(picture)): (MeetingName, Still)) -> Result<Success> {
    Ok(meetings::save_still(name, picture).await?.into())
}

async fn ask(MeetingName(name): MeetingName) -> Result<AskedQuestion> {
    Ok(meetings::ask_question(name).await?)
}

#[derive(Deserialize, ToSchema)]
struct GivenAnswer {
    answer: String,
}

async fn answer(
    (MeetingName(name), Body(body)): (MeetingName, Body<GivenAnswer>),
) -> Result<AskedQuestion> {
    Ok(meetings::answer_question(name, body.answer).await?)
}
