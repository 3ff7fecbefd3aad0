//! Verification requests.

use std::{collections::BTreeMap, mem::take};

use axum::extract::Request;
use chrono::{DateTime, Utc};
use countersign::Privilege::{ListRequests, ManageRequests, ViewRequest};
use countersign::journeys::simulation::Simulation;
use countersign::kernel::ids::RequestId;
use countersign::verification::proofs::ProofSubmission;
use countersign::verification::records::{
    CompanyEntry, DocumentType, RequestStatus, StatedField, Statement,
};
use countersign::verification::requests::{
    ContactCorrection, Corrected, Documents, Expiration, Initiated, NewRequest, RequestRow,
    RequestType, RequestView, RequestWithContact, Submitted,
};
use countersign::{Error, Result};
use countersign_app::functions::{proofs, requests};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use utoipa::ToSchema;

use super::{
    IDENTITY, Section,
    endpoint::Endpoint,
    input::{Body, BodyAndRest, Input, Listing, PathId, describe_form, parse, picture},
    openapi::Schemas,
    reply::Success,
    table::{Column, Filter, Table},
};
use crate::upload;

pub fn section() -> Section {
    let one = |action| format!("{IDENTITY}/requests/{{requestId}}/{action}");
    let endpoints = vec![
        Endpoint::post(format!("{IDENTITY}/verification/initiate"), "Ask for a verification", initiate)
            .notes("Give `name`, a contact and `verificationRequests`. The customer is sent `verificationUrl`, unless the mode is `in-person` or `notify` is false. A field that is not known is ignored, and named in `warnings`; inside `flow` it is refused.")
            .needs(ManageRequests)
            .idempotent()
            .creates(),
        Endpoint::get(format!("{IDENTITY}/requests"), "List requests", list)
            .notes("Filters: `outcome`, `status`, `types`, `createdAt_start` and `createdAt_end`. Sorts: `createdAt`, `expiresAt`, `name`, `types`, `originator`, `outcome` and `status`. Staff see every merchant's requests.")
            .needs(ListRequests),
        Endpoint::get(one("get"), "Get a request and its contact", get).needs(ListRequests),
        Endpoint::get(one("details"), "Get a request and its results", details).needs(ViewRequest),
        Endpoint::post(one("documents"), "Upload documents in person", documents)
            .notes("For `in-person` requests. The report is submitted for review at once. `type` is `identity` unless given, and then needs `documentType`. For a proof, give the file as `front`, any second file as `back`, and the stated facts as fields.")
            .needs(ManageRequests)
            .creates(),
        Endpoint::post(one("answers"), "Give the answers in person", answers)
            .notes("For an `in-person` request whose flow has questions, before its documents.")
            .needs(ManageRequests),
        Endpoint::post(one("simulate"), "Simulate an outcome", simulate)
            .notes("In a sandbox only. Stand-ins for the customer and the reviewer take the request there through the real operations, so you get each webhook on the way. An outcome that it can no longer reach is a 409.")
            .needs(ManageRequests),
        Endpoint::post(one("extend"), "Extend a request", extend)
            .notes("Moves the link's expiry, which revives a link that has run out.")
            .needs(ManageRequests),
        Endpoint::post(one("resend"), "Send the link again", resend)
            .notes("While it is the customer's turn, and at most five links for one request in 24 hours. `messages` in the request's details says what became of each.")
            .needs(ManageRequests),
        Endpoint::post(one("contact"), "Correct a request's contact", correct_contact)
            .notes("Until the customer has agreed. The new contact is sent a new `verificationUrl`, and the old link and its codes stop working.")
            .needs(ManageRequests),
        Endpoint::post(one("withdraw"), "Withdraw a request", withdraw)
            .notes("The customer's link stops working.")
            .needs(ManageRequests),
    ];
    Section {
        title: "Requests",
        endpoints,
    }
}

async fn initiate(BodyAndRest(request, unknown): BodyAndRest<NewRequest>) -> Result<Initiated> {
    super::flows::refuse_unknown("flow.", &unknown)?;
    let mut initiated = requests::initiate_request(request).await?;
    let warning = |field| format!("`{field}` is not a known field, and was ignored.");
    initiated.warnings.extend(unknown.into_iter().map(warning));
    Ok(initiated)
}

async fn list(Listing(query): Listing) -> Result<Table<RequestRow>> {
    use RequestStatus::{Approved, AwaitingClearance, Denied, Pending};
    let explained = |tooltip, column| Column {
        tooltip: Some(tooltip),
        ..column
    };
    let columns = vec![
        explained(
            "This is the name that was entered when the request was being made.",
            Column::new("Name", "name"),
        ),
        explained(
            "The type of verification request.",
            Column::new("Type", "types"),
        ),
        Column::status(),
    ];
    let filters = vec![
        Filter::multi_select(
            "status",
            "Status",
            &[Approved, Denied, Pending, AwaitingClearance],
        ),
        Filter::multi_select("types", "Type", RequestType::ALL),
    ];
    let applied = query.filters.clone();
    Ok(Table::new(
        requests::list_requests(query).await?,
        columns,
        filters,
        applied,
    ))
}

async fn get(PathId(id): PathId<RequestId>) -> Result<RequestWithContact> {
    Ok(requests::get_request(id).await?)
}

async fn details(PathId(id): PathId<RequestId>) -> Result<RequestView> {
    Ok(requests::view_request(id).await?)
}

async fn documents((PathId(id), documents): (PathId<RequestId>, Uploaded)) -> Result<Submitted> {
    Ok(match documents {
        Uploaded::Id(documents) => requests::submit_in_person(id, documents).await?,
        Uploaded::Proof(submission) => proofs::submit_proof_in_person(id, submission).await?,
    })
}

async fn answers((PathId(id), Body(given)): (PathId<RequestId>, Body<Answers>)) -> Result<Success> {
    Ok(requests::answer_in_person(id, given.answers).await?.into())
}

async fn simulate(
    (PathId(id), Body(simulation)): (PathId<RequestId>, Body<Simulation>),
) -> Result<Changed> {
    Ok(Changed {
        success: true,
        request: requests::simulate_request(id, simulation).await?,
    })
}

async fn extend(
    (PathId(id), Body(until)): (PathId<RequestId>, Body<Extension>),
) -> Result<Changed> {
    let until = until.expiration.unwrap_or(Expiration {
        expires_at: until.expires_at,
    });
    let request = requests::extend_request(id, until).await?;
    Ok(Changed {
        success: true,
        request,
    })
}

async fn resend(PathId(id): PathId<RequestId>) -> Result<Changed> {
    Ok(Changed {
        success: true,
        request: requests::resend_link(id).await?,
    })
}

async fn correct_contact(
    (PathId(id), Body(correction)): (PathId<RequestId>, Body<ContactCorrection>),
) -> Result<Corrected> {
    Ok(requests::correct_contact(id, correction).await?)
}

async fn withdraw(PathId(id): PathId<RequestId>) -> Result<Changed> {
    Ok(Changed {
        success: true,
        request: requests::withdraw_request(id).await?,
    })
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Extension {
    /// From 1 hour to 3 days ahead, or as far as the flow's `linkHours`. Without it, the link gains 24 hours.
    expires_at: Option<DateTime<Utc>>,
    /// The same, spelt as when asking for a verification.
    expiration: Option<Expiration>,
}

#[derive(Deserialize, ToSchema)]
struct Answers {
    /// By the questions' ids.
    #[schema(value_type = Object)]
    answers: BTreeMap<String, Value>,
}

#[derive(Serialize, ToSchema)]
struct Changed {
    success: bool,
    request: RequestRow,
}

enum Uploaded {
    Id(Documents),
    Proof(ProofSubmission),
}

impl Input for Uploaded {
    async fn read(request: &mut Request) -> Result<Self> {
        let upload = upload::read(take(request)).await?;
        let (fields, mut files) = (upload.fields, upload.files?);
        let no_front = || Error::invalid("front", "Attach a picture of the front of the document.");
        let kind = fields
            .choice("type", RequestType::parse)?
            .unwrap_or(RequestType::Identity);
        if kind == RequestType::Identity {
            return Ok(Self::Id(Documents {
                document_type: DocumentType::parse("documentType", fields.get("documentType"))?,
                front: files.remove("front").ok_or_else(no_front)?,
                back: files.remove("back"),
                selfie: files.remove("selfie"),
            }));
        }
        let entries = fields
            .opt("entries")
            .map(|list| parse::<Entries>("entries", format!(r#"{{"entries":{list}}}"#).as_bytes()));
        Ok(Self::Proof(ProofSubmission {
            kind,
            stated: Statement::read(kind, |name| fields.opt(name)),
            entries: entries
                .transpose()?
                .map(|list| list.entries)
                .unwrap_or_default(),
            front: files.remove("front").ok_or_else(no_front)?,
            back: files.remove("back"),
        }))
    }

    fn describe(operation: &mut Value, schemas: &mut Schemas) {
        let mut properties = json!({
            "type": schemas.of::<RequestType>(),
            "documentType": schemas.of::<DocumentType>(),
            "front": picture(),
            "back": picture(),
            "selfie": picture(),
            "entries": { "type": "string", "description": "For the type `company`: its directors and owners, as a JSON list of `CompanyEntry`." },
        });
        for &kind in RequestType::PROOFS {
            for field in StatedField::of(kind) {
                properties[field.name] = json!({ "type": "string", "description": format!("Stated for a proof: {}.", field.label()) });
            }
        }
        describe_form(operation, &["front"], properties);
    }
}

/// The field `entries`, wrapped so that a refusal names the entry at fault.
#[derive(Deserialize)]
struct Entries {
    entries: Vec<CompanyEntry>,
}
