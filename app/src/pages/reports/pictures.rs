//! A report's pictures, one at a time: straightened where the document was found, and with its text marked.

use countersign::platform::media::{MediaLink, Side};
use countersign::verification::analysis::PictureDetails;
use countersign::verification::records::ReportStatus;
use countersign::verification::reports::ReportReview;
use countersign::vision::Place;
use leptos::prelude::*;

use crate::{
    components::{Icon, empty_state, tabs},
    islands::{Mark, Marks, ZoomPicture},
    shared::{crops, fields},
};

/// While `is_editing`, a click on a line of text fills a field, through `public/scripts/fill.js`.
pub fn pictures(review: &ReportReview, is_editing: bool) -> AnyView {
    let summary = &review.report.summary;
    if summary.media.is_empty() {
        let why = match summary.status {
            ReportStatus::Deleted => "The pictures of a deleted report are not shown.",
            _ => "They appear once the customer has sent them.",
        };
        return view! { <div class="card">{empty_state(Icon::Camera, "No pictures", why, ())}</div> }.into_any();
    }
    let tab = |(index, link): (usize, &MediaLink)| {
        let details = review.details_of(index);
        let marked = details.map(|details| marked(review, link, details, is_editing));
        (
            thumbnail(link),
            panel(link, details, &marked.unwrap_or_default()),
        )
    };
    tabs(
        "picture-tabs",
        summary.media.iter().enumerate().map(tab).collect(),
    )
}

fn thumbnail(link: &MediaLink) -> AnyView {
    let side = match link.side {
        Side::Front => "Front",
        Side::Back => "Back",
        Side::Selfie => "Selfie",
    };
    let (url, merged) = (link.path().to_owned(), link.merged.then_some(" merged"));
    view! { <img src=url alt="" /> <span>{side} {merged}</span> }.into_any()
}

fn panel(link: &MediaLink, details: Option<&PictureDetails>, marked: &[(Place, Mark)]) -> AnyView {
    let label = match link.merged {
        true => format!("{} (merged)", link.label),
        false => link.label.clone(),
    };
    let zoom = |link: &MediaLink, marks: Marks| {
        let (url, label) = (link.path().to_owned(), label.clone());
        view! { <ZoomPicture url=url label=label marks=marks /> }.into_any()
    };
    let Some(details) = details else {
        return zoom(link, Marks::default());
    };
    let original = zoom(link, drawn(marked, details.size, |place| place));
    let hint = marked.iter().any(|(_, mark)| mark.field.is_empty()).then(|| {
        view! { <p class="fill-note" aria-live="polite">"While you are in a field, click any text here to fill it."</p> }.into_any()
    });
    let (Some(straightened), Some(outline)) = (&details.straightened, details.outline) else {
        return (original, hint).into_any();
    };
    let size = outline.straightened_size(details.size.into()).into();
    let straightened = zoom(
        straightened,
        drawn(marked, size, |place| place.within(&outline)),
    );
    view! {
        <label class="show-original" title="Show the photo as it was sent (o)"><input type="checkbox" data-view /> "Original"</label>
        <div class="straightened">{straightened}</div>
        <div class="original">{original}</div>
        {hint}
    }
    .into_any()
}

/// The fields that were read from the picture, and over them its lines of text, with their places in the original.
fn marked(
    review: &ReportReview,
    link: &MediaLink,
    details: &PictureDetails,
    is_editing: bool,
) -> Vec<(Place, Mark)> {
    let findings = review.report.internal.iter();
    let read = findings
        .flat_map(|findings| fields::as_read(&findings.analysis))
        .filter(|(_, field)| crops::is_source(link, field))
        .map(|(name, field)| {
            let mut dates = Vec::from_iter(field.value.iter().chain(&field.offers).cloned());
            dates.retain(|value| value.parse::<chrono::NaiveDate>().is_ok());
            let mark = Mark {
                field: name,
                title: field.value.clone().unwrap_or_default(),
                is_doubtful: field.doubt.is_some(),
                dates,
                ..Mark::default()
            };
            (field.place, mark)
        });
    let lines = details.texts.iter().filter(|_| is_editing).map(|line| {
        let mark = Mark {
            title: line.text.clone(),
            dates: line.dates.iter().map(ToString::to_string).collect(),
            ..Mark::default()
        };
        (line.place, mark)
    });
    read.chain(lines).collect()
}

/// The marks on one view of the picture. `in_view` says where a place of the original is in that view.
fn drawn(marked: &[(Place, Mark)], size: [u32; 2], in_view: impl Fn(Place) -> Place) -> Marks {
    let [width, height] = size.map(|side| side as f32);
    let placed = |(place, mark): &(Place, Mark)| Mark {
        points: (in_view(*place).0)
            .map(|[x, y]| format!("{:.0},{:.0}", x * width, y * height))
            .join(" "),
        ..mark.clone()
    };
    Marks {
        size,
        marks: marked.iter().map(placed).collect(),
    }
}
