//! What surrounds a page: the console's navigation, or a plain centred panel.

use countersign::{Member, Privilege, Role};
use leptos::prelude::*;

use super::{
    Icon, Navigation, Tone, callout, icon, once, secret_once, shortcuts::help_sheet,
    stamp::PageTimes, two_lines,
};
use crate::functions::current;
use crate::page::{Notice, Reply, Visit, asset, centred_panel, logo, sandbox_mark};

/// A page inside the console. Its top-level blocks are stacked with even gaps.
pub fn console<V: IntoView + 'static>(
    visit: &Visit,
    title: impl Into<String>,
    content: impl FnOnce() -> V + Send + 'static,
) -> Reply {
    let (member, navigation) = (visit.caller.member.clone(), Navigation::of(visit));
    let notice = visit.notice.clone();
    let drawn_at = current().map_or(visit.now, |(platform, _)| platform.now());
    let (times, secret) = (PageTimes(visit.now, drawn_at), visit.secret.clone());
    Reply::page(title, move || {
        provide_context(times);
        console_frame(
            sidebar(member.as_ref(), navigation.as_ref()),
            navigation.as_ref().and_then(Navigation::tabs),
            notice,
            (secret.map(secret_once), content()).into_any(),
        )
    })
}

/// A page in a centred panel, for signing in and for errors. The content brings its own `h1`.
pub fn plain<V: IntoView + 'static>(
    visit: &Visit,
    title: impl Into<String>,
    content: impl FnOnce() -> V + Send + 'static,
) -> Reply {
    let notice = visit.notice.clone();
    Reply::page(
        title,
        move || view! { <div class="staff-panel">{plain_frame(notice, content().into_any())}</div> },
    )
}

/// The centred panel alone, for a reply that has no [`Visit`].
pub fn plain_frame(notice: Option<Notice>, content: AnyView) -> AnyView {
    centred_panel(notice_banner(notice), content)
}

fn notice_banner(notice: Option<Notice>) -> Option<AnyView> {
    notice.map(|notice| callout(Tone::of(&notice), notice.text))
}

fn console_frame(
    sidebar: AnyView,
    tabs: Option<AnyView>,
    notice: Option<Notice>,
    content: AnyView,
) -> AnyView {
    view! {
        <div class="console">
            <a class="skip-link" href="#content">"Skip to content"</a>
            <header class="topbar">
                <a href="/" class="flex">{logo()}</a>
                {sandbox_mark()}
                <button type="button" class="btn btn-icon" popovertarget="sidebar" aria-label="Menu">
                    {icon(Icon::Menu)}
                </button>
            </header>
            {sidebar}
            <main id="content" class="console-main" tabindex="-1">{tabs} {notice_banner(notice)} {content}</main>
            <script type="module" src=asset("/scripts/console.js")></script>
        </div>
    }
    .into_any()
}

fn sidebar(member: Option<&Member>, navigation: Option<&Navigation>) -> AnyView {
    let body = match member {
        Some(member) => (tenant(member), search(member), navigation.map(Navigation::sidebar), user(member)).into_any(),
        None => view! {
            <nav aria-label="Main"><a class="nav-link" href="/sign-in">{icon(Icon::User)} "Sign in"</a></nav>
        }
        .into_any(),
    };
    view! {
        <aside id="sidebar" class="sidebar" popover="auto">
            <header>
                <a href="/" class="flex">{logo()}</a>
                <button type="button" class="btn btn-ghost btn-icon btn-sm" popovertarget="shortcuts" data-key="?" title="Keyboard shortcuts" aria-label="Keyboard shortcuts">
                    {icon(Icon::Keyboard)}
                </button>
            </header>
            {sandbox_mark().map(|mark| view! { <div class="flex justify-center">{mark}</div> })}
            {body}
        </aside>
        {help_sheet(member.is_some_and(|member| member.can(Privilege::DecideReports)))}
    }
    .into_any()
}

fn search(member: &Member) -> Option<AnyView> {
    member.can(Privilege::ListReports).then(|| {
        view! {
            <form method="get" action="/search" class="filter-search" role="search" aria-label="Everything">
                {icon(Icon::Search)}
                <input class="input" name="keywords" placeholder="Search" aria-label="Search everything" autocomplete="off" data-focus-key="/" />
            </form>
        }
        .into_any()
    })
}

fn tenant(member: &Member) -> AnyView {
    let picture = if member.is_operator {
        Icon::Shield
    } else {
        Icon::Building
    };
    let name = member.tenant_name.clone();
    view! { <div class="tenant">{icon(picture)} <span class="truncate">{name}</span></div> }
        .into_any()
}

fn user(member: &Member) -> AnyView {
    let (picture, name) = (
        avatar(&member.name),
        two_lines(member.name.clone(), role_names(&member.roles)),
    );
    view! {
        <footer>
            <a class="user" href="/account" title="Your account">{picture} {name}</a>
            <form method="post" action="/sign-out">
                {once()}
                <button type="submit" class="btn btn-ghost btn-icon" title="Sign out" aria-label="Sign out">
                    {icon(Icon::SignOut)}
                </button>
            </form>
        </footer>
    }
    .into_any()
}

pub fn role_names(roles: &[Role]) -> String {
    let names: Vec<_> = roles.iter().map(|role| role.label()).collect();
    names.join(", ")
}

/// A person's initials in a circle.
pub fn avatar(name: &str) -> AnyView {
    let mut letters = name
        .split_whitespace()
        .filter_map(|word| word.chars().next());
    let ends = [letters.next(), letters.next_back()];
    let initials: String = ends
        .into_iter()
        .flatten()
        .flat_map(char::to_uppercase)
        .collect();
    view! { <span class="avatar" aria-hidden="true">{initials}</span> }.into_any()
}
