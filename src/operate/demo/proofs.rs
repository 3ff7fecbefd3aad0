//! A proof of each type. The company is run and owned by two customers who share the IDs that they had cleared.

use super::{
    cast::{Merchant, email_of},
    teams::Teams,
    token_of, visitor,
};
use crate::console::casework;
use crate::journeys::customer::{self, Answer};
use crate::journeys::specimens;
use crate::verification::proofs::{self, CompanyChange};
use crate::verification::records::{
    Company, CompanyEntry, CompanyRole, Corrections, Mode, PartyKind,
    RequestType::{self, Address, Income, Qualification, Reference},
    Verdict,
};
use crate::verification::reports::Decision;
use crate::verification::requests::{self, Initiated, NewRequest, RequestedType};
use crate::{Caller, Platform, Result};

/// The name and the number of the company, and of the holding company that owns most of it.
pub const COMPANIES: [(&str, &str); 2] = [
    ("Sampletown Couriers Limited", "900001"),
    ("Fern Row Holdings Limited", "900002"),
];

pub async fn play(platform: &Platform, teams: &Teams) -> Result<()> {
    // Tobias has brought a letter about someone else.
    for (merchant, name, cleared, (waiting, name_on_it)) in [
        (
            Merchant::CreditUnion,
            "Imelda Strand",
            Address,
            (Income, "Imelda Strand"),
        ),
        (
            Merchant::CarHire,
            "Tobias Renwick",
            Qualification,
            (Reference, "Martin Oakes"),
        ),
    ] {
        let merchant = teams.merchant(merchant);
        let request = ask(
            platform,
            merchant,
            name,
            &[cleared, waiting],
            Mode::InPerson,
        )
        .await?;
        for (kind, name) in [(cleared, name), (waiting, name_on_it)] {
            let submission = specimens::proof(platform, kind, name, None).await?;
            proofs::submit_proof_in_person(platform, merchant, request.request_id, submission)
                .await?;
        }
        let clearance = Decision {
            report_id: request.result_id,
            corrections: Corrections::default(),
            status: Verdict::Cleared,
            with_trn: None,
            override_duplicate: None,
            rejection_code: None,
            rejection_reason: None,
        };
        casework::decide_any_report(platform, &teams.reviewer, clearance).await?;
    }
    Box::pin(company(platform, teams)).await
}

async fn ask(
    platform: &Platform,
    merchant: &Caller,
    name: &str,
    kinds: &[RequestType],
    mode: Mode,
) -> Result<Initiated> {
    let request = NewRequest {
        name: name.into(),
        email_address: Some(email_of(name)),
        verification_requests: kinds
            .iter()
            .map(|&kind| RequestedType {
                kind,
                required: None,
            })
            .collect(),
        reference_number: Some(format!("DOC-{}", 700 + name.len())),
        mode: Some(mode),
        ..NewRequest::default()
    };
    requests::initiate_request(platform, merchant, request).await
}

/// Gives the customer's browser.
async fn share_id(platform: &Platform, teams: &Teams, name: &str, link: &str) -> Result<Caller> {
    let mut browser = Caller::default();
    browser.customer_token =
        Some(visitor::prove_contact(platform, teams, &browser, link, email_of(name)).await?);
    customer::answer_request(platform, &browser, token_of(link).into(), Answer::Share).await?;
    Ok(browser)
}

async fn company(platform: &Platform, teams: &Teams) -> Result<()> {
    let (merchant, representative, owner) = (
        teams.merchant(Merchant::CarHire),
        "Marcia Ellington",
        "Priya Ramdeen",
    );
    let request = ask(
        platform,
        merchant,
        representative,
        &[RequestType::Company],
        Mode::Full,
    )
    .await?;
    let browser = share_id(platform, teams, representative, &request.verification_url).await?;
    let [company, holding] = COMPANIES.map(|(name, number)| Company {
        name: name.into(),
        registration_number: number.into(),
        country: platform.settings.country.clone(),
    });
    let herself = CompanyEntry {
        is_representative: true,
        ..CompanyEntry::default()
    };
    let entries = [
        CompanyEntry {
            role: CompanyRole::Director,
            ..herself.clone()
        },
        CompanyEntry {
            percent: Some(40.0),
            ..herself
        },
        CompanyEntry {
            kind: PartyKind::Company,
            name: holding.name,
            registration_number: Some(holding.registration_number.clone()),
            country: Some(holding.country),
            percent: Some(60.0),
            ..CompanyEntry::default()
        },
        CompanyEntry {
            name: owner.into(),
            email_address: Some(email_of(owner)),
            of: Some(holding.registration_number),
            percent: Some(100.0),
            ..CompanyEntry::default()
        },
    ];
    let token = || token_of(&request.verification_url).to_owned();
    let documents = specimens::proof(
        platform,
        RequestType::Company,
        representative,
        Some(company.clone()),
    )
    .await?;
    for change in [CompanyChange::State { company }]
        .into_iter()
        .chain(entries.map(|entry| CompanyChange::Add { entry }))
    {
        customer::change_company(platform, &browser, token(), change).await?;
    }
    customer::submit_proof(platform, &browser, token(), documents).await?;

    let invitation = visitor::newest_message(platform, teams, email_of(owner)).await?;
    let link = invitation
        .split_whitespace()
        .find(|word| word.contains("/verify/"));
    share_id(platform, teams, owner, link.unwrap_or_default())
        .await
        .map(drop)
}
