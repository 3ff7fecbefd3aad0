//! The enums that events are made of.

words! {
    /// What happened.
    EventType {
        FactorAdded = "factor_added", "Factor proved";
        FactorFailed = "factor_failed", "Factor failed";
        QuestionAsked = "kbv_question_asked", "Question asked";
        QuestionPassed = "kbv_question_passed", "Question answered";
        QuestionFailed = "kbv_question_failed", "Question failed";
        LockedPerCall = "identity_locked_per_call", "Out of tries";
        LockedPer24h = "identity_locked_per_24h", "Locked for the day";
        AniBlocked = "ani_blocked", "Caller ID blocked";
        AssuranceLevelReached = "assurance_level_reached", "Assurance reached";
        VerificationNotConfigured = "verification_not_configured", "Check not set up";
        AgentContextUsed = "verification_agent_context_used", "Agent look-up";
        ScopeSet = "scope_set", "Access changed";
        RiskSignalRaised = "risk_signal_raised", "Risk raised";
        RiskSignalResolved = "risk_signal_resolved", "Risk resolved";
    }
}

words! {
    /// Something that a person knows, has or is.
    FactorCategory {
        Knowledge = "knowledge", "Knowledge";
        Possession = "possession", "Possession";
        Inherence = "inherence", "Inherence";
    }
}

words! {
    /// A way to prove who one is.
    FactorType {
        KbaDynamic = "kba_dynamic", "Questions from records";
        KbaStatic = "kba_static", "Security questions";
        Password = "password", "Password";
        Pin = "pin", "PIN";
        EmailOtp = "email_otp", "Email code";
        SmsOtp = "sms_otp", "SMS code";
        VoiceOtp = "voice_otp", "Code by phone call";
        Totp = "totp", "Authenticator code";
        MagicLink = "magic_link", "Sign-in link";
        Passkey = "passkey", "Passkey";
        RecoveryCode = "recovery_code", "Recovery code";
        AniMatch = "ani_match", "Caller ID";
        Device = "device", "Known device";
        Document = "document", "Identity document";
        FaceMatch = "face_match", "Face match";
        Liveness = "liveness", "Liveness check";
        VoiceMatch = "voice_match", "Voice match";
        VideoInterview = "video_interview", "Video interview";
    }
}

impl FactorType {
    pub fn category(self) -> FactorCategory {
        match self {
            Self::KbaDynamic | Self::KbaStatic | Self::Password | Self::Pin => {
                FactorCategory::Knowledge
            }
            Self::EmailOtp
            | Self::SmsOtp
            | Self::VoiceOtp
            | Self::Totp
            | Self::MagicLink
            | Self::Passkey
            | Self::RecoveryCode
            | Self::AniMatch
            | Self::Device
            | Self::Document => FactorCategory::Possession,
            Self::FaceMatch | Self::Liveness | Self::VoiceMatch | Self::VideoInterview => {
                FactorCategory::Inherence
            }
        }
    }
}

words! {
    /// A reason to doubt a person or an attempt.
    RiskSignalName {
        WatchlistMatch = "watchlist_match", "Watchlist match";
        DuplicateFace = "duplicate_face", "Face seen under another identity";
        DuplicateDocument = "duplicate_document", "Document seen under another identity";
        FaceMismatch = "face_mismatch", "Face does not match";
        DocumentCheckFailed = "document_check_failed", "Document check failed";
        LivenessFailed = "liveness_failed", "Liveness check failed";
        PadSyntheticIndicator = "pad_synthetic_indicator", "Signs of a synthetic face or voice";
        PadReplayIndicator = "pad_replay_indicator", "Signs of a replayed recording";
        AniMismatch = "ani_mismatch", "Caller ID does not match";
        SimSwap = "sim_swap", "SIM recently replaced";
        UnknownDevice = "unknown_device", "Unknown device";
        SuspiciousGeo = "suspicious_geo", "Suspicious location";
        Velocity = "velocity", "Many attempts in a short time";
    }
}

words! {
    /// How sure the workspace can be of a person.
    AssuranceLevel {
        Identified = "identified", "Identified";
        HighAssurance = "high-assurance", "High assurance";
    }
}

words! {
    /// What an event's scope values are.
    ScopeDimension {
        AccountId = "account_id", "Accounts";
        AssuranceLevel = "assurance_level", "Assurance level";
        CallerAni = "caller_ani", "Caller ID";
        WorkspaceId = "workspace_id", "Workspace";
    }
}
