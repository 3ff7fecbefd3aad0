//! The public badge, and the page on which its owner chooses what it shows.

use countersign::journeys::badges::{
    AddressVisibility, BadgeSettings, ContactVisibility, NameVisibility, OwnBadge, PublicReport,
};
use countersign::{Error, Result};
use countersign::{kernel::language::short_date, say};
use leptos::prelude::*;

use super::screen::{Screen, main_button, post, quiet_link};
use super::sign_in;
use crate::{
    components::{Icon, Tone, badge, choice, field, hidden, once, qr_code},
    functions::{current, portal},
    islands::CopyLink,
    page::{Fields, Form, Reply, Visit},
    paths,
};

pub async fn public(visit: Visit) -> Result<Reply> {
    let viewing = async { Ok::<_, Error>(portal::view_public_report(visit.id("id")?).await?) };
    let report = match viewing.await {
        Err(Error::NotFound(_)) => {
            return Ok(
                Screen::new(say!("badge-none-heading"), say!("badge-none-lead"))
                    .mark(Icon::Link, Tone::Neutral)
                    .reply(&visit, None, None)
                    .with_status(404),
            );
        }
        other => other?,
    };
    let (url, zone) = (current()?.0.url(&visit.path), visit.time_zone);
    let screen = match report.meta.request_expired {
        true => Screen::new(say!("badge-expired-heading"), say!("badge-expired-lead"))
            .mark(Icon::Clock, Tone::Warning),
        false => Screen::new(say!("badge-public-heading"), say!("badge-public-lead"))
            .mark(Icon::Shield, Tone::Success),
    };
    let screen = screen.body(move || {
        let caution = say!("badge-caution");
        (
            credential(&[report], zone),
            view! { <div class="credential-code">{qr_code(&url)} <p>{caution}</p></div> }
                .into_any(),
        )
    });
    screen.reply_as_operator(&visit, None).await
}

/// Renders each line once for each of `reports`. In the editor, CSS shows the selected version.
fn credential(reports: &[PublicReport], zone: chrono_tz::Tz) -> AnyView {
    let line = |class: &'static str, label: String, value: fn(&PublicReport) -> Option<String>| {
        let version = |report| match value(report) {
            Some(value) => view! { <div><dt>{label.clone()}</dt><dd>{value}</dd></div> }.into_any(),
            None => view! { <div></div> }.into_any(),
        };
        view! { <dl class=class>{reports.iter().map(version).collect::<Vec<_>>()}</dl> }.into_any()
    };
    let document = |report: &PublicReport| {
        let number = report
            .document_info
            .id_number
            .as_deref()
            .unwrap_or_default();
        report.document_type.map(|kind| {
            format!(
                "{} {number}",
                say!("document-label", document = kind.as_str())
            )
        })
    };
    let lines = vec![
        line("shows-name", say!("badge-name"), |report| {
            Some(report.name.clone())
        }),
        line("shows-document", say!("badge-document"), document),
        line("shows-address", say!("badge-address"), |report| {
            report.addresses.first().cloned()
        }),
        line("shows-email", say!("badge-email"), |report| {
            report.email_addresses.first().cloned()
        }),
        line("shows-phone", say!("badge-phone"), |report| {
            report.phone_numbers.first().cloned()
        }),
    ];
    let standing = reports.first().map(|report| {
        let day = report
            .cleared_at
            .map(|at| short_date(at.with_timezone(&zone).date_naive()))
            .unwrap_or_default();
        if report.meta.request_expired {
            badge(Tone::Warning, say!("badge-expired"))
        } else {
            badge(Tone::Success, say!("badge-verified", day = day))
        }
    });
    view! { <section class="credential" aria-label=say!("badge-label")>{standing} {lines}</section> }.into_any()
}

pub async fn editor(visit: Visit) -> Result<Reply> {
    let mut refusal = None;
    if let Some(form) = &visit.form {
        match save(form).await {
            Ok(notice) => return Ok(Reply::redirect(&visit.path).with_notice(notice)),
            Err(error) => refusal = Some(error),
        }
    }
    let (own, zone) = match portal::view_own_badge().await.map_err(Error::from) {
        Err(Error::Forbidden(_)) => return Ok(sign_in::required(&visit)),
        Err(Error::Conflict(why)) => {
            return Ok(Reply::redirect(paths::CUSTOMER_HOME).with_warning(why));
        }
        other => (other?, visit.time_zone),
    };
    let lead = match own.is_published {
        true => say!("badge-lead-published"),
        false => say!("badge-lead-unpublished"),
    };
    let has_parishes = current()?.0.settings.is_in_jamaica();
    Screen::new(say!("badge-heading"), lead)
        .body(move || controls(own, zone, has_parishes))
        .reply_as_operator(&visit, refusal)
        .await
}

async fn save(form: &Fields) -> Result<String> {
    if form.get("action") == "withdraw" {
        portal::set_badge(None).await?;
        return Ok(say!("badge-now-withdrawn"));
    }
    let settings = BadgeSettings {
        name: NameVisibility::parse("name", form.get("name"))?,
        address: AddressVisibility::parse("address", form.get("address"))?,
        email: ContactVisibility::parse("email", form.get("email"))?,
        phone: ContactVisibility::parse("phone", form.get("phone"))?,
        shows_document: form.has("document"),
    };
    portal::set_badge(Some(settings)).await?;
    Ok(say!("badge-now-published"))
}

fn controls(own: OwnBadge, zone: chrono_tz::Tz, has_parishes: bool) -> AnyView {
    let BadgeSettings {
        name,
        address,
        email,
        phone,
        shows_document,
    } = own.settings;
    let chosen = Fields::of([("document", shows_document.then(|| "true".into()))]);
    let form = Form::prefilled(
        chosen
            .with("name", name)
            .with("address", address)
            .with("email", email)
            .with("phone", phone),
    );
    let names = NameVisibility::ALL
        .iter()
        .map(|shown| choice(shown, say!("badge-name-shown", shown = shown.as_str())));
    let addresses = AddressVisibility::ALL.iter().map(|&shown| {
        let is_region = shown == AddressVisibility::Parish && !has_parishes;
        choice(
            shown,
            say!(
                "badge-address-shown",
                shown = if is_region { "region" } else { shown.as_str() }
            ),
        )
    });
    let contact = || {
        ContactVisibility::ALL
            .iter()
            .map(|shown| choice(shown, say!("badge-contact-shown", shown = shown.as_str())))
    };
    let fields = vec![
        hidden("action", "publish"),
        credential(&own.previews, zone),
        field(&form, "name", say!("badge-name")).radios(names),
        field(&form, "address", say!("badge-address")).radios(addresses),
        field(&form, "email", say!("badge-email")).radios(contact()),
        field(&form, "phone", say!("badge-phone")).radios(contact()),
        field(&form, "document", say!("badge-show-document")).checkbox(),
        main_button(if own.is_published {
            say!("badge-save")
        } else {
            say!("badge-publish")
        }),
    ];
    let published = own.is_published.then(|| {
        let captions = [say!("copy-link"), say!("copy-done"), say!("copy-by-hand")];
        let withdraw = view! { <button type="submit" class="btn btn-lg text-danger">{say!("badge-withdraw")}</button> };
        (view! { <CopyLink link=own.url label=say!("badge-link") captions=captions /> }.into_any(), post("withdraw", withdraw))
    });
    (
        view! { <form method="post" class="credential-editor">{once()} {fields}</form> }.into_any(),
        published,
        quiet_link(paths::CUSTOMER_HOME.into(), say!("go-back")),
    )
        .into_any()
}
