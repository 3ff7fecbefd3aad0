//! The public badge, and the page on which its owner chooses what it shows.

use countersign::journeys::badges::{
    AddressVisibility, BadgeSettings, ContactVisibility, NameVisibility, OwnBadge, PublicReport,
};
use countersign::{Error, Result};
use leptos::prelude::*;

use super::screen::{Screen, main_button, post, quiet_link};
use super::sign_in;
use crate::{
    components::{Icon, Tone, badge, choices_of, date, field, hidden, once, qr_code},
    functions::{current, portal},
    islands::CopyLink,
    page::{Fields, Form, Reply, Visit},
    paths,
};

pub async fn public(visit: Visit) -> Result<Reply> {
    let viewing = async { Ok::<_, Error>(portal::view_public_report(visit.id("id")?).await?) };
    let report = match viewing.await {
        Err(Error::NotFound(_)) => {
            let lead = "Its owner may have withdrawn it, or part of the link may be missing.";
            return Ok(Screen::new("There is no badge here", lead)
                .mark(Icon::Link, Tone::Neutral)
                .reply(&visit, None, None)
                .with_status(404));
        }
        other => other?,
    };
    let (url, zone) = (current()?.0.url(&visit.path), visit.time_zone);
    let screen = match report.meta.request_expired {
        true => Screen::new(
            "This verification has expired",
            "The ID that it rests on is no longer valid.",
        )
        .mark(Icon::Clock, Tone::Warning),
        false => Screen::new(
            "Verified identity",
            "This person's ID was checked and cleared.",
        )
        .mark(Icon::Shield, Tone::Success),
    };
    let screen = screen.body(move || {
        let caution = "A badge shows that this person was verified, not that they are the one who shows it. Trust the live page, never a picture of it.";
        (credential(&[report], zone), view! { <div class="credential-code">{qr_code(&url)} <p>{caution}</p></div> }.into_any())
    });
    screen.reply_as_operator(&visit, None).await
}

/// Renders each line once for each of `reports`. In the editor, CSS shows the selected version.
fn credential(reports: &[PublicReport], zone: chrono_tz::Tz) -> AnyView {
    let line = |class: &'static str,
                label: &'static str,
                value: fn(&PublicReport) -> Option<String>| {
        let version = |report| match value(report) {
            Some(value) => view! { <div><dt>{label}</dt><dd>{value}</dd></div> }.into_any(),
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
        report
            .document_type
            .map(|kind| format!("{} {number}", kind.label()))
    };
    let lines = vec![
        line("shows-name", "Name", |report| Some(report.name.clone())),
        line("shows-document", "ID", document),
        line("shows-address", "Address", |report| {
            report.addresses.first().cloned()
        }),
        line("shows-email", "Email", |report| {
            report.email_addresses.first().cloned()
        }),
        line("shows-phone", "Phone", |report| {
            report.phone_numbers.first().cloned()
        }),
    ];
    let standing = reports.first().map(|report| {
        let day = report
            .cleared_at
            .map(|at| date(at.with_timezone(&zone).date_naive()))
            .unwrap_or_default();
        if report.meta.request_expired {
            badge(Tone::Warning, "Expired")
        } else {
            badge(Tone::Success, format!("Verified {day}"))
        }
    });
    view! { <section class="credential" aria-label="Badge">{standing} {lines}</section> }.into_any()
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
        true => "It is published: anyone with its link sees what you choose here.",
        false => "Choose what others may see. Nothing is public until you publish it.",
    };
    Screen::new("Your badge", lead)
        .body(move || controls(own, zone))
        .reply_as_operator(&visit, refusal)
        .await
}

async fn save(form: &Fields) -> Result<&'static str> {
    if form.get("action") == "withdraw" {
        portal::set_badge(None).await?;
        return Ok("Your badge is withdrawn. Its link shows nothing now.");
    }
    let settings = BadgeSettings {
        name: NameVisibility::parse("name", form.get("name"))?,
        address: AddressVisibility::parse("address", form.get("address"))?,
        email: ContactVisibility::parse("email", form.get("email"))?,
        phone: ContactVisibility::parse("phone", form.get("phone"))?,
        shows_document: form.has("document"),
    };
    portal::set_badge(Some(settings)).await?;
    Ok("Your badge is published.")
}

fn controls(own: OwnBadge, zone: chrono_tz::Tz) -> AnyView {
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
    let contact = || choices_of(ContactVisibility::ALL, ContactVisibility::label);
    let fields = vec![
        hidden("action", "publish"),
        credential(&own.previews, zone),
        field(&form, "name", "Name").radios(choices_of(NameVisibility::ALL, NameVisibility::label)),
        field(&form, "address", "Address")
            .radios(choices_of(AddressVisibility::ALL, AddressVisibility::label)),
        field(&form, "email", "Email").radios(contact()),
        field(&form, "phone", "Phone").radios(contact()),
        field(
            &form,
            "document",
            "Show the type of ID and part of its number",
        )
        .checkbox(),
        main_button(if own.is_published { "Save" } else { "Publish" }),
    ];
    let published = own.is_published.then(|| {
        let withdraw = view! { <button type="submit" class="btn btn-lg text-danger">"Withdraw the badge"</button> };
        (view! { <CopyLink link=own.url label="Link to your badge".to_owned() /> }.into_any(), post("withdraw", withdraw))
    });
    (
        view! { <form method="post" class="credential-editor">{once()} {fields}</form> }.into_any(),
        published,
        quiet_link(paths::CUSTOMER_HOME.into(), "Go back"),
    )
        .into_any()
}
