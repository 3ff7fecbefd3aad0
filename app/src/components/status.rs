//! The colour and the badge of each status, so that a status looks the same on every page.

use countersign::console::dossier::{Bearing, StandingKind};
use countersign::journeys::meetings::{MeetingRow, MeetingStatus};
use countersign::journeys::recovery::CaseStatus;
use countersign::people::events::EventType;
use countersign::people::identities::IdentityStatus;
use countersign::people::imports::CustomerImportStatus;
use countersign::people::registers::{Agreement, ImportStatus, TicketStatus};
use countersign::people::screening::{HitStatus, ListCategory, Outcome};
use countersign::platform::messaging::DeliveryState;
use countersign::platform::messaging::MessageStatus;
use countersign::platform::webhooks::DeliveryStatus;
use countersign::tenancy::accounts::UserStatus;
use countersign::verification::analysis::CheckStatus;
use countersign::verification::authentications::AuthenticationStatus;
use countersign::verification::records::{ReportStatus, RequestOutcome};
use leptos::prelude::*;

use super::{Tone, badge};

pub trait Status: Copy {
    fn tone(self) -> Tone;
    fn text(self) -> &'static str;
}

pub fn status_badge(status: impl Status) -> AnyView {
    badge(status.tone(), status.text())
}

/// Implements [`Status`] for enums that have a `label` method. Every variant must be listed.
macro_rules! status_tones {
    ($($status:ty { $($($variant:ident)|+ => $tone:ident,)+ })+) => {$(
        impl Status for $status {
            fn tone(self) -> Tone {
                match self { $($(Self::$variant)|+ => Tone::$tone,)+ }
            }

            fn text(self) -> &'static str {
                self.label()
            }
        }
    )+};
}

status_tones! {
    StandingKind {
        Denied | Blocked | Frozen | Retracted | Rejected => Danger,
        Held | Waiting | Lapsed => Warning,
        Verified => Success,
        VerifiedElsewhere | InReview => Info,
        Deleted | Revoked | NoId | NotVerified => Neutral,
    }
    Bearing {
        For => Success,
        Doubt => Warning,
        Against => Danger,
        Neutral => Neutral,
    }
    CustomerImportStatus {
        Checking | Importing => Info,
        Ready => Warning,
        Done => Success,
    }
    RequestOutcome {
        Waiting | Retry | Lapsed => Warning,
        Review => Info,
        Verified => Success,
        Rejected | Refused | Retracted => Danger,
        Expired | Withdrawn | Revoked => Neutral,
    }
    ListCategory {
        Sanctions => Danger,
        Pep => Warning,
        Other => Neutral,
    }
    DeliveryState {
        Waiting => Info,
        Sent => Success,
        Refused => Danger,
        Held => Warning,
    }
    ReportStatus {
        Submitted | Processing => Info,
        Flagged => Warning,
        Cleared => Success,
        Rejected => Danger,
        New | Expired | Deleted | Duplicated | Skipped => Neutral,
    }
    AuthenticationStatus {
        Cleared => Success,
        Rejected => Danger,
        Failed => Warning,
        InProgress | Waiting => Info,
        Expired => Neutral,
    }
    CaseStatus {
        Pending => Warning,
        Resolved => Success,
        Collecting | Cancelled => Neutral,
    }
    IdentityStatus {
        Pending => Neutral,
        Active => Success,
        InReview => Warning,
        Frozen | Blocked | Denied => Danger,
    }
    HitStatus {
        Open => Warning,
        Confirmed => Danger,
        Dismissed | Lapsed => Neutral,
    }
    Outcome {
        Allow => Success,
        Review => Warning,
        Denied => Danger,
    }
    EventType {
        FactorAdded | QuestionPassed | AssuranceLevelReached | RiskSignalResolved => Success,
        FactorFailed | QuestionFailed | VerificationNotConfigured => Warning,
        LockedPerCall | LockedPer24h | AniBlocked | RiskSignalRaised => Danger,
        ScopeSet => Info,
        QuestionAsked | AgentContextUsed => Neutral,
    }
    ImportStatus {
        Reading | Ready => Info,
        Refused => Danger,
        InForce => Success,
        Replaced | Discarded => Neutral,
    }
    TicketStatus {
        Outstanding => Warning,
        Warrant => Danger,
        Paid => Success,
        Disposed => Neutral,
    }
    UserStatus {
        Active => Success,
        Invited => Info,
        Disabled => Neutral,
    }
    MessageStatus {
        Held => Warning,
        Queued => Info,
        Sent => Success,
        Failed => Danger,
    }
    DeliveryStatus {
        Pending => Warning,
        Delivered => Success,
        Failed => Danger,
    }
    Agreement {
        Same => Success,
        Close => Warning,
        Differs => Danger,
        NotCompared => Neutral,
    }
}

pub fn meeting_badge(meeting: &MeetingRow) -> AnyView {
    match (meeting.status, meeting.has_agent, meeting.arrived_at) {
        (MeetingStatus::Meeting, false, None) => {
            badge(Tone::Info, MeetingStatus::Scheduled.label())
        }
        (MeetingStatus::Meeting, false, Some(_)) => badge(Tone::Warning, "Waiting"),
        (MeetingStatus::Meeting, true, Some(_)) => badge(Tone::Success, "With an agent"),
        (MeetingStatus::Meeting, true, None) => badge(Tone::Info, "Agent is waiting"),
        (MeetingStatus::Scheduled, ..) => badge(Tone::Info, meeting.status.label()),
        (status, ..) => badge(Tone::Neutral, status.label()),
    }
}

pub fn check_badge(status: CheckStatus) -> AnyView {
    let tone = match status {
        CheckStatus::NotChecked => Tone::Neutral,
        _ if status.is_failure() => Tone::Danger,
        _ => Tone::Success,
    };
    badge(tone, status.label())
}

/// Appends the person's current status to the notice of an action.
pub fn notice_with_status(done: &str, status: IdentityStatus) -> String {
    format!("{done} This person is {}.", status.label().to_lowercase())
}
