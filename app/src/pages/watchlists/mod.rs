//! The watchlists page: the lists in force, those that can be switched on, the sensitivity, and the form that imports a list.

mod downloads;
mod import;
mod in_force;
mod sensitivity;

use countersign::console::exports::ListName;
use countersign::kernel::ids::WatchlistId;
use countersign::people::screening::{ScreeningPolicy, Sensitivity, lists::Publisher};
use countersign::{Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{Clock, console, export_link, form_error, page_header},
    functions::watchlists,
    page::{Fields, Form, PageRoute, Reply, Visit},
    paths,
};

pub fn routes() -> Vec<PageRoute> {
    vec![PageRoute::new(paths::WATCHLISTS, page)]
}

async fn page(mut visit: Visit) -> Result<Reply> {
    let member = visit.caller.require(Privilege::ReadIdentities)?.clone();
    let mut form = Form::blank();
    if let Some(fields) = visit.form.clone() {
        match act(&mut visit, &fields).await {
            Ok(reply) => return Ok(reply),
            Err(error) => form = Form::refused(fields, error)?,
        }
    }
    let all = watchlists::list_watchlists().await?;
    let (clock, status, shown) = (Clock::of(&visit), form.status(), visit.query.all("read"));
    let reply = console(&visit, "Watchlists", move || {
        let about = if member.is_operator {
            "Every merchant's identities are screened against these lists, and again when one changes."
        } else {
            "Your identities are screened against the operator's lists and your own, and again when one changes."
        };
        let can_manage = member.can(Privilege::ManageWatchlists);
        let shown = all
            .lists
            .iter()
            .filter(|list| shown.contains(&list.id.to_string()));
        let understood: Vec<_> = shown.filter_map(import::what_was_read).collect();
        let side = can_manage.then(|| {
            let sensitivity = member
                .is_operator
                .then(|| sensitivity::card(all.sensitivity));
            view! { <div class="stack">{import::card(&form, all.most_names)} {sensitivity}</div> }
        });
        view! {
            {page_header("Watchlists").action(export_link(ListName::Watchlists, &Default::default())).description(about).view()}
            {form_error(&form)}
            <div class=if can_manage { "split" } else { "stack" }>
                <div class="stack">
                    {understood}
                    <div class="card">{in_force::table(&all.lists, &member, clock)}</div>
                    {member.is_operator.then(|| downloads::card(&all, can_manage, clock))}
                </div>
                {side}
            </div>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

/// Does what was posted, and says what came of it.
async fn act(visit: &mut Visit, fields: &Fields) -> Result<Reply> {
    let publisher = || Publisher::parse("publisher", fields.get("publisher"));
    let notice = match fields.get("action") {
        "delete" => {
            watchlists::delete_watchlist(WatchlistId::parse("list", fields.get("list"))?).await?;
            "The list is deleted.".into()
        }
        "refresh" => {
            watchlists::refresh_watchlists().await?;
            "The downloads have begun. Reload in a minute to see how they went.".into()
        }
        "switch-on" => {
            watchlists::switch_on_watchlist(publisher()?).await?;
            format!(
                "“{}” is switched on. Reload in a minute to see how its download went.",
                publisher()?.label()
            )
        }
        "switch-off" => {
            watchlists::switch_off_watchlist(publisher()?).await?;
            format!("“{}” is switched off.", publisher()?.label())
        }
        "sensitivity" => {
            let sensitivity = Sensitivity::parse("sensitivity", fields.get("sensitivity"))?;
            watchlists::set_screening_policy(ScreeningPolicy { sensitivity }).await?;
            format!("The sensitivity is {sensitivity}.")
        }
        _ => return import::import(visit, fields).await,
    };
    Ok(Reply::redirect(paths::WATCHLISTS).with_notice(notice))
}
