//! A report's pictures, with the place of each field that was read.

use countersign::platform::media::{MediaLink, Side};
use countersign::verification::analysis::Analysis;
use countersign::verification::records::ReportStatus;
use countersign::verification::reports::ReportView;
use countersign::vision::document::Field;
use leptos::prelude::*;

use crate::{
    components::{Icon, empty_state},
    islands::{Mark, Marks, ZoomPicture},
    shared::fields,
};

/// `above` is shown before the pictures.
pub fn pictures(report: &ReportView, above: Option<AnyView>) -> AnyView {
    if report.summary.media.is_empty() {
        let why = match report.summary.status {
            ReportStatus::Deleted => "The pictures of a deleted report are not shown.",
            _ => "They appear once the customer has sent them.",
        };
        return view! { <div class="card">{empty_state(Icon::Camera, "No pictures", why, ())}</div> }.into_any();
    }
    let analysis = report.internal.as_ref().map(|internal| &internal.analysis);
    let pictures = report.summary.media.iter().map(|link| {
        let label = if link.merged {
            format!("{} (merged)", link.label)
        } else {
            link.label.clone()
        };
        let (url, marks) = (
            link.path().to_owned(),
            analysis
                .and_then(|analysis| marks(analysis, link))
                .unwrap_or_default(),
        );
        view! { <div class="card"><ZoomPicture url=url label=label marks=marks /></div> }.into_any()
    });
    view! { <div class="review-pictures">{above} {pictures.collect::<Vec<_>>()}</div> }.into_any()
}

fn marks(analysis: &Analysis, link: &MediaLink) -> Option<Marks> {
    let page = [Side::Front, Side::Back]
        .iter()
        .position(|&side| side == link.side && !link.merged)?;
    let size @ [width, height] = *analysis.picture_sizes.get(page)?;
    let mark = |name: String, field: &Field| Mark {
        field: name,
        title: field.value.clone().unwrap_or_default(),
        points: field
            .place
            .0
            .map(|[x, y]| format!("{:.0},{:.0}", x * width as f32, y * height as f32))
            .join(" "),
        is_doubtful: field.doubt.is_some(),
    };
    let on_page = fields::as_read(analysis).filter(|(_, field)| field.page == page);
    Some(Marks {
        size,
        marks: on_page.map(|(name, field)| mark(name, field)).collect(),
    })
}
