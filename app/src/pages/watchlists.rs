//! The lists in force, their age, and the form that imports one.

use countersign::console::exports::ListName;
use countersign::kernel::ids::WatchlistId;
use countersign::kernel::tabular::DateOrder;
use countersign::people::screening::lists::{Imported, SourceState, TEMPLATE, Upload, Watchlist};
use countersign::{Error, Member, Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        Clock, Icon, Tone, badge, callout, card, card_with, choices_of, column, columns_with_end,
        confirm, console, empty_state, export_link, field, form_error, grouped, hidden, once,
        page_header, submit, table, template_link, text, two_lines,
    },
    functions::watchlists,
    page::{Fields, Form, PageRoute, Reply, Visit},
};

pub fn routes() -> Vec<PageRoute> {
    vec![PageRoute::new("/settings/watchlists", page)]
}

async fn page(mut visit: Visit) -> Result<Reply> {
    let member = visit.caller.require(Privilege::ReadIdentities)?.clone();
    let mut form = Form::blank();
    if let Some(fields) = visit.form.clone() {
        match act(&mut visit, &fields).await {
            Ok(notice) => return Ok(Reply::redirect(&visit.path).with_notice(notice)),
            Err(error) => form = Form::refused(fields, error)?,
        }
    }
    let all = watchlists::list_watchlists().await?;
    let (clock, status) = (Clock::of(&visit), form.status());
    let reply = console(&visit, "Watchlists", move || {
        let about = if member.is_operator {
            "Every merchant's identities are screened against these lists, and again when one changes."
        } else {
            "Your identities are screened against the operator's lists and your own, and again when one changes."
        };
        let can_manage = member.can(Privilege::ManageWatchlists);
        let downloads =
            (!all.sources.is_empty()).then(|| source_card(&all.sources, can_manage, clock));
        view! {
            {page_header("Watchlists").action(export_link(ListName::Watchlists, &Default::default())).description(about).view()}
            <div class=if can_manage { "split" } else { "stack" }>
                <div class="stack">
                    <div class="card">{list_table(&all.lists, &member, clock)}</div>
                    {downloads}
                </div>
                {can_manage.then(|| import_card(&form))}
            </div>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

/// Does what was posted, and says what came of it.
async fn act(visit: &mut Visit, fields: &Fields) -> Result<String> {
    match fields.get("action") {
        "delete" => {
            watchlists::delete_watchlist(WatchlistId::parse("list", fields.get("list"))?).await?;
            Ok("The list is deleted.".into())
        }
        "refresh" => {
            watchlists::refresh_watchlists().await?;
            Ok("The downloads have begun. Reload in a minute to see how they went.".into())
        }
        _ => {
            if let Err(error) = &visit.files {
                return Err(Error::invalid("files", error.to_string()));
            }
            let upload = Upload {
                files: std::mem::take(&mut visit.batch),
                name: fields.opt("name"),
                date_order: fields.choice("dateOrder", DateOrder::parse)?,
                allow_shrink: fields.has("allowShrink"),
            };
            let imported = watchlists::import_watchlists(upload).await?;
            let outcome = |list: &Imported| format!("{}: {}.", list.name, list.changes());
            Ok(imported.iter().map(outcome).collect::<Vec<_>>().join(" "))
        }
    }
}

fn list_table(lists: &[Watchlist], member: &Member, clock: Clock) -> AnyView {
    if lists.is_empty() {
        let next_step = "Until a list is imported, every new identity goes to review.";
        return empty_state(Icon::Shield, "No watchlist yet", next_step, ());
    }
    let row = |list: &Watchlist| {
        let is_own = list.shared == member.is_operator;
        let origin = if is_own {
            list.format.label()
        } else {
            "From the operator"
        };
        let can_delete = is_own && member.can(Privilege::ManageWatchlists);
        vec![
            two_lines(
                list.name.clone(),
                format!("{origin}, version {}", list.version),
            ),
            two_lines(
                grouped(list.entries),
                format!("{} names", grouped(list.names)),
            ),
            clock.relative(list.updated_at),
            match list.refresh_failed_at {
                Some(_) => badge(Tone::Danger, "Failed"),
                None => clock.relative_or(list.checked_at, "Imported by hand"),
            },
            can_delete.then(|| delete(list)).into_any(),
        ]
    };
    let columns = columns_with_end(["List", "Entries", "Last change", "Last download", ""]);
    table(&columns, lists.iter().map(row).collect())
}

fn delete(list: &Watchlist) -> AnyView {
    let consequence = if list.checked_at.is_some() {
        "Nobody is screened against it until its next download brings it back."
    } else {
        "Nobody is screened against it from now on. To bring it back, import its file again."
    };
    let title = format!("Delete “{}”?", list.name);
    confirm(format!("delete-{}", list.id), "Delete", title, consequence)
        .action("delete", "Delete list")
        .hidden("list", list.id.to_string())
        .small()
        .view()
}

fn source_card(sources: &[SourceState], can_manage: bool, clock: Clock) -> AnyView {
    let failures = sources.iter().filter_map(|source| {
        let (at, cause) = (clock.exact(source.failed_at?), source.failure.as_ref()?);
        let message = format!(
            "“{}” failed on {at}. {cause} The last good list stays in force, and the download is retried hourly.",
            source.name
        );
        Some(callout(Tone::Danger, message))
    });
    let failures = failures.collect_view();
    let row = |source: &SourceState| {
        let (tone, word) = match (source.failed_at, source.succeeded_at) {
            (Some(_), _) => (Tone::Danger, "Failed"),
            (None, Some(_)) => (Tone::Success, "Working"),
            (None, None) => (Tone::Neutral, "Waiting"),
        };
        vec![
            text(source.name.clone()),
            badge(tone, word),
            clock.relative_or(source.succeeded_at, "Never"),
        ]
    };
    let columns = [column("Source"), column("Status"), column("Last success")];
    let rows = table(&columns, sources.iter().map(row).collect());
    let button = can_manage.then(|| {
        view! {
            <form method="post">
                {once()}
                {hidden("action", "refresh")}
                <button type="submit" class="btn btn-sm">"Download now"</button>
            </form>
        }
    });
    card_with(
        "Scheduled downloads",
        button,
        view! { <div class="stack">{failures} {rows}</div> },
    )
}

fn import_card(form: &Form) -> AnyView {
    // The banner has the whole refusal, which is too long to repeat under a field.
    let typed = Form::prefilled(form.fields().clone());
    let name = field(form, "name", "Name of your own list")
        .hint("It replaces the list of the same name. The default is the file's name.")
        .autocomplete("off");
    let orders = choices_of(DateOrder::ALL, DateOrder::label);
    let order = field(form, "dateOrder", "Order of dates").placeholder("As the file shows");
    let shrink = field(&typed, "allowShrink", "Allow the list to shrink")
        .hint("Otherwise a list that looks cut short is refused.");
    let invalid = form.error("files").map(|_| "true");
    let files = view! {
        <div class="field">
            <label for="field-files">"Files"</label>
            <input
                class="input"
                type="file"
                id="field-files"
                name="files"
                multiple=true
                required=true
                aria-invalid=invalid
                aria-describedby="field-files-note"
            />
            <p id="field-files-note" class="field-hint">
                "OFAC's CSV files together, the UN's XML, or your own CSV. "
                {template_link("watchlist.csv".into(), TEMPLATE)}
            </p>
        </div>
    };
    let body = view! {
        <form method="post" enctype="multipart/form-data" class="form">
            {once()}
            {form_error(form)}
            {hidden("action", "import")}
            {files.into_any()}
            {name.input("text")}
            {order.select(orders)}
            {shrink.checkbox()}
            {submit("Import")}
        </form>
    };
    card("Import a list", body)
}
