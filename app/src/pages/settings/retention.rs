//! How long each kind of data is kept.

use countersign::console::privacy::{DataKind, RetentionPeriod};
use countersign::{Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        Editors, Tone, callout, column, console, grouped, hidden, once, page_header, stamp, table,
        text, two_lines,
    },
    functions::privacy,
    page::{Fields, Form, Reply, Visit},
    paths,
};

const PATH: &str = "/settings/retention";

pub async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::ManageSystem)?;
    let (mut posted, mut proposed) = (Form::blank(), None);
    if let Some(fields) = visit.form.clone() {
        match act(&fields).await {
            Ok(None) => return Ok(Reply::redirect(PATH).with_notice("The period is saved.")),
            Ok(preview) => proposed = preview,
            Err(error) => posted = Form::refused(fields, error)?,
        }
    }
    let (periods, status) = (privacy::list_retention().await?, posted.status());
    let reply = console(&visit, "Retention", move || {
        let editors = Editors::new(PATH, posted);
        let columns = [
            column("Data"),
            column("Kept"),
            column("The next sweep removes").end(),
            column("").end(),
        ];
        let table = table(
            &columns,
            periods.iter().map(|period| row(period, &editors)).collect(),
        );
        let events = view! { <a class="btn" href=paths::EVENT_RETENTION>"Retention of events"</a> };
        view! {
            {page_header("Retention").description("A daily sweep removes what is older, except under a legal hold.").action(events).view()}
            {proposed.map(confirmation)} {editors.other_refusal()}
            <div class="card">{table}</div>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

/// A period that would remove something is shown first, and saved only once confirmed.
async fn act(fields: &Fields) -> Result<Option<RetentionPeriod>> {
    let (kind, days) = (
        DataKind::parse("kind", fields.get("kind"))?,
        fields.number("days")?,
    );
    let preview = privacy::preview_retention(kind, days).await?;
    if preview.due > 0 && !fields.has("confirmed") {
        return Ok(Some(preview));
    }
    privacy::set_retention_period(kind, days).await?;
    Ok(None)
}

fn explanation(kind: DataKind) -> &'static str {
    match kind {
        DataKind::Messages | DataKind::Deliveries => "From when they were made.",
        DataKind::Pictures => {
            "From when they were sent. The reports stay, and a face is no longer found again."
        }
        DataKind::Abandoned => "Erased, counted from the end of their last link.",
        DataKind::Customers => {
            "Erased, counted from their last request, decision or authentication. Merchants are told."
        }
        DataKind::Deleted => {
            "Erased, counted from the deletion. This covers the merchants' records too."
        }
    }
}

fn row(period: &RetentionPeriod, editors: &Editors) -> Vec<AnyView> {
    let stored = Fields::of([("days", period.days.map(|days| days.to_string()))]);
    let editor = editors
        .editor(format!("period-{}", period.kind), "save", stored)
        .hidden("kind", period.kind);
    let days = editor
        .field("days", "Days")
        .hint("Leave it empty to keep them for good. You see what would go before it is saved.")
        .input("number");
    vec![
        two_lines(period.kind.label(), explanation(period.kind)),
        text(period.days.map_or("For good".into(), |days| {
            format!("{} days", grouped(days.into()))
        })),
        text(grouped(period.due)),
        editor.opened_by("btn btn-sm", "Change").view(
            period.kind.label(),
            vec![days],
            "Save period",
        ),
    ]
}

fn confirmation(RetentionPeriod { kind, days, due }: RetentionPeriod) -> AnyView {
    let days = days.unwrap_or_default();
    let body = view! {
        <form method="post" class="desk-question">
            {once()}
            <p>{format!("{}: with {days} days, the next sweep removes {} for good.", kind.label(), grouped(due))}</p>
            {stamp()} {hidden("kind", kind.as_str())} {hidden("days", days.to_string())} {hidden("confirmed", "true")}
            <div class="actions"><a class="btn" href=PATH>"Cancel"</a> <button type="submit" class="btn btn-danger">"Set the period"</button></div>
        </form>
    };
    callout(Tone::Warning, body)
}
