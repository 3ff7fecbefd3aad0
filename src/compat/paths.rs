//! The modules as they were before the layers, each holding what it held then.
//!
//! A renamed struct has a deprecated type alias. A renamed enum is re-exported under its old name
//! instead, because `use Alias::Variant` does not work through a type alias.

pub use crate::console::{checklist, dashboard, insights, privacy, saved_views, search};
pub use crate::journeys::{badges, portal, rules, tickets};
pub use crate::kernel::{caller, contact, error, ids, money, tabular, validate};
pub use crate::operate::{backup, cluster, demo, doctor, upkeep};
pub use crate::platform::{idempotency, listing, retry_after, settings};
pub use crate::tenancy::branding;
pub use crate::verification::authentications;

pub mod accounts {
    pub use crate::compat::methods::names_of;
    pub use crate::platform::providers::{OpenId, OpenIdSettings};
    pub use crate::tenancy::accounts::*;
    #[deprecated = "renamed to `SignOnRedirect`"]
    pub type Departure = crate::tenancy::accounts::SignOnRedirect;
    #[deprecated = "renamed to `ApiKeyRequest`"]
    pub type KeyOrder = crate::tenancy::accounts::ApiKeyRequest;
}

pub mod analysis {
    pub use crate::platform::installation::{Engine, NO_MODELS};
    pub use crate::platform::media::Retake;
    pub use crate::verification::analysis::*;
    pub use crate::verification::reports::analyse_report;
    #[deprecated = "renamed to `ChallengeResponse`"]
    pub type Performance = crate::verification::analysis::ChallengeResponse;
}

pub mod approvals {
    pub use crate::console::casework::approve_proposal;
    pub use crate::verification::approvals::*;
    #[deprecated = "renamed to `ApprovalReason`"]
    pub use crate::verification::policy::ApprovalReason as Ground;
}

pub mod audit {
    pub use crate::compat::audit_entry::{Entry, record};
    pub use crate::platform::audit::*;
}

pub mod cases {
    pub use crate::console::casework::{CaseFile, view_case_file};
    pub use crate::verification::cases::*;
    pub use crate::verification::records::SubjectKind;
    #[deprecated = "renamed to `NamedSubject`"]
    pub type Named = crate::verification::cases::NamedSubject;
}

pub mod crypto {
    pub use crate::platform::crypto::*;
    pub use crate::platform::key_rotation::{Rotation, rotate_master_key};
}

pub mod customer {
    pub use crate::journeys::customer::*;
    pub use crate::journeys::sessions::SESSION_LIFE;
    #[deprecated = "renamed to `CustomerScreen`"]
    pub type Flow = crate::journeys::customer::CustomerScreen;
}

pub mod events {
    pub use crate::console::event_log::{
        EventPage, EventRow, LinkedRequest, browse_events, list_identity_events,
    };
    pub use crate::people::events::*;
}

pub mod exports {
    #[deprecated = "renamed to `ListName`"]
    pub use crate::console::exports::ListName as Listed;
    pub use crate::console::exports::*;
}

pub mod health {
    pub use crate::operate::health::*;
    pub use crate::platform::jobs::JobTally;
    pub use crate::platform::provider_health::{Provider, ProviderHealth};
}

pub mod identities {
    pub use crate::console::identity_page::{IdentityView, Verification, view_identity};
    #[deprecated = "renamed to `ChangedBy`"]
    pub use crate::people::identities::ChangedBy as Mover;
    pub use crate::people::identities::*;
    pub use crate::people::onboarding::{correct_identity, create_identity};
}

pub mod jobs {
    pub use crate::operate::worker::{drain, work};
    pub use crate::platform::jobs::*;
}

pub mod media {
    pub use crate::journeys::specimens::pictures as specimen;
    pub use crate::platform::media::*;
    pub use crate::platform::providers::Bucket;
}

pub mod meetings {
    pub use crate::journeys::meetings::*;
    pub use crate::platform::providers::{Daily, IceServer, Video};
}

pub mod messaging {
    pub use crate::platform::messaging::*;
    pub use crate::platform::providers;
}

pub mod policy {
    pub use crate::verification::policy::*;
    #[deprecated = "renamed to `RejectionDraft`"]
    pub type Draft = crate::verification::policy::RejectionDraft;
    #[deprecated = "renamed to `LanguageModel`"]
    pub type Rewriter = crate::platform::providers::LanguageModel;
    #[deprecated = "renamed to `RetryScope`"]
    pub use crate::verification::records::RetryScope as Sequel;
}

pub mod recovery {
    pub use crate::journeys::recovery::*;
    #[deprecated = "renamed to `SignInOutcome`"]
    pub type Entrance = crate::journeys::recovery::SignInOutcome;
    #[deprecated = "renamed to `RecoveryDecision`"]
    pub type RecoveryOrder = crate::journeys::recovery::RecoveryDecision;
    #[deprecated = "renamed to `RecoveryRequest`"]
    pub type RecoveryWish = crate::journeys::recovery::RecoveryRequest;
}

pub mod registers {
    pub use crate::people::registers::*;
    pub use crate::platform::providers::{Gateway, Gateways};
}

pub mod reports {
    pub use crate::people::identities::Biography;
    pub use crate::verification::analysis::{Analysis, Check, CheckStatus, FaceMatch};
    pub use crate::verification::records::{
        Address, ContactInfo, Corrections, DecisionField, DeviceInfo, DocumentInfo, DocumentType,
        PersonalInfo, RejectionCode, ReportStatus, Verdict,
    };
    pub use crate::verification::reports::*;
    #[deprecated = "renamed to `DecisionWebhook`"]
    pub type Announcement = crate::verification::notices::DecisionWebhook;
    #[deprecated = "renamed to `StaffFindings`"]
    pub type Internal = crate::verification::reports::StaffFindings;
    #[deprecated = "renamed to `MergeRequest`"]
    pub type MergeOrder = crate::verification::reports::MergeRequest;
    #[deprecated = "renamed to `DecisionEvent`"]
    pub type Outcome = crate::verification::notices::DecisionEvent;
}

pub mod requests {
    pub use crate::verification::records::{Mode, RequestStatus};
    pub use crate::verification::requests::*;
    #[deprecated = "renamed to `BatchOptions`"]
    pub type BatchOrder = crate::verification::requests::BatchOptions;
    #[deprecated = "renamed to `TrnRequirement`"]
    pub use crate::verification::requests::TrnRequirement as TrnWish;
    #[deprecated = "renamed to `RequestedType`"]
    pub type Wanted = crate::verification::requests::RequestedType;
}

pub mod screening {
    pub use crate::people::identities::Subject;
    pub use crate::people::onboarding::refresh_compliance;
    pub use crate::people::screening::*;
    pub use crate::platform::providers::ComplianceService;

    pub mod lists {
        pub use crate::people::screening::lists::*;
        pub use crate::platform::providers::{Schedule, Source};
    }
}

pub mod specimens {
    pub use crate::journeys::specimens::*;
    #[deprecated = "renamed to `SpecimenRequest`"]
    pub type SpecimenOrder = crate::journeys::specimens::SpecimenRequest;
}

pub mod trn {
    pub use crate::people::registers::{Agreement, ComparedField, RegisterCheck, ValidationStatus};
    pub use crate::verification::records::TrnDocument;
    pub use crate::verification::trn::*;
}

pub mod webhooks {
    pub use crate::compat::decision_webhooks::{
        Delivery, NewWebhook, create_webhook, list_deliveries, publish,
    };
    pub use crate::platform::webhooks::*;
}
