//! The modules as they were before the layers, each holding what it held then.
//!
//! A renamed struct has a deprecated type alias. A renamed enum is re-exported under its old name
//! instead, because `use Alias::Variant` does not work through a type alias.

pub use crate::console::{checklist, dashboard, exports, insights, privacy, saved_views, search};
pub use crate::journeys::{badges, portal, recovery, rules, specimens, tickets};
pub use crate::kernel::{caller, contact, error, error as concern, ids, money, tabular, validate};
pub use crate::operate::{backup, cluster, demo, doctor, upkeep};
pub use crate::people::events;
pub use crate::platform::{audit, idempotency, listing, retry_after, settings, webhooks};
pub use crate::tenancy::branding;
pub use crate::verification::{approvals, authentications, gate, policy, retraction, trn};

pub mod accounts {
    pub use crate::platform::providers::{OpenId, OpenIdSettings};
    pub use crate::tenancy::accounts::*;
}

pub mod analysis {
    pub use crate::platform::installation::Engine;
    pub use crate::verification::analysis::*;
    pub use crate::verification::reports::analyse_report;
}

pub mod cases {
    pub use crate::console::casework::view_case_file;
    pub use crate::verification::cases::*;
}

pub mod crypto {
    pub use crate::platform::crypto::*;
    pub use crate::platform::key_rotation::{Rotation, rotate_master_key};
}

pub mod customer {
    pub use crate::journeys::customer::*;
    pub use crate::journeys::sessions::SESSION_LIFE;
}

pub mod health {
    pub use crate::operate::health::*;
    pub use crate::platform::jobs::JobTally;
    pub use crate::platform::provider_health::{Provider, ProviderHealth};
}

pub mod identities {
    pub use crate::console::identity_page::view_identity;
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
    pub use crate::platform::providers::{Bucket, open_store};
}

pub mod meetings {
    pub use crate::journeys::meetings::*;
    pub use crate::platform::providers::Daily;
}

pub mod messaging {
    pub use crate::platform::messaging::*;
    pub use crate::platform::providers;
}

pub mod registers {
    pub use crate::people::registers::*;
    pub use crate::platform::providers::{Gateway, Gateways};
}

pub mod reports {
    pub use crate::verification::analysis::{Analysis, Check, CheckStatus, FaceMatch};
    pub use crate::verification::notices::{Announcement, Outcome};
    pub use crate::verification::records::ReportStatus;
    pub use crate::verification::reports::*;
}

pub mod requests {
    pub use crate::verification::records::{RequestOutcome, RequestStatus};
    pub use crate::verification::requests::*;
}

pub mod screening {
    pub use crate::people::screening::*;
    pub use crate::platform::providers::ComplianceService;

    pub mod lists {
        pub use crate::people::screening::lists::*;
        pub use crate::platform::providers::{Schedule, Source};
    }
}
