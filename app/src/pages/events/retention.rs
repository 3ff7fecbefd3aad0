//! Setting how long events are kept. A period that would delete some says how many, and asks again.

use countersign::kernel::ids::TenantId;
use countersign::people::events::{NewRetention, Retention};
use countersign::{Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        Tone, callout, card, console, counted, date, field, form_error, hidden, once, page_header,
        stamp, submit,
    },
    functions::events,
    page::{Fields, Form, Reply, Visit},
    paths,
};

enum Outcome {
    Saved(Retention),
    NeedsConfirming(Retention),
}

pub async fn page(visit: Visit) -> Result<Reply> {
    let workspace = visit.caller.require(Privilege::ManageRetention)?.tenant;
    let current = events::view_retention(workspace, None).await?;
    let mut form = Form::prefilled(Fields::default().with("months", current.months));
    let mut unconfirmed = None;
    if let Some(fields) = visit.form.clone() {
        match save(workspace, current, &fields).await {
            Ok(Outcome::Saved(saved)) => {
                let notice = format!("Events are now kept for {} months.", saved.months);
                return Ok(Reply::redirect(paths::EVENTS).with_notice(notice));
            }
            Ok(Outcome::NeedsConfirming(proposed)) => unconfirmed = Some(proposed),
            Err(error) => form = Form::refused(fields, error)?,
        }
    }
    let (zone, status) = (visit.time_zone, form.status());
    let reply = console(&visit, "Event retention", move || {
        let day = |retention: Retention| date(retention.cutoff.with_timezone(&zone).date_naive());
        let body = match unconfirmed {
            Some(proposed) => confirmation(proposed, day(proposed)),
            None => period(&form, day(current)),
        };
        let header = page_header("Event retention")
            .back(paths::EVENTS, "Events")
            .description("A daily sweep deletes older events for good. Copy what you need first.");
        (
            header.view(),
            view! { <div class="max-w-xl">{body}</div> }.into_any(),
        )
    });
    Ok(reply.with_status(status))
}

async fn save(workspace: TenantId, current: Retention, fields: &Fields) -> Result<Outcome> {
    let new = NewRetention::parse(fields.get("months"))?;
    let proposed = events::view_retention(workspace, Some(new)).await?;
    if new.months < current.months && proposed.events_due > 0 && !fields.has("confirmed") {
        return Ok(Outcome::NeedsConfirming(proposed));
    }
    Ok(Outcome::Saved(events::set_retention(workspace, new).await?))
}

fn period(form: &Form, cutoff: String) -> AnyView {
    let months = field(form, "months", "Months to keep events").hint(
        "From 3 to 84. If a shorter period would delete events, you will see how many first.",
    );
    let body = view! {
        <form method="post" class="form">
            {once()}
            {form_error(form)} {stamp()}
            <p class="muted">{format!("At present, events from before {cutoff} are deleted.")}</p>
            {months.required().input("number")}
            {submit("Save period")}
        </form>
    };
    card("Period", body)
}

fn confirmation(proposed: Retention, cutoff: String) -> AnyView {
    let count = counted(proposed.events_due as usize, "event");
    let consequence = format!(
        "The next daily sweep will delete {count} from before {cutoff}. Deleted events cannot be recovered."
    );
    let body = view! {
        <form method="post" class="form">
            {once()}
            {callout(Tone::Warning, consequence)}
            {hidden("months", proposed.months.to_string())}
            {hidden("confirmed", "true")} {stamp()}
            <div class="actions">
                <button type="submit" class="btn btn-danger">"Shorten the period"</button>
                <a class="btn" href=paths::EVENT_RETENTION>"Cancel"</a>
            </div>
        </form>
    };
    card(
        format!("Keep events for only {} months?", proposed.months),
        body,
    )
}
