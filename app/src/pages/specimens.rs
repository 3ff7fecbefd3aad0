//! Makes a fictional document to try the product with.

use countersign::Result;
use countersign::journeys::specimens::{IdType, Specimen, SpecimenRequest};
use leptos::prelude::*;

use crate::{
    components::{
        Icon, card, choice, console, empty_state, field, figures, form_error, form_row, once,
        page_header, submit,
    },
    functions::specimens,
    page::{Fields, Form, PageRoute, Reply, Visit},
};

pub fn routes() -> Vec<PageRoute> {
    vec![PageRoute::new("/identity/id-generator", page)]
}

async fn page(visit: Visit) -> Result<Reply> {
    let templates = specimens::list_templates().await?.templates;
    let (form, made) = match visit.form.clone() {
        None => (Form::blank(), None),
        Some(fields) => match generate(&fields).await {
            Ok(made) => (Form::prefilled(fields), Some(made)),
            Err(error) => (Form::refused(fields, error)?, None),
        },
    };
    let status = form.status();
    let reply = console(&visit, "Specimens", move || {
        let about = "Fictional documents of Utopia, for trying a verification. A live installation flags them.";
        let kinds = templates
            .into_iter()
            .map(|template| choice(template.id, template.name));
        let controls = vec![
            form_error(&form),
            form_row(
                field(&form, "idType", "Document").select(kinds),
                field(&form, "name", "Name")
                    .hint("Optional. Made up if left empty.")
                    .autocomplete("off")
                    .input("text"),
            ),
            form_row(
                field(&form, "dateOfBirth", "Date of birth")
                    .hint("Optional.")
                    .input("date"),
                ().into_any(),
            ),
            field(&form, "underAge", "Of someone under age").checkbox(),
            field(&form, "expired", "Expired a month ago").checkbox(),
            field(
                &form,
                "worn",
                "As a cheap phone would photograph it: skewed, blurred and compressed",
            )
            .checkbox(),
        ];
        let form = view! { <div class="card max-w-2xl"><form method="post" class="form card-body" data-lookup>{once()} {controls} <div class="actions">{submit("Generate")}</div></form></div> };
        (
            page_header("Specimens").description(about).view(),
            form.into_any(),
            card("Pictures", pictures(made)),
        )
    });
    Ok(reply.with_status(status))
}

async fn generate(fields: &Fields) -> Result<Specimen> {
    let order = SpecimenRequest {
        id_type: IdType::parse("idType", fields.get("idType"))?,
        name: fields.opt("name"),
        worn: Some(fields.has("worn")),
        under_age: Some(fields.has("underAge")),
        expired: Some(fields.has("expired")),
        date_of_birth: fields.opt("dateOfBirth"),
    };
    Ok(specimens::generate_specimen(order).await?)
}

fn pictures(made: Option<Specimen>) -> AnyView {
    let Some(made) = made else {
        return empty_state(
            Icon::IdCard,
            "No specimen yet",
            "Generate one, save its pictures, and upload them as a customer would.",
            (),
        );
    };
    let parts = [
        ("Front", Some(made.front_image_url)),
        ("Back", made.back_image_url),
        ("Selfie", Some(made.selfie_image_url)),
    ];
    // Without the origin, so that they load under whatever name the browser reached us.
    let local = |url: String| Some(url[url.find("/specimen-ids/")?..].to_owned());
    let parts: Vec<(String, String)> = parts
        .into_iter()
        .filter_map(|(caption, url)| Some((local(url?)?, caption.to_owned())))
        .collect();
    let save = |(url, caption): (String, String)| {
        view! { <a class="btn" href=url download="">{format!("Save the {}", caption.to_lowercase())}</a> }.into_any()
    };
    let buttons: Vec<_> = parts.iter().cloned().map(save).collect();
    view! { <div class="stack">{figures(parts, true)} <div class="actions">{buttons}</div></div> }
        .into_any()
}
