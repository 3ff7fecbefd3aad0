//! A workspace's identity events.

use countersign::Privilege::{ManageRetention, ReadEvents, WriteEvents};
use countersign::Result;
use countersign::kernel::ids::TenantId;
use countersign::people::events::{
    EventType, Feed, FeedQuery, IdentityEvent, NewEvent, NewRetention, Retention,
};
use countersign_app::functions::events;

use super::{
    Section,
    endpoint::Endpoint,
    input::{Body, PathId},
    parameters::Parameters,
};

const PATH: &str = "/api/workspaces/{workspace_id}/identity-events";

type Workspace = PathId<TenantId>;

pub fn section() -> Section {
    let retention = format!("{PATH}/retention");
    let endpoints = vec![
        Endpoint::get(PATH, "List identity events", list)
            .notes(
                "Newest first. The workspace is your tenant. For the next page, pass the last \
                 event's `occurredAt` as `before`; an empty page is the end.",
            )
            .parameter::<String>("from", "The earliest time or date, included.")
            .parameter::<String>("to", "The latest time or date, included.")
            .parameter::<Vec<String>>("type", &types())
            .parameter::<String>("contact", "Only the events about this identity.")
            .parameter::<String>(
                "conversation",
                "Only the events of this attempt or request.",
            )
            .parameter::<String>("before", "Only the events before this time.")
            .parameter::<u16>("limit", "From 1 to 500; 100 unless given.")
            .needs(ReadEvents),
        Endpoint::post(PATH, "Record an identity event", report)
            .notes(
                "For an outside channel, such as a call centre. Each type has required fields, \
                 and a refusal names those that are missing. The event changes nothing else.",
            )
            .idempotent()
            .creates()
            .needs(WriteEvents),
        Endpoint::get(&retention, "Read the retention of events", view_retention)
            .parameter::<u16>(
                "months",
                "Tells what this period would delete, without setting it.",
            )
            .needs(ReadEvents),
        Endpoint::put(&retention, "Set the retention of events", set_retention)
            .notes("The next daily sweep deletes `eventsDue` events, which cannot be recovered.")
            .needs(ManageRetention),
    ];
    Section {
        title: "Identity events",
        endpoints,
    }
}

fn types() -> String {
    let names: Vec<_> = EventType::ALL
        .iter()
        .map(|kind| format!("`{kind}`"))
        .collect();
    format!("One or more of {}.", names.join(", "))
}

async fn list((PathId(workspace), query): (Workspace, Parameters)) -> Result<Feed> {
    let query = FeedQuery {
        from: query.text("from")?,
        to: query.text("to")?,
        types: query.list("type", |_, name| Ok(name.to_owned()))?,
        contact: query.text("contact")?,
        conversation: query.text("conversation")?,
        before: query.text("before")?,
        limit: query.text("limit")?,
    };
    Ok(events::list_events(workspace, query).await?)
}

async fn report(
    (PathId(workspace), Body(event)): (Workspace, Body<NewEvent>),
) -> Result<IdentityEvent> {
    Ok(events::report_event(workspace, event).await?)
}

async fn view_retention((PathId(workspace), query): (Workspace, Parameters)) -> Result<Retention> {
    let proposed = query.text("months")?.map(|text| NewRetention::parse(&text));
    Ok(events::view_retention(workspace, proposed.transpose()?).await?)
}

async fn set_retention(
    (PathId(workspace), Body(new)): (Workspace, Body<NewRetention>),
) -> Result<Retention> {
    Ok(events::set_retention(workspace, new).await?)
}
