//! The blocks that a page is laid out from.

use countersign::platform::media::MediaLink;
use leptos::prelude::*;

use super::{Icon, Tone, icon};
use crate::page::Secret;

/// The top of a page: its one `h1`, and what can be done there.
#[must_use]
#[derive(Default)]
pub struct Header {
    title: String,
    description: Option<String>,
    back: Option<(String, String)>,
    badge: Option<AnyView>,
    actions: Vec<AnyView>,
}

pub fn page_header(title: impl Into<String>) -> Header {
    Header {
        title: title.into(),
        ..Header::default()
    }
}

impl Header {
    pub fn description(mut self, text: impl Into<String>) -> Self {
        self.description = Some(text.into());
        self
    }

    pub fn back(mut self, href: impl Into<String>, label: impl Into<String>) -> Self {
        self.back = Some((href.into(), label.into()));
        self
    }

    pub fn badge(mut self, badge: AnyView) -> Self {
        self.badge = Some(badge);
        self
    }

    pub fn action(mut self, action: impl IntoAny) -> Self {
        self.actions.push(action.into_any());
        self
    }

    pub fn view(self) -> AnyView {
        let back = self.back.map(|(href, label)| {
            view! { <a class="back" href=href>{icon(Icon::ChevronLeft)} {label}</a> }.into_any()
        });
        let description = self
            .description
            .map(|text| view! { <p>{text}</p> }.into_any());
        view! {
            <header class="page-header">
                <div>
                    {back}
                    <div class="page-title"><h1>{self.title}</h1> {self.badge}</div>
                    {description}
                </div>
                <div class="actions">{self.actions}</div>
            </header>
        }
        .into_any()
    }
}

/// A titled panel. A table placed directly inside runs from edge to edge.
pub fn card(title: impl Into<String>, body: impl IntoAny) -> AnyView {
    card_with(title, (), body)
}

/// A titled panel with a link or button opposite the title.
pub fn card_with(title: impl Into<String>, action: impl IntoAny, body: impl IntoAny) -> AnyView {
    titled_panel(title.into(), action.into_any(), body.into_any())
}

fn titled_panel(title: String, action: AnyView, body: AnyView) -> AnyView {
    view! {
        <section class="card">
            <header class="card-header"><h2>{title}</h2> {action}</header>
            <div class="card-body">{body}</div>
        </section>
    }
    .into_any()
}

/// Shown in place of empty content, to say what to do next. Pass `()` for no action.
pub fn empty_state(
    picture: Icon,
    title: impl Into<String>,
    next_step: impl Into<String>,
    action: impl IntoAny,
) -> AnyView {
    view! {
        <div class="empty">
            <span class="empty-icon">{icon(picture)}</span>
            <h3>{title.into()}</h3>
            <p>{next_step.into()}</p>
            {action.into_any()}
        </div>
    }
    .into_any()
}

/// A message that stands out from the page.
pub fn callout(tone: Tone, message: impl IntoAny) -> AnyView {
    let (picture, role) = match tone {
        Tone::Danger => (Icon::Alert, "alert"),
        Tone::Warning => (Icon::Alert, "status"),
        Tone::Success => (Icon::Check, "status"),
        Tone::Info | Tone::Neutral => (Icon::Info, "status"),
    };
    view! {
        <div class=format!("callout {}", tone.class()) role=role>
            {icon(picture)}
            <div>{message.into_any()}</div>
        </div>
    }
    .into_any()
}

/// Labels and their values.
pub fn definitions(rows: Vec<(impl Into<String>, AnyView)>) -> AnyView {
    let rows = rows
        .into_iter()
        .map(|(term, value)| view! { <div><dt>{term.into()}</dt><dd>{value}</dd></div> }.into_any())
        .collect_view();
    view! { <dl class="definitions">{rows}</dl> }.into_any()
}

/// Text as a table cell or a definition.
pub fn text(value: impl Into<String>) -> AnyView {
    value.into().into_any()
}

/// Text that may be absent, in which case a dash holds its place.
pub fn text_or_dash(value: Option<impl Into<String>>) -> AnyView {
    match value.map(Into::into).filter(|value| !value.is_empty()) {
        Some(value) => value.into_any(),
        None => view! { <span class="absent">"—"</span> }.into_any(),
    }
}

/// One value of a comparison, highlighted if `other` differs from it, ignoring case.
pub fn compared(own: Option<String>, other: Option<String>) -> AnyView {
    match (own, other) {
        (Some(own), Some(other)) if own.to_lowercase() != other.to_lowercase() => {
            view! { <mark>{own}</mark> }.into_any()
        }
        (own, _) => text_or_dash(own),
    }
}

/// "12,345".
pub fn grouped(count: i64) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

/// "1 event" or "2 events".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// An id or another code.
pub fn mono(value: impl Into<String>) -> AnyView {
    view! { <span class="mono muted">{value.into()}</span> }.into_any()
}

/// A set of short labels.
pub fn tags(labels: impl IntoIterator<Item = &'static str>) -> AnyView {
    let tag = |label| view! { <li class="tag">{label}</li> }.into_any();
    let tags: Vec<_> = labels.into_iter().map(tag).collect();
    if tags.is_empty() {
        return view! { <span class="faint">"None"</span> }.into_any();
    }
    view! { <ul class="flex flex-wrap gap-1.5">{tags}</ul> }.into_any()
}

/// A name with a quieter line under it.
pub fn two_lines(first: impl IntoAny, second: impl Into<String>) -> AnyView {
    view! {
        <div class="two-lines"><div>{first.into_any()}</div><div>{second.into()}</div></div>
    }
    .into_any()
}

/// Pictures side by side, each with its caption and a link to its full size.
pub fn gallery<'a>(pictures: impl IntoIterator<Item = &'a MediaLink>, is_large: bool) -> AnyView {
    let captioned = |link: &MediaLink| (link.path().to_owned(), link.label.clone());
    figures(pictures.into_iter().map(captioned).collect(), is_large)
}

/// Like [`gallery`], from each picture's URL and caption.
pub fn figures(pictures: Vec<(String, String)>, is_large: bool) -> AnyView {
    let figure = |(url, caption): (String, String)| {
        let (source, alt) = (url.clone(), caption.clone());
        view! { <figure><a href=url target="_blank" rel="noopener"><img src=source alt=alt /></a> <figcaption>{caption}</figcaption></figure> }.into_any()
    };
    view! { <div class="gallery" class:large=is_large>{pictures.into_iter().map(figure).collect::<Vec<_>>()}</div> }.into_any()
}

/// Shows a new secret, which cannot be retrieved again. A click selects all of it.
pub fn secret_once(Secret { label, value }: Secret) -> AnyView {
    view! {
        <section class="secret" role="status">
            <h2>{icon(Icon::Key)} {label}</h2>
            <p>"Copy it now and keep it somewhere safe. It will not be shown again."</p>
            <code tabindex="0" data-testid="secret">{value}</code>
        </section>
    }
    .into_any()
}

/// An entry of a [`timeline`].
pub struct Moment {
    pub tone: Tone,
    pub title: String,
    pub detail: Option<String>,
    pub when: AnyView,
}

pub fn timeline(moments: Vec<Moment>) -> AnyView {
    let items = moments
        .into_iter()
        .map(|moment| {
            view! {
                <li class=moment.tone.class()>
                    <div><strong>{moment.title}</strong> {moment.when}</div>
                    {moment.detail.map(|detail| view! { <p>{detail}</p> })}
                </li>
            }
            .into_any()
        })
        .collect_view();
    view! { <ol class="timeline" tabindex="0">{items}</ol> }.into_any()
}

/// The main button of a list, which leads to the form for a new record.
pub fn new_button(href: &'static str, label: &'static str) -> AnyView {
    view! { <a class="btn btn-primary" href=href>{icon(Icon::Plus)} {label}</a> }.into_any()
}
