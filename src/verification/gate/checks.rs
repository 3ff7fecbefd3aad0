//! A report's checks, with those that depend on its fields judged on the fields as they now stand.

use super::Case;
use crate::Platform;
use crate::kernel::error::{Concern, ConcernKind};
use crate::people::registers::RegisterCheck;
use crate::verification::analysis::{self, Findings, stored::State};
use crate::vision::{
    Check, CheckName,
    document::{check_age, check_expiry},
};

/// All but the screening.
pub(super) fn of(
    platform: &Platform,
    case: &Case,
    findings: Option<&Findings>,
    register: Option<&RegisterCheck>,
) -> Vec<Check> {
    let (details, today) = (&case.report.details, platform.today());
    let mut checks = findings
        .map(|findings| findings.checks.clone())
        .unwrap_or_default();
    for check in [
        check_age(details.person.biography.date_of_birth, today),
        check_expiry(details.document.expiration_date, today),
        name(case),
    ] {
        match checks.iter_mut().find(|read| read.name == check.name) {
            Some(read) => *read = check,
            None if check.status != crate::vision::Verdict::NotChecked => checks.push(check),
            None => {}
        }
    }
    checks.extend(match register {
        Some(answer) if answer.origin.is_some() => Some(Check::judged(
            CheckName::Register,
            !answer.is_adverse(),
            &answer.message,
        )),
        Some(answer) => Some(Check::skipped(CheckName::Register, &answer.message)),
        None => {
            let cause = "The register has not been asked about this number.";
            case.report
                .trn()
                .map(|_| Check::skipped(CheckName::Register, cause))
        }
    });
    checks
}

/// Against every request that is to be approved. The first that differs is reported.
fn name(case: &Case) -> Check {
    let details = &case.report.details;
    let on_document = details.person.biography.full_name();
    let against = |requested: &str| analysis::check_name(on_document.as_deref(), requested);
    let requests = case.requests.iter();
    requests
        .map(|request| against(&request.details.name))
        .min_by_key(|check| check.status)
        .unwrap_or_else(|| against(&details.requested_name))
}

pub(super) fn concerns(case: &Case, checks: &[Check], analysis: &State) -> Vec<Concern> {
    let mut concerns = Vec::new();
    // Being quicker than the checks is no way round a second approval.
    if matches!(analysis, State::Waiting) && case.report.status.is_undecided() {
        concerns.push(Concern::new(
            ConcernKind::AnalysisPending,
            "The pictures are still being analysed.",
        ));
    }
    let findings = analysis.findings().into_iter();
    for (title, check) in findings.flat_map(Findings::face_checks) {
        if check.status.is_failure() {
            let evidence = check.evidence.clone().unwrap_or_default();
            concerns.push(Concern::new(ConcernKind::FailedCheck, evidence).titled(title));
        }
    }
    for check in checks.iter().filter(|check| check.failed()) {
        let kind = match check.name {
            CheckName::Name => ConcernKind::NameMismatch,
            CheckName::Register => ConcernKind::RegisterMismatch,
            _ => ConcernKind::FailedCheck,
        };
        concerns.push(Concern::new(kind, &check.evidence).titled(check.name.label()));
    }
    concerns
}
