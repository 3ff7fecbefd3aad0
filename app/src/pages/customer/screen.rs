//! The frame around every step, and the few controls that steps share.

use countersign::kernel::language::Language;
use countersign::tenancy::branding::Brand;
use countersign::{Error, Result, say};
use leptos::prelude::*;

use crate::{
    components::{Icon, Tone, brand_logo, brand_style, callout, hidden, icon, once},
    functions::{current, portal},
    page::{Reply, Visit, asset, sandbox_mark},
};

/// The parts of the journey, as the progress bar counts them.
#[derive(Clone, Copy, PartialEq)]
pub enum Stage {
    Code,
    Consent,
    Document,
    Selfie,
    Send,
    /// Counted from 0.
    Proof(usize),
}

/// How a journey differs from that of a request for an ID alone.
#[derive(Clone, Copy, Default)]
pub struct Journey {
    pub skips_code: bool,
    pub skips_id: bool,
    pub proofs: usize,
}

impl Journey {
    fn stages(self) -> Vec<Stage> {
        let id = [Stage::Document, Stage::Selfie, Stage::Send]
            .into_iter()
            .filter(|_| !self.skips_id);
        let start = (!self.skips_code)
            .then_some(Stage::Code)
            .into_iter()
            .chain([Stage::Consent]);
        start
            .chain(id)
            .chain((0..self.proofs).map(Stage::Proof))
            .collect()
    }
}

/// What a screen waits for. `public/scripts/screen.js` moves it on when that has happened.
#[derive(Clone, Copy, PartialEq)]
pub enum Wait {
    /// It takes seconds, so the page also reloads without a script.
    Job,
    /// It may take hours.
    Review,
}

impl Wait {
    fn first_pause_ms(self) -> u32 {
        match self {
            Self::Job => 1000,
            Self::Review => 3000,
        }
    }
}

type Body = Box<dyn FnOnce() -> AnyView + Send>;

/// One step: a heading, a sentence, and what to do.
#[derive(Default)]
pub struct Screen {
    heading: String,
    lead: String,
    stage: Option<Stage>,
    journey: Journey,
    mark: Option<(Icon, Tone)>,
    warning: Option<String>,
    body: Option<Body>,
    brand: Brand,
    wait: Option<Wait>,
    /// What follows the body: the way back to the merchant.
    exit: Option<Body>,
    embedding: Option<String>,
}

impl Screen {
    pub fn new(heading: impl Into<String>, lead: impl Into<String>) -> Self {
        Self {
            heading: heading.into(),
            lead: lead.into(),
            ..Self::default()
        }
    }

    pub fn brand(self, brand: Brand) -> Self {
        Self { brand, ..self }
    }

    pub fn of_journey(self, journey: Journey) -> Self {
        Self { journey, ..self }
    }

    pub fn waiting_for(mut self, wait: Wait) -> Self {
        self.wait = Some(wait);
        self
    }

    pub fn exit(mut self, exit: impl FnOnce() -> AnyView + Send + 'static) -> Self {
        self.exit = Some(Box::new(exit));
        self
    }

    /// What `public/scripts/frame.js` tells the site that has put the page in a frame.
    pub fn embedding(self, embedding: Option<String>) -> Self {
        Self { embedding, ..self }
    }

    pub fn stage(mut self, stage: Stage) -> Self {
        self.stage = Some(stage);
        self
    }

    pub fn mark(mut self, picture: Icon, tone: Tone) -> Self {
        self.mark = Some((picture, tone));
        self
    }

    /// Shown unless a refusal or a notice takes its place.
    pub fn warning(mut self, warning: String) -> Self {
        self.warning = Some(warning);
        self
    }

    pub fn body<V: IntoAny>(mut self, body: impl FnOnce() -> V + Send + 'static) -> Self {
        self.body = Some(Box::new(move || body().into_any()));
        self
    }

    /// For a page that no merchant has asked for.
    pub async fn reply_as_operator(self, visit: &Visit, refusal: Option<Error>) -> Result<Reply> {
        let operator = portal::operator_name().await?;
        Ok(self.reply(visit, Some((operator.clone(), operator)), refusal))
    }

    /// `parties` are the merchant and the operator.
    pub fn reply(
        mut self,
        visit: &Visit,
        parties: Option<(String, String)>,
        refusal: Option<Error>,
    ) -> Reply {
        let status = refusal.as_ref().map_or(200, Error::status);
        let notice = visit
            .notice
            .clone()
            .map(|notice| (Tone::of(&notice), notice.text));
        let message = refusal
            .map(|error| (Tone::Danger, error.to_string()))
            .or(notice)
            .or(self.warning.clone().map(|warning| (Tone::Warning, warning)));
        // Moving on would take a refusal away before it is read.
        self.wait = self.wait.filter(|_| status == 200);
        let reloads = self.wait == Some(Wait::Job);
        let (style, languages) = (self.brand.clone(), language_links(visit));
        let page = Reply::page(self.heading.clone(), move || {
            (brand_style(&style), self.view(parties, message, languages))
        });
        Reply {
            reloads,
            ..page.with_status(status)
        }
    }

    /// For an editor to show. The caller adds the merchant's colours.
    pub fn preview(self, parties: (String, String)) -> AnyView {
        self.view(Some(parties), None, Vec::new())
    }

    fn view(
        self,
        parties: Option<(String, String)>,
        message: Option<(Tone, String)>,
        languages: Vec<(Language, String)>,
    ) -> AnyView {
        let (merchant, operator) = parties.unzip();
        let header = match merchant {
            Some(merchant) => header(merchant, &self.brand, self.stage, self.journey),
            None => sandbox_line().into_any(),
        };
        let footer = operator.map(|operator| {
            view! { <footer>{icon(Icon::Lock)} {say!("footer", operator = operator)}</footer> }
                .into_any()
        });
        let mark = self.mark.map(|(picture, tone)| {
            view! { <span class=format!("verify-mark {}", tone.class())>{icon(picture)}</span> }
                .into_any()
        });
        let pause = self.wait.map(|wait| wait.first_pause_ms().to_string());
        let script = self.wait.map(|_| {
            view! { <script type="module" src=asset("/scripts/screen.js")></script> }.into_any()
        });
        let frame_script = self.embedding.is_some().then(|| {
            view! { <script type="module" src=asset("/scripts/frame.js")></script> }.into_any()
        });
        view! {
            {script}
            {frame_script}
            <div class="verify branded" data-waiting=pause data-embedding=self.embedding>
                {header}
                <main>
                    {mark}
                    <h1>{self.heading}</h1>
                    <p>{self.lead}</p>
                    {message.map(|(tone, message)| callout(tone, message))}
                    {self.body.map(|body| body())}
                    {self.exit.map(|exit| exit())}
                </main>
                {language_switch(languages)}
                {footer}
            </div>
        }
        .into_any()
    }
}

fn header(merchant: String, brand: &Brand, stage: Option<Stage>, journey: Journey) -> AnyView {
    let stages = journey.stages();
    let (reached, stages) = (
        stages
            .iter()
            .position(|&one| Some(one) == stage)
            .map(|at| at + 1),
        stages.len(),
    );
    let count = reached.map(|reached| {
        view! { <span>{say!("progress", step = reached, steps = stages)}</span> }.into_any()
    });
    let bar = reached.map(|reached| {
        let parts = (1..=stages).map(|part| view! { <li data-reached={part <= reached}></li> });
        view! { <ol class="verify-progress" aria-hidden="true">{parts.collect_view()}</ol> }
            .into_any()
    });
    view! { <header>{sandbox_line()} <div>{brand_logo(brand)} <strong>{merchant}</strong> {count}</div> {bar}</header> }.into_any()
}

/// Each language, with the address of this page in it. The server remembers the choice in a cookie.
fn language_links(visit: &Visit) -> Vec<(Language, String)> {
    let languages = current().map(|(platform, _)| platform.settings.languages.clone());
    let link = |language: &Language| {
        let query = visit.query.with("lang", language.tag()).to_query();
        (language.clone(), format!("{}?{query}", visit.path))
    };
    languages
        .unwrap_or_default()
        .all()
        .iter()
        .map(link)
        .collect()
}

fn language_switch(languages: Vec<(Language, String)>) -> Option<AnyView> {
    let link = |(language, href): (Language, String)| {
        let is_current = (language.tag() == Language::current().tag()).then_some("true");
        view! { <a href=href lang=language.tag().to_owned() aria-current=is_current>{language.name()}</a> }.into_any()
    };
    let links = Vec::from_iter(languages.into_iter().map(link));
    (!links.is_empty())
        .then(|| view! { <nav aria-label=say!("language-switch")>{links}</nav> }.into_any())
}

fn sandbox_line() -> Option<AnyView> {
    sandbox_mark().map(|mark| view! { <div>{mark}</div> }.into_any())
}

/// A form that posts `action` to this page.
pub fn post(action: &'static str, controls: impl IntoAny) -> AnyView {
    let controls = controls.into_any();
    view! { <form method="post">{once()} {hidden("action", action)} {controls}</form> }.into_any()
}

pub fn main_button(label: String) -> AnyView {
    view! { <button type="submit" class="btn btn-lg btn-primary">{label}</button> }.into_any()
}

pub fn quiet_button(label: String) -> AnyView {
    view! { <button type="submit" class="btn btn-lg btn-ghost">{label}</button> }.into_any()
}

/// To another of our pages. No site may put those in a frame, so from a page that may be in one it opens a new tab.
pub fn outside_link(href: String, label: String, may_be_framed: bool) -> AnyView {
    let href = Language::current().in_address(&href);
    view! { <a class="btn btn-lg btn-ghost" href=href target=may_be_framed.then_some("_blank")>{label}</a> }.into_any()
}

pub fn quiet_link(href: String, label: String) -> AnyView {
    view! { <a class="btn btn-lg btn-ghost" href=href>{label}</a> }.into_any()
}

/// Short titled statements, each with an icon.
pub fn facts(facts: Vec<(Icon, String, String)>) -> AnyView {
    if facts.is_empty() {
        return ().into_any();
    }
    let items = facts.into_iter().map(|(picture, title, detail)| {
        view! { <li>{icon(picture)} <div><strong>{title}</strong> <p>{detail}</p></div></li> }
            .into_any()
    });
    view! { <ul class="verify-facts">{items.collect_view()}</ul> }.into_any()
}
