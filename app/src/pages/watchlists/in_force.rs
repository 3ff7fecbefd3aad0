//! The table of the lists in force.

use countersign::people::screening::lists::Watchlist;
use countersign::{Member, Privilege};
use leptos::prelude::*;

use crate::{
    components::{
        self, Clock, Icon, Tone, badge, columns_with_end, confirm, empty_state, grouped,
        status_badge, two_lines,
    },
    paths,
};

pub fn table(lists: &[Watchlist], member: &Member, clock: Clock) -> AnyView {
    if lists.is_empty() {
        let next_step = "Until a list is in force, every new identity goes to review.";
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
        let (name, href) = (
            list.name.clone(),
            format!("{}?read={}", paths::WATCHLISTS, list.id),
        );
        let name = match list.contents {
            Some(_) => view! { <a class="link" href=href>{name}</a> }.into_any(),
            None => name.into_any(),
        };
        let warning = match (list.is_stale, list.refresh_failed_at) {
            (true, _) => Some(badge(Tone::Danger, "Stale")),
            (false, failed_at) => failed_at.map(|_| badge(Tone::Warning, "Download failed")),
        };
        vec![
            two_lines(name, format!("{origin}, version {}", list.version)),
            status_badge(list.category),
            two_lines(
                grouped(list.entries),
                format!("{}\u{A0}names", grouped(list.names)),
            ),
            (clock.relative(list.imported_at), " ", warning).into_any(),
            can_delete.then(|| delete(list)).into_any(),
        ]
    };
    let columns = columns_with_end(["List", "Category", "Entries", "Last import", ""]);
    components::table(&columns, lists.iter().map(row).collect())
}

fn delete(list: &Watchlist) -> AnyView {
    let consequence = match (list.publisher, list.checked_at) {
        (Some(_), _) => {
            "It is switched off too. Nobody is screened against it from now on, and its open hits lapse."
        }
        (None, Some(_)) => {
            "Its open hits lapse, and nobody is screened against it until its next download brings it back."
        }
        (None, None) => {
            "Its open hits lapse, and nobody is screened against it from now on. To bring it back, import its file again."
        }
    };
    let title = format!("Delete “{}”?", list.name);
    confirm(format!("delete-{}", list.id), "Delete", title, consequence)
        .action("delete", "Delete list")
        .hidden("list", list.id.to_string())
        .small()
        .view()
}
