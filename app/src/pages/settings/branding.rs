//! The tenant's logo and colour on its customers' pages, and its reminders.

use countersign::tenancy::branding::{Brand, BrandChange, LogoChange};
use countersign::{Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        brand_logo, brand_style, card, console, field, form_error, once, page_header, stamp, submit,
    },
    functions::branding,
    page::{Fields, Form, Reply, Visit},
};

pub async fn page(mut visit: Visit) -> Result<Reply> {
    let name = visit
        .caller
        .require(Privilege::ManageBranding)?
        .tenant_name
        .clone();
    let mut refused = None;
    if let Some(fields) = visit.form.clone() {
        match save(&mut visit, &fields).await {
            Ok(()) => {
                return Ok(Reply::redirect(&visit.path)
                    .with_notice("Saved. Your customers see it from now on."));
            }
            Err(error) => refused = Some(Form::refused(fields, error)?),
        }
    }
    let brand = branding::view_brand().await?;
    let stored = Fields::of([
        ("colour", brand.colour.clone()),
        ("sendsReminders", Some(brand.sends_reminders.to_string())),
    ]);
    let form = refused.unwrap_or(Form::prefilled(stored));
    let status = form.status();
    let reply = console(&visit, "Branding", move || {
        view! {
            {page_header("Branding").description("How your customers meet you while they verify.").view()}
            <div class="halves">{card("Settings", controls(&form, &brand))} {card("Preview", preview(name, &brand))}</div>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

async fn save(visit: &mut Visit, fields: &Fields) -> Result<()> {
    let logo = match visit.take_optional_file("logo")? {
        Some(upload) => LogoChange::Set(upload),
        None if fields.has("removeLogo") => LogoChange::Remove,
        None => LogoChange::Keep,
    };
    let change = BrandChange {
        colour: fields.opt("colour"),
        sends_reminders: fields.has("sendsReminders"),
    };
    Ok(branding::save_brand(Some(change), logo).await?)
}

fn controls(form: &Form, brand: &Brand) -> AnyView {
    let controls = vec![
        form_error(form),
        stamp(),
        field(form, "logo", "Logo")
            .hint("PNG, JPEG or WebP. It is shown on white, 36 pixels high.")
            .input("file"),
        brand
            .logo
            .as_ref()
            .map(|_| field(form, "removeLogo", "Remove the logo").checkbox())
            .into_any(),
        field(form, "colour", "Colour")
            .placeholder("#0b6b53")
            .hint("A pale colour is darkened until text on it can be read.")
            .autocomplete("off")
            .input("text"),
        field(
            form,
            "sendsReminders",
            "Remind customers before their link expires",
        )
        .hint("Once, by the way that the link went.")
        .checkbox(),
    ];
    view! { <form method="post" enctype="multipart/form-data" class="form">{once()} {controls} <div class="actions">{submit("Save branding")}</div></form> }.into_any()
}

fn preview(name: String, brand: &Brand) -> AnyView {
    view! {
        {brand_style(brand)}
        <div class="branded brand-preview">
            <div>{brand_logo(brand)} <strong>{name}</strong></div>
            <ol class="verify-progress" aria-hidden="true"><li data-reached></li><li></li><li></li><li></li><li></li></ol>
            <p class="text-xl font-semibold">"Verify your identity"</p>
            <span class="btn btn-lg btn-primary">"Send me a code"</span>
        </div>
    }
    .into_any()
}
