//! The encrypted part of a request.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::{ConsentRecord, Request, Requirements};
use crate::kernel::ids::RequestId;
use crate::verification::records::{
    Company, ContactInfo, Details, FlowDefinition, PersonalInfo, QuestionAnswer, ReportDetails,
    RequestFlow, Table,
};

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct RequestDetails {
    pub name: String,
    pub contact: ContactInfo,
    pub reference_number: Option<String>,
    pub originator: Option<String>,
    #[serde(flatten)]
    pub requirements: Requirements,
    pub link_token: String,
    pub flow: Option<RequestFlow>,
    pub return_url: Option<String>,
    pub metadata: Map<String, Value>,
    /// The merchant passes the link on itself, so no message carries it unless the merchant asks for one.
    pub withholds_link: bool,
    /// The lapsed request that this one was made to follow.
    pub follows: Option<RequestId>,
    /// The language that the merchant named, and the one in which the customer last read a page.
    pub locale: Option<String>,
    pub language: Option<String>,
    /// By the ids of the flow's questions. `None` until they have been put.
    pub answers: Option<BTreeMap<String, Value>>,
    pub consent: Option<ConsentRecord>,
    /// The company that the merchant named.
    pub company: Option<Company>,
    /// Of the request of a company's owner: the company's request, and its name.
    pub owner_of: Option<(RequestId, String)>,
}

impl RequestDetails {
    /// Without a flow, one that demands nothing.
    pub fn flow(&self) -> &FlowDefinition {
        FlowDefinition::of(self.flow.as_ref())
    }

    pub fn awaits_answers(&self) -> bool {
        self.answers.is_none() && !self.flow().questions.is_empty()
    }

    pub fn lacks_required_answers(&self) -> bool {
        self.answers.is_none()
            && self
                .flow()
                .questions
                .iter()
                .any(|question| question.required)
    }

    pub fn answered(&self) -> Vec<QuestionAnswer> {
        let answered = |answers| self.flow().with_questions(answers);
        self.answers.as_ref().map(answered).unwrap_or_default()
    }

    /// The details of the report that is created with the request.
    pub fn empty_report(&self) -> ReportDetails {
        ReportDetails {
            requested_name: self.name.clone(),
            reference_number: self.reference_number.clone(),
            person: PersonalInfo::with_contact(self.contact.clone()),
            ..ReportDetails::default()
        }
    }
}

impl Details for RequestDetails {
    const TABLE: &'static Table = &Table {
        name: "requests",
        noun: "Request",
        details_label: "requests.details",
        search_label: "requests.search",
        sort_fields: &[Request::BY_NAME, Request::BY_ORIGINATOR],
        columns: "r.tenant_id, r.identity_id, r.report_id, r.promised_report_id, r.mode, r.created_at, r.expires_at,
                  (select name from tenants where id = r.tenant_id) as organisation,
                  (select jsonb_agg(jsonb_build_object('id', id, 'kind', type, 'is_required', is_required, 'status', status, 'is_final', is_final,
                                                       'attempt', attempt))
                   from proofs where request_id = r.id) as proofs",
        merchant_access: Some("r.tenant_id = $1"),
    };

    fn name(&self) -> String {
        self.name.clone()
    }

    fn searchable(&self) -> Vec<Option<String>> {
        let (contact, reference) = (self.contact.clone(), self.reference_number.clone());
        let more = vec![contact.email_address, contact.phone_number, reference];
        [self.sortable(), more].concat()
    }

    fn sortable(&self) -> Vec<Option<String>> {
        vec![Some(self.name()), self.originator.clone()]
    }
}
