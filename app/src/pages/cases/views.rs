//! Saves or deletes a saved view. The controls that post here are in `shared::saved_views`.

use countersign::Result;
use countersign::console::exports::ListName;
use countersign::console::saved_views::NewView;
use countersign::kernel::ids::ViewId;

use crate::{
    components::{console, page_header},
    functions::cases,
    page::{Form, Reply, Visit},
    shared::saved_views::{editor, list_url},
};

pub async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.member()?;
    let Some(posted) = visit.form.clone() else {
        return Ok(console(&visit, "Saved views", || {
            page_header("Saved views")
                .description(
                    "Filter the queue, the requests or the results, then choose “Save as a view”.",
                )
                .view()
        }));
    };
    if let Some(id) = posted.opt("delete") {
        cases::delete_view(ViewId::parse("delete", &id)?).await?;
        return Ok(Reply::redirect(posted.get("path")).with_notice("The view is deleted."));
    }
    let view = NewView {
        list: ListName::parse("list", posted.get("list"))?,
        name: posted.get("name").into(),
        query: posted.get("query").into(),
    };
    let form = match cases::save_view(view).await {
        Ok(_) => return Ok(Reply::redirect(list_url(&posted)).with_notice("The view is saved.")),
        Err(error) => Form::refused(posted.clone(), error)?,
    };
    let status = form.status();
    Ok(console(&visit, "Saved views", move || {
        (page_header("Saved views").view(), editor(&posted, form))
    })
    .with_status(status))
}
