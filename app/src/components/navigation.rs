//! The console's pages, and who is offered each.

use countersign::{Member, Privilege};
use leptos::prelude::*;

use super::{Icon, icon};
use crate::paths;

struct NavItem {
    label: &'static str,
    icon: Icon,
    /// The link's target, then the prefixes of other paths for which the link is highlighted.
    paths: &'static [&'static str],
    needs: Option<Privilege>,
}

const fn item(
    label: &'static str,
    icon: Icon,
    paths: &'static [&'static str],
    needs: Option<Privilege>,
) -> NavItem {
    NavItem {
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
const SECTIONS: &[(Option<&str>, &[NavItem])] = &[
    (None, &[
        item("Dashboard", Icon::Dashboard, &["/", "/identity/dashboard"], Some(Privilege::ListReports)),
        item("Queue", Icon::Inbox, &[paths::QUEUE, "/cases"], Some(Privilege::ListReports)),
        item("Meetings", Icon::Users, &[paths::MEETINGS], Some(Privilege::DecideReports)),
        item("Insights", Icon::Chart, &["/insights"], Some(Privilege::ListReports)),
        item("Traffic tickets", Icon::Document, &["/tickets"], Some(Privilege::RetrieveTickets)),
    ]),
    (Some("Records"), &[
        item("Requests", Icon::Send, &[paths::REQUESTS], Some(Privilege::ListRequests)),
        item("Results", Icon::IdCard, &[paths::REPORTS, "/identity/report"], Some(Privilege::ListReports)),
        item("Proofs", Icon::Building, &[paths::PROOFS], Some(Privilege::ListReports)),
        item("TRNs", Icon::Document, &[paths::TRN_REPORTS, "/identity/trn"], Some(Privilege::ListReports)),
        item("Authentications", Icon::Camera, &[paths::AUTHENTICATIONS], Some(Privilege::ListReports)),
        item("Recovery", Icon::Key, &[paths::RECOVERIES], Some(Privilege::DecideReports)),
        item("References", Icon::Search, &["/identity/verify-reference"], Some(Privilege::ListReports)),
        item("Identities", Icon::User, &[paths::IDENTITIES], Some(Privilege::ReadIdentities)),
        item("Screening", Icon::Shield, &[paths::HITS], Some(Privilege::ReadIdentities)),
        item("Events", Icon::Clock, &[paths::EVENTS], Some(Privilege::ReadEvents)),
    ]),
    (Some("Organisation"), &[
        item("Team", Icon::Users, &["/settings/team"], Some(Privilege::ManageUsers)),
        item("Merchants", Icon::Building, &["/settings/tenants"], Some(Privilege::ManageTenants)),
        item("Review", Icon::Sliders, &[paths::REVIEW_POLICY], Some(Privilege::ManageReview)),
        item("Flows", Icon::Sliders, &[paths::FLOWS], Some(Privilege::ManageRequests)),
        item("Branding", Icon::IdCard, &["/settings/branding"], Some(Privilege::ManageBranding)),
        item("Watchlists", Icon::Document, &["/settings/watchlists"], Some(Privilege::ReadIdentities)),
        item("Registers", Icon::Book, &[paths::REGISTERS], Some(Privilege::ManageRegisters)),
        item("Audit log", Icon::History, &["/settings/audit"], Some(Privilege::ViewAudit)),
        item("Outbox", Icon::Mail, &["/settings/outbox"], Some(Privilege::ViewOutbox)),
        item("Retention", Icon::Clock, &["/settings/retention"], Some(Privilege::ManageSystem)),
        item("Health", Icon::Pulse, &["/settings/health"], Some(Privilege::ManageSystem)),
    ]),
    (Some("Developers"), &[
        item("API keys", Icon::Key, &["/settings/api-keys"], Some(Privilege::ManageApiKeys)),
        item("Webhooks", Icon::Webhook, &["/settings/webhooks"], Some(Privilege::ManageWebhooks)),
        item("Specimens", Icon::IdCard, &[SPECIMENS], Some(Privilege::ManageRequests)),
        item("API reference", Icon::Book, &["/docs/api"], None),
    ]),
];

impl NavItem {
    fn contains(&self, path: &str) -> bool {
        let mut rests = self.paths.iter().filter_map(|own| path.strip_prefix(own));
        rests.any(|rest| rest.is_empty() || rest.starts_with('/'))
    }

    fn link(&self, path: &str) -> AnyView {
        let (href, label) = (self.paths.first().copied(), self.label);
        let current = self.contains(path).then_some("page");
        let is_queue = href == Some(paths::QUEUE);
        let (key, count) = (
            is_queue.then_some("q"),
            is_queue.then(|| view! { <span data-count></span> }),
        );
        view! { <a class="nav-link" href=href aria-current=current data-key=key>{icon(self.icon)} {label} {count}</a> }
            .into_any()
    }
}

/// Links to the pages that the member may open, with the one for `path` highlighted.
pub(super) fn navigation(member: &Member, path: &str, is_sandbox: bool) -> AnyView {
    let sections = SECTIONS.iter().filter_map(|&(heading, items)| {
        let links: Vec<_> = items
            .iter()
            .filter(|item| item.needs.is_none_or(|needed| member.can(needed)))
            .filter(|item| is_sandbox || !item.contains(SPECIMENS))
            .filter(|item| member.is_operator || !STAFF_ONLY.iter().any(|path| item.contains(path)))
            .map(|item| item.link(path))
            .collect();
        let heading = heading.map(|heading| view! { <p>{heading}</p> });
        (!links.is_empty()).then(|| (heading, links).into_any())
    });
    let sections = sections.collect_view();
    view! { <nav aria-label="Main">{sections}</nav> }.into_any()
}
