//! The page on which a flow is made or changed, beside a preview of the customer's pages.

use countersign::kernel::ids::FlowId;
use countersign::verification::flows::Flow;
use countersign::verification::records::FlowDefinition;
use countersign::{Privilege, Result};
use leptos::prelude::*;

use super::{form, preview::Preview, values};
use crate::{
    components::{
        Tone, badge, card, confirm, console, field, form_error, once, page_header, stamp, submit,
    },
    functions::flows,
    page::{Fields, Form, Reply, Visit},
    paths,
    shared::flow_choice::language_choices,
};

pub async fn new(visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::ManageRequests)?;
    page(visit, None).await
}

pub async fn saved(visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::ManageRequests)?;
    let id: FlowId = visit.id("id")?;
    if visit
        .form
        .as_ref()
        .is_some_and(|form| form.get("action") == "delete")
    {
        flows::delete_flow(id).await?;
        return Ok(Reply::redirect(paths::FLOWS).with_notice("The flow is deleted."));
    }
    page(visit, Some(flows::view_flow(id).await?)).await
}

async fn save(id: Option<FlowId>, fields: &Fields) -> Result<Reply> {
    let (definition, is_default) = (values::read(fields)?, Some(fields.has("isDefault")));
    let flow = match id {
        Some(id) => flows::change_flow(id, definition, is_default).await?,
        None => flows::create_flow(definition, is_default).await?,
    };
    let notice =
        "The flow is saved. Requests that have begun keep the version that they began with.";
    Ok(Reply::redirect(paths::flow(flow.id)).with_notice(notice))
}

async fn page(visit: Visit, saved: Option<Flow>) -> Result<Reply> {
    let form = match (visit.form.as_ref().map(values::renumbered), &saved) {
        (None, None) => Form::prefilled(values::stored(&FlowDefinition::default(), false)),
        (None, Some(flow)) => Form::prefilled(values::stored(&flow.definition, flow.is_default)),
        (Some(fields), _) if fields.get("action") == "preview" => Form::prefilled(fields),
        (Some(fields), _) => match save(saved.as_ref().map(|flow| flow.id), &fields).await {
            Ok(reply) => return Ok(reply),
            Err(error) => Form::refused(fields, values::at_controls(error))?,
        },
    };
    let preview = Preview::of(
        &visit,
        values::read(form.fields()),
        form.fields().opt("previewLanguage"),
    )
    .await?;
    let (languages, status) = (language_choices()?, form.status());
    let reply = console(&visit, "Flow", move || {
        let sections = form::sections(&form, &languages);
        let language = field(&form, "previewLanguage", "Shown in").select(languages);
        let renew = view! { <button type="submit" class="btn" name="action" value="preview" formnovalidate data-renew>"Renew the preview"</button> };
        let side = card(
            "Preview",
            view! { <div class="form">{language} {renew} {preview.view()}</div> }.into_any(),
        );
        // Enter presses a form's first button, so Save comes before those that only preview.
        view! {
            {header(saved)}
            <form method="post" class="flow-editor split">
                {once()} {stamp()}
                <div class="stack">
                    {form_error(&form)}
                    <div class="actions flow-save">{submit("Save flow")}</div>
                    {sections}
                </div>
                {side}
            </form>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

fn header(saved: Option<Flow>) -> AnyView {
    let Some(flow) = saved else {
        return page_header("New flow").back(paths::FLOWS, "Flows").view();
    };
    let consequence = "Requests that have begun keep it, but nobody is asked again under it. A call that names it fails, and a rule that asks for it fits no new case.";
    let delete = confirm("delete", "Delete", "Delete this flow?", consequence);
    page_header(flow.definition.name)
        .back(paths::FLOWS, "Flows")
        .description(format!("Its flowId is {}.", flow.id))
        .badge(badge(Tone::Neutral, format!("Version {}", flow.version)))
        .action(delete.action("delete", "Delete flow").view())
        .view()
}
