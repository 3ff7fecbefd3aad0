//! What a request's flow demands, and the report does not give. Each of these blocks.

use crate::Platform;
use crate::kernel::error::{Concern, ConcernKind};
use crate::kernel::language::{any_of, country_name};
use crate::verification::analysis::{CheckStatus, stored::State};
use crate::verification::records::{Report, Request};

pub(crate) fn unmet_demands(
    platform: &Platform,
    request: &Request,
    report: &Report,
    analysis: &State,
) -> Vec<Concern> {
    let (flow, details) = (request.details.flow(), &report.details);
    let mut concerns = Vec::new();
    let mut unmet = |title, demand: String, remedy: &str| {
        let message = format!("{} {demand}.", request.organisation);
        let concern = Concern::new(ConcernKind::FlowRequirement, message);
        concerns.push(concern.titled(title).with_remedy(remedy));
    };

    if report
        .document_type
        .is_some_and(|document| !flow.documents().contains(&document))
    {
        let accepted = any_of(
            flow.documents()
                .iter()
                .map(|document| document.label().to_lowercase()),
        );
        let remedy = "Correct the type of document if it is wrong, or reject the report.";
        unmet(
            "Document not accepted",
            format!("accepts only a {accepted}"),
            remedy,
        );
    }
    if !flow.accepts_country(details.document.country_of_issue.as_deref()) {
        let accepted = any_of(
            flow.countries
                .iter()
                .flatten()
                .map(|code| country_name(code)),
        );
        let remedy =
            "Enter the country of issue if it is missing or misread, or reject the report.";
        unmet(
            "Country not accepted",
            format!("accepts only documents of {accepted}"),
            remedy,
        );
    }
    if let Some(least) = flow.minimum_age
        && !flow.accepts_age(details.person.biography.date_of_birth, platform.today())
    {
        let remedy = "Enter the date of birth if it is missing or misread, or reject the report.";
        unmet(
            "Minimum age",
            format!("accepts only customers of {least} or older"),
            remedy,
        );
    }
    let liveness = analysis.findings().map(|findings| findings.liveness.status);
    if flow.live_selfie && liveness != Some(CheckStatus::Live) {
        let remedy = match analysis {
            State::Waiting => "Wait until the pictures are analysed.",
            _ => "Reject the selfie, so that the customer takes another.",
        };
        unmet(
            "Live selfie",
            "needs a selfie whose head turns were seen".into(),
            remedy,
        );
    }
    // By the age that it had when the merchant asked, so that the time in the queue does not count.
    if let Some(since) = report
        .verified_since()
        .filter(|&since| since < request.created_at)
        && !flow.may_reuse(since, request.created_at)
    {
        let remedy =
            "Decide the customer's new pictures by themselves, or have them send new ones.";
        unmet(
            "Earlier clearance",
            "does not accept a clearance of this age".into(),
            remedy,
        );
    }
    if request.details.lacks_required_answers() {
        let remedy = "Withdraw the request, and ask again.";
        unmet(
            "Questions",
            "has questions that were not answered".into(),
            remedy,
        );
    }
    concerns
}
