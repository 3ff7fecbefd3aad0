//! The console's pages, and who is offered each.

use countersign::{Member, Privilege};
use leptos::prelude::*;

use super::{Icon, icon};
use crate::paths;

struct Destination {
    label: &'static str,
    icon: Icon,
    /// Its own path, then the start of any other path that belongs under it.
    paths: &'static [&'static str],
    needs: Option<Privilege>,
}

const fn to(
    label: &'static str,
    icon: Icon,
    paths: &'static [&'static str],
    needs: Option<Privilege>,
) -> Destination {
    Destination {
        label,
        icon,
        paths,
        needs,
    }
}

/// Offered in a sandbox only.
const SPECIMENS: &str = "/identity/id-generator";
const STAFF_ONLY: [&str; 2] = [paths::TRN_REPORTS, paths::QUEUE];

#[rustfmt::skip]
const SECTIONS: &[(Option<&str>, &[Destination])] = &[
    (None, &[
        to("Dashboard", Icon::Dashboard, &["/", "/identity/dashboard"], Some(Privilege::ListReports)),
        to("Queue", Icon::Inbox, &[paths::QUEUE, "/cases"], Some(Privilege::ListReports)),
        to("Meetings", Icon::Users, &[paths::MEETINGS], Some(Privilege::DecideReports)),
        to("Insights", Icon::Chart, &["/insights"], Some(Privilege::ListReports)),
        to("Traffic tickets", Icon::Document, &["/tickets"], Some(Privilege::RetrieveTickets)),
    ]),
    (Some("Records"), &[
        to("Requests", Icon::Send, &[paths::REQUESTS], Some(Privilege::ListRequests)),
        to("Results", Icon::IdCard, &[paths::REPORTS, "/identity/report"], Some(Privilege::ListReports)),
        to("TRNs", Icon::Document, &[paths::TRN_REPORTS, "/identity/trn"], Some(Privilege::ListReports)),
        to("Authentications", Icon::Camera, &[paths::AUTHENTICATIONS], Some(Privilege::ListReports)),
        to("Recovery", Icon::Key, &[paths::RECOVERIES], Some(Privilege::DecideReports)),
        to("References", Icon::Search, &["/identity/verify-reference"], Some(Privilege::ListReports)),
        to("Identities", Icon::User, &[paths::IDENTITIES], Some(Privilege::ReadIdentities)),
        to("Screening", Icon::Shield, &[paths::HITS], Some(Privilege::ReadIdentities)),
        to("Events", Icon::Clock, &[paths::EVENTS], Some(Privilege::ReadEvents)),
    ]),
    (Some("Organisation"), &[
        to("Team", Icon::Users, &["/settings/team"], Some(Privilege::ManageUsers)),
        to("Merchants", Icon::Building, &["/settings/tenants"], Some(Privilege::ManageTenants)),
        to("Review", Icon::Sliders, &[paths::REVIEW_POLICY], Some(Privilege::ManageReview)),
        to("Branding", Icon::IdCard, &["/settings/branding"], Some(Privilege::ManageBranding)),
        to("Watchlists", Icon::Document, &["/settings/watchlists"], Some(Privilege::ReadIdentities)),
        to("Registers", Icon::Book, &[paths::REGISTERS], Some(Privilege::ManageRegisters)),
        to("Audit log", Icon::History, &["/settings/audit"], Some(Privilege::ViewAudit)),
        to("Outbox", Icon::Mail, &["/settings/outbox"], Some(Privilege::ViewOutbox)),
        to("Retention", Icon::Clock, &["/settings/retention"], Some(Privilege::ManageSystem)),
        to("Health", Icon::Pulse, &["/settings/health"], Some(Privilege::ManageSystem)),
    ]),
    (Some("Developers"), &[
        to("API keys", Icon::Key, &["/settings/api-keys"], Some(Privilege::ManageApiKeys)),
        to("Webhooks", Icon::Webhook, &["/settings/webhooks"], Some(Privilege::ManageWebhooks)),
        to("Specimens", Icon::IdCard, &[SPECIMENS], Some(Privilege::ManageRequests)),
        to("API reference", Icon::Book, &["/docs/api"], None),
    ]),
];

impl Destination {
    fn holds(&self, path: &str) -> bool {
        let mut rests = self.paths.iter().filter_map(|own| path.strip_prefix(own));
        rests.any(|rest| rest.is_empty() || rest.starts_with('/'))
    }

    fn link(&self, path: &str) -> AnyView {
        let (href, label) = (self.paths.first().copied(), self.label);
        let current = self.holds(path).then_some("page");
        let is_queue = href == Some(paths::QUEUE);
        let (key, count) = (
            is_queue.then_some("q"),
            is_queue.then(|| view! { <span data-count></span> }),
        );
        view! { <a class="nav-link" href=href aria-current=current data-key=key>{icon(self.icon)} {label} {count}</a> }
            .into_any()
    }
}

/// Links to what the member may open, with the one that holds `path` marked.
pub(super) fn navigation(member: &Member, path: &str, is_sandbox: bool) -> AnyView {
    let sections = SECTIONS.iter().filter_map(|&(heading, destinations)| {
        let links: Vec<_> = destinations
            .iter()
            .filter(|destination| destination.needs.is_none_or(|needed| member.can(needed)))
            .filter(|destination| is_sandbox || !destination.holds(SPECIMENS))
            .filter(|destination| {
                member.is_operator || !STAFF_ONLY.iter().any(|path| destination.holds(path))
            })
            .map(|destination| destination.link(path))
            .collect();
        let heading = heading.map(|heading| view! { <p>{heading}</p> });
        (!links.is_empty()).then(|| (heading, links).into_any())
    });
    let sections = sections.collect_view();
    view! { <nav aria-label="Main">{sections}</nav> }.into_any()
}
