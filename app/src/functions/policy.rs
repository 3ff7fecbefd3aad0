//! How cases are reviewed: the policy, the reasons and the rules.

use countersign::journeys::rules::{self, RuleDefinition, Rules, Trial};
use countersign::kernel::ids::{ReportId, RuleId, TenantId};
use countersign::verification::policy::{
    self, Policy, PolicyView, ReasonChange, ReasonTranslation, Reasons, RejectionDraft, Rewritten,
};
use countersign::verification::records::RejectionCode;

use super::server_functions;

server_functions! {
    read "view_policy" fn view_policy() -> PolicyView = policy::view_policy();
    write "change_policy" fn change_policy(change: Policy) -> () = policy::change_policy(change);
    write "set_service_level" fn set_service_level(tenant: TenantId, minutes: Option<i32>) -> ()
        = policy::set_service_level(tenant, minutes);
    read "list_reasons" fn list_reasons(report: Option<ReportId>) -> Reasons = policy::list_reasons(report);
    write "change_reason" fn change_reason(code: RejectionCode, change: ReasonChange) -> () = policy::change_reason(code, change);
    write "translate_reason" fn translate_reason(code: RejectionCode, translation: ReasonTranslation) -> ()
        = policy::translate_reason(code, translation);
    write "rewrite_reason" fn rewrite_reason(id: ReportId, draft: RejectionDraft) -> Rewritten = policy::rewrite_reason(id, draft);
    read "list_rules" fn list_rules() -> Rules = rules::list_rules();
    write "create_rule" fn create_rule(rule: RuleDefinition) -> RuleId = rules::create_rule(rule);
    write "change_rule" fn change_rule(id: RuleId, rule: RuleDefinition) -> () = rules::change_rule(id, rule);
    write "switch_rule" fn switch_rule(id: RuleId, is_on: bool) -> () = rules::switch_rule(id, is_on);
    write "delete_rule" fn delete_rule(id: RuleId) -> () = rules::delete_rule(id);
    read "try_rule" fn try_rule(id: RuleId) -> Trial = rules::try_rule(id);
}
