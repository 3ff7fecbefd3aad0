//! The modules as they were before the layers, each holding what it held then.
//!
//! A renamed struct has a deprecated type alias. A renamed enum is re-exported under its old name
//! instead, because `use Alias::Variant` does not work through a type alias.

pub use crate::console::{checklist, dashboard, exports, insights, privacy, saved_views, search};
pub use crate::journeys::{badges, portal, recovery, rules, specimens, tickets};
pub use crate::kernel::{caller, contact, error, error as concern, ids, money, tabular, validate};
pub use crate::operate::{backup, cluster, demo, doctor, upkeep};
pub use crate::platform::{idempotency, listing, retry_after, settings};
pub use crate::tenancy::branding;
pub use crate::verification::{authentications, gate, records as retraction};

pub mod accounts {
    pub use crate::compat::methods::names_of;
    pub use crate::platform::providers::{OpenId, OpenIdSettings};
    pub use crate::tenancy::accounts::*;
}

pub mod analysis {
    pub use crate::platform::installation::{Engine, NO_MODELS};
    pub use crate::platform::media::Retake;
    pub use crate::verification::analysis::*;
    pub use crate::verification::reports::analyse_report;
}

pub mod approvals {
    pub use crate::console::casework::approve_proposal;
    pub use crate::verification::approvals::*;
    pub use crate::verification::policy::Ground;
}

pub mod audit {
    pub use crate::compat::audit_entry::{Entry, record};
    pub use crate::platform::audit::*;
}

pub mod cases {
    pub use crate::console::casework::{CaseFile, view_case_file};
    pub use crate::verification::cases::*;
    pub use crate::verification::records::SubjectKind;
}

pub mod crypto {
    pub use crate::platform::crypto::*;
    pub use crate::platform::key_rotation::{Rotation, rotate_master_key};
}

pub mod customer {
    pub use crate::journeys::customer::*;
    pub use crate::journeys::sessions::SESSION_LIFE;
}

pub mod events {
    pub use crate::console::event_log::{
        EventPage, EventRow, LinkedRequest, browse_events, list_identity_events,
    };
    pub use crate::people::events::*;
}

pub mod health {
    pub use crate::operate::health::*;
    pub use crate::platform::jobs::JobTally;
    pub use crate::platform::provider_health::{Provider, ProviderHealth};
}

pub mod identities {
    pub use crate::console::identity_page::{IdentityView, Verification, view_identity};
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
    pub use crate::platform::providers::Rewriter;
    pub use crate::verification::policy::*;
    pub use crate::verification::records::Sequel;
}

pub mod registers {
    pub use crate::people::registers::*;
    pub use crate::platform::providers::{Gateway, Gateways};
}

pub mod reports {
    pub use crate::people::identities::Biography;
    pub use crate::verification::analysis::{Analysis, Check, CheckStatus, FaceMatch};
    pub use crate::verification::notices::{Announcement, Outcome};
    pub use crate::verification::records::{
        Address, ContactInfo, Corrections, DecisionField, DeviceInfo, DocumentInfo, DocumentType,
        PersonalInfo, RejectionCode, ReportStatus, Verdict, is_from_trn_country,
    };
    pub use crate::verification::reports::*;
}

pub mod requests {
    pub use crate::verification::records::{Mode, RequestOutcome, RequestStatus};
    pub use crate::verification::requests::*;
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
