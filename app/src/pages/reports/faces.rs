//! The ID's portrait beside the selfie, at the same size.

use countersign::platform::media::{MediaLink, Side};
use countersign::verification::reports::ReportReview;
use leptos::prelude::*;

/// Where no face was located, the whole selfie stands in for its head. `None` without a selfie.
pub fn card(review: &ReportReview) -> Option<AnyView> {
    let own = |side| {
        let mut pictures = review.report.summary.media.iter().enumerate();
        pictures.find(|(_, link)| link.side == side && !link.merged)
    };
    let head = |index| review.details_of(index)?.head.as_ref();
    let (index, whole) = own(Side::Selfie)?;
    let selfie = face(
        head(index).unwrap_or(whole),
        "Selfie",
        "The customer's face",
    );
    let portrait = own(Side::Front)
        .and_then(|(index, _)| head(index))
        .map(|link| face(link, "On the ID", "The portrait on the ID"));
    Some(view! { <div class="card review-faces">{portrait} {selfie}</div> }.into_any())
}

fn face(link: &MediaLink, caption: &'static str, description: &'static str) -> AnyView {
    let url = link.path().to_owned();
    view! { <figure><img src=url alt=description /> <figcaption>{caption}</figcaption></figure> }
        .into_any()
}
