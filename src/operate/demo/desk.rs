//! What the demo's staff have set up and are busy with.

use std::collections::HashMap;

use super::{
    cast::{Fate, Merchant, PEOPLE, Person},
    stories,
    teams::Teams,
};
use crate::console::exports::ListName;
use crate::console::saved_views::{self, NewView};
use crate::journeys::rules::{self, Condition, Effect, RuleDefinition};
use crate::kernel::ids::{ReportId, SubjectId};
use crate::tenancy::branding::{self, BrandChange};
use crate::verification::cases::{self, Assignment, assign};
use crate::verification::policy::{self, ApprovalReason, Policy};
use crate::verification::reports;
use crate::vision::{RgbImage, picture};
use crate::{Actor, ErrorCode, Platform, Result};

pub async fn play(
    platform: &Platform,
    teams: &Teams,
    reports: &HashMap<&str, ReportId>,
) -> Result<()> {
    let (admin, reviewer) = (&teams.admin, &teams.reviewer);
    let credit_union = teams.merchant(Merchant::CreditUnion);
    let car_hire = teams.merchant(Merchant::CarHire);
    policy::set_service_level(platform, admin, credit_union.member()?.tenant, Some(8 * 60)).await?;
    policy::set_service_level(platform, admin, car_hire.member()?.tenant, Some(60)).await?;
    let brand = BrandChange {
        colour: Some("#0b6b53".into()),
        sends_reminders: true,
    };
    branding::change_brand(platform, credit_union, brand).await?;
    branding::set_logo(platform, credit_union, Some(lighthouse()?)).await?;

    for (name, effect, condition) in [
        ("Clean first tries", Effect::Clear, Condition::FirstTry),
        ("Seen before", Effect::Escalate, Condition::SeenBefore),
    ] {
        let rule = RuleDefinition {
            name: name.into(),
            effect,
            conditions: vec![condition],
            document_types: Vec::new(),
            tenant_id: None,
            flow_id: None,
            kind: None,
            least_similarity: None,
            user_id: None,
            sample_percent: None,
        };
        rules::create_rule(platform, admin, rule).await?;
    }
    let view = NewView {
        list: ListName::Queue,
        name: "Overdue IDs".into(),
        query: "kind=id&lane=overdue".into(),
    };
    saved_views::save_view(platform, reviewer, view).await?;

    let case = |name: &str| reports.get(name).map(|id| SubjectId::from(id.uuid()));
    if let Some(id) = case("Damian Rooke") {
        let reason = "This is the third name on one passport.";
        assign::escalate_case(platform, reviewer, id, reason.into()).await?;
    }
    if let (Some(id), Actor::User(user)) = (case("Odane"), reviewer.member()?.actor) {
        let comment = "One name only is right: the passport has no given name.";
        cases::comment_on_case(platform, admin, id, comment.into()).await?;
        let assignment = Assignment {
            user_id: Some(user),
            note: None,
        };
        assign::assign_case(platform, admin, id, assignment).await?;
    }
    for person in PEOPLE.iter().filter(|person| person.fate == Fate::InPerson) {
        if let Some(&id) = reports.get(person.name) {
            propose(platform, teams, person, id).await?;
        }
    }
    Ok(())
}

/// Leaves a proposal waiting, and second approval off again, as it is by default.
async fn propose(
    platform: &Platform,
    teams: &Teams,
    person: &Person,
    report_id: ReportId,
) -> Result<()> {
    let usual = policy::view_policy(platform, &teams.admin).await?.policy;
    let strict = Policy {
        second_approval: vec![ApprovalReason::FailedCheck],
        ..usual.clone()
    };
    policy::change_policy(platform, &teams.admin, strict).await?;
    let decision = stories::clearance(person, report_id, platform.today());
    match reports::decide_report(platform, &teams.reviewer, decision).await {
        Err(error) if error.code() != Some(ErrorCode::AwaitingApproval) => Err(error),
        _ => policy::change_policy(platform, &teams.admin, usual).await,
    }
}

/// A lamp and its beams.
fn lighthouse() -> Result<Vec<u8>> {
    let logo = RgbImage::from_fn(216, 216, |x, y| {
        let (x, y) = (x as f32 - 108.0, y as f32 - 84.0);
        let is_lamp = x.hypot(y) < 22.0;
        let is_beam = y.abs() < x.abs() * 0.3 - 8.0;
        let is_tower = y > 32.0 && x.abs() < 10.0 + y * 0.22;
        if is_lamp || is_beam {
            [255, 214, 110]
        } else if is_tower {
            [255; 3]
        } else {
            [11, 107, 83]
        }
        .into()
    });
    picture::png(&logo).map_err(crate::Error::internal)
}
