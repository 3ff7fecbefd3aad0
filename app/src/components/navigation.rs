//! The console's pages, and who is offered each. An entry of the sidebar is an area, and an area's pages are its tabs.

use countersign::platform::features::{Feature, Features};
use countersign::{Member, Privilege};
use leptos::prelude::*;

use super::{Icon, icon};
use crate::page::Visit;
use crate::paths;

/// What a page needs beside a privilege.
#[derive(Clone, Copy)]
enum Only {
    Always,
    Staff,
    Sandbox,
    With(Feature),
    StaffWith(Feature),
}

pub struct Page {
    pub label: &'static str,
    /// Its address, then the prefixes of other addresses that belong to it.
    paths: &'static [&'static str],
    needs: Option<Privilege>,
    only: Only,
    /// Of a setting: what is set there.
    pub about: &'static str,
}

const fn page(
    label: &'static str,
    paths: &'static [&'static str],
    needs: Privilege,
    only: Only,
) -> Page {
    Page {
        label,
        paths,
        needs: Some(needs),
        only,
        about: "",
    }
}

const fn setting(
    label: &'static str,
    paths: &'static [&'static str],
    needs: Privilege,
    about: &'static str,
) -> Page {
    Page {
        about,
        ..page(label, paths, needs, Only::Always)
    }
}

struct Area(&'static str, Icon, &'static [Page]);

#[rustfmt::skip]
const SETTINGS: &[Page] = {
    use Privilege::*;
    &[
        Page { label: "Overview", paths: &[paths::SETTINGS], needs: Some(ReadIdentities), only: Only::Always, about: "" },
        setting("Team", &["/settings/team"], ManageUsers, "Who can sign in, and with which role."),
        setting("Merchants", &[paths::TENANTS], ManageTenants, "The organisations that ask for verifications."),
        setting("Review", &[paths::REVIEW_POLICY], ManageReview, "Service levels, second approvals, rejection reasons and automatic rules."),
        setting("Flows", &[paths::FLOWS], ManageRequests, "What a request demands, asks and tells the customer."),
        setting("Branding", &["/settings/branding"], ManageBranding, "The logo and colour that customers see, and reminders."),
        setting("Watchlists", &[paths::WATCHLISTS], ReadIdentities, "The lists that people are screened against."),
        setting("Registers", &[paths::REGISTERS], ManageRegisters, "The data on TRNs, companies and traffic tickets."),
        setting("API keys", &["/settings/api-keys"], ManageApiKeys, "Keys for your own systems, and what each may do."),
        setting("Webhooks", &[paths::WEBHOOKS], ManageWebhooks, "Where news is sent, and what was delivered."),
        setting("Audit log", &["/settings/audit"], ViewAudit, "Who did what, and who looked at whom."),
        setting("Outbox", &["/settings/outbox"], ViewOutbox, "Every email and text message, sent or held."),
        setting("Retention", &["/settings/retention"], ManageSystem, "How long each kind of data is kept."),
        setting("Features", &[paths::FEATURES], ManageSystem, "Switch off what you do not use."),
        setting("Health", &[paths::HEALTH], ManageSystem, "Jobs, providers and storage."),
    ]
};

#[rustfmt::skip]
const AREAS: &[Area] = {
    use {Only::*, Privilege::*};
    &[
        Area("Dashboard", Icon::Dashboard, &[page("Dashboard", &["/", "/identity/dashboard"], ListReports, Always)]),
        Area("Queue", Icon::Inbox, &[
            page("All cases", &[paths::QUEUE, "/cases"], ListReports, Staff),
            page("Meetings", &[paths::MEETINGS], DecideReports, With(Feature::Meetings)),
            page("Recovery", &[paths::RECOVERIES], DecideReports, Always),
        ]),
        Area("Customers", Icon::Users, &[
            page("Identities", &[paths::IDENTITIES, paths::CUSTOMERS], ReadIdentities, Always),
            page("Events", &[paths::EVENTS], ReadEvents, Always),
            page("Imports", &[paths::IMPORTS], ImportIdentities, Always),
        ]),
        Area("Requests", Icon::Send, &[
            page("All", &[paths::REQUESTS], ListRequests, Always),
            page("References", &["/identity/verify-reference"], ListReports, Always),
        ]),
        Area("Results", Icon::IdCard, &[
            page("IDs", &[paths::REPORTS, "/identity/report"], ListReports, Always),
            page("Proofs", &[paths::PROOFS], ListReports, Always),
            page("TRNs", &[paths::TRN_REPORTS, "/identity/trn"], ListReports, StaffWith(Feature::Trns)),
            page("Authentications", &[paths::AUTHENTICATIONS], ListReports, With(Feature::Authentications)),
        ]),
        Area("Screening", Icon::Shield, &[page("Hits", &[paths::HITS], ReadIdentities, Always)]),
        Area("Insights", Icon::Chart, &[
            page("Charts", &["/insights"], ListReports, Always),
            page("Period report", &[paths::PERIOD_REPORT], ListReports, Always),
        ]),
        Area("Traffic tickets", Icon::Document, &[page("Tickets", &["/tickets"], RetrieveTickets, With(Feature::Tickets))]),
        Area("Specimens", Icon::Camera, &[page("Specimens", &["/identity/id-generator"], ManageRequests, Sandbox)]),
        Area("API reference", Icon::Book, &[Page { label: "API reference", paths: &["/docs/api"], needs: None, only: Always, about: "" }]),
        Area("Settings", Icon::Sliders, SETTINGS),
    ]
};

impl Page {
    pub fn href(&self) -> &'static str {
        self.paths.first().copied().unwrap_or("/")
    }

    /// The length of its longest prefix that `path` is under.
    fn claim_on(&self, path: &str) -> Option<usize> {
        let holds = |own: &&&str| {
            path.strip_prefix(**own)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        self.paths.iter().filter(holds).map(|own| own.len()).max()
    }
}

/// What one member is offered, seen from one page.
pub struct Navigation {
    member: Member,
    path: String,
    features: Features,
    is_sandbox: bool,
}

impl Navigation {
    pub fn of(visit: &Visit) -> Option<Self> {
        Some(Self {
            member: visit.caller.member.clone()?,
            path: visit.path.clone(),
            features: visit.features.clone(),
            is_sandbox: visit.is_sandbox,
        })
    }

    fn offered(&self, pages: &'static [Page]) -> Vec<&'static Page> {
        let is_offered = |page: &&Page| {
            page.needs.is_none_or(|needed| self.member.can(needed))
                && match page.only {
                    Only::Always => true,
                    Only::Staff => self.member.is_operator,
                    Only::Sandbox => self.is_sandbox,
                    Only::With(feature) => self.features.has(feature),
                    Only::StaffWith(feature) => {
                        self.member.is_operator && self.features.has(feature)
                    }
                }
        };
        pages.iter().filter(is_offered).collect()
    }

    /// Without the overview itself.
    pub fn settings(&self) -> Vec<&'static Page> {
        self.offered(&SETTINGS[1..])
    }

    fn current(&self) -> Option<(&'static Area, &'static Page)> {
        let all = AREAS
            .iter()
            .flat_map(|area| area.2.iter().map(move |page| (area, page)));
        let claims =
            all.filter_map(|(area, page)| Some((page.claim_on(&self.path)?, (area, page))));
        claims
            .max_by_key(|&(length, _)| length)
            .map(|(_, found)| found)
    }

    pub(super) fn sidebar(&self) -> AnyView {
        let current = self.current().map(|(area, _)| area.0);
        let link = |&Area(label, picture, pages): &Area| {
            let href = self.offered(pages).first()?.href();
            let mark = (current == Some(label)).then_some("page");
            let is_queue = href == paths::QUEUE;
            let count = is_queue.then(|| view! { <span data-count></span> });
            Some(view! { <a class="nav-link" href=href aria-current=mark data-key=is_queue.then_some("q")>{icon(picture)} {label} {count}</a> }.into_any())
        };
        view! { <nav aria-label="Main">{Vec::from_iter(AREAS.iter().filter_map(link))}</nav> }
            .into_any()
    }

    /// Above a list, and above every page of the settings but their overview. The page of one record has a link back instead.
    pub(super) fn tabs(&self) -> Option<AnyView> {
        let (Area(label, _, pages), current) = self.current()?;
        let mut pages = self.offered(pages);
        pages.retain(|page| page.href() != paths::SETTINGS);
        let tab = |page: &&Page| {
            view! { <a href=page.href() aria-current=(page.href() == current.href()).then_some("page")>{page.label}</a> }.into_any()
        };
        let is_setting = current.href().starts_with(paths::SETTINGS);
        let is_shown = pages.len() > 1
            && self.path != paths::SETTINGS
            && (is_setting || self.path == current.href());
        is_shown.then(|| view! { <nav class="tabs area-tabs" aria-label=format!("{label} area")>{Vec::from_iter(pages.iter().map(tab))}</nav> }.into_any())
    }
}
