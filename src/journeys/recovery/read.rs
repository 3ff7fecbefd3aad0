//! The queue of cases, and the two people of one.

use sqlx::PgConnection;

use super::{
    Account, CaseRow, CaseStatus, CaseView, Offer, OriginalUser, Resolution, case::Case,
    require_reviewer,
};
use crate::kernel::ids::{IdentityId, RecoveryId, ReportId};
use crate::people::identities::{self, Customer, stored::Identity};
use crate::platform::audit::{Action, Entry};
use crate::platform::listing::{ListQuery, Paged, to_strings};
use crate::platform::media::{Side, store};
use crate::platform::messaging::replaced_contacts;
use crate::verification::analysis::{Check, Findings};
use crate::verification::records::{Record, Report, ReportStatus, contacts, pictures};
use crate::verification::reports;
use crate::vision::face::Face;
use crate::{Caller, Error, Platform, Result};

/// Pending cases first, oldest first; then the others, newest first. One that is still collecting shows only if asked for.
pub async fn list_cases(
    platform: &Platform,
    caller: &Caller,
    query: ListQuery,
) -> Result<Paged<CaseRow>> {
    require_reviewer(caller)?;
    query.allow_filters(&["status"])?;
    let statuses = to_strings(&query.choices("status", CaseStatus::parse)?);
    let (window, mut conn) = (query.window()?, platform.db.acquire().await?);
    let page = sqlx::query!(
        r#"with cases as (
             select c.id, c.created_at, case when c.resolution is not null then 'resolved' when r.status = 'deleted' then 'cancelled'
                 when r.status in ('submitted', 'processing', 'flagged') then 'pending' else 'collecting' end as status
             from recovery_cases c join reports r on r.id = c.report_id),
           matching as (select * from cases where status = any($1) or (cardinality($1::text[]) = 0 and status <> 'collecting'))
           select (select count(*) from matching) as "total!", array(select id from matching
               order by case when status = 'pending' then created_at end, created_at desc, id limit $2 offset $3) as "ids!""#,
        &statuses,
        window.limit,
        window.offset
    );
    let page = page.fetch_one(&mut *conn).await?;
    let cases = Case::load_all(&mut conn, platform, &page.ids).await?;
    let rows = cases.iter().map(Case::row).collect();
    Ok(window.paged(rows, page.total))
}

pub async fn view_session(platform: &Platform, caller: &Caller, id: RecoveryId) -> Result<CaseRow> {
    require_reviewer(caller)?;
    Ok(Case::load(&mut *platform.db.acquire().await?, platform, id)
        .await?
        .row())
}

pub async fn case_of_report(
    platform: &Platform,
    caller: &Caller,
    report: ReportId,
) -> Result<Option<RecoveryId>> {
    require_reviewer(caller)?;
    let found = sqlx::query_scalar!(
        "select id from recovery_cases where report_id = $1",
        report.uuid()
    );
    Ok(found.fetch_optional(&platform.db).await?.map(Into::into))
}

/// With their newest report other than `excluded`: a cleared one, else one that waits, else any with pictures.
pub async fn view_original_user(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
    excluded: Option<ReportId>,
) -> Result<OriginalUser> {
    let (member, mut conn) = (require_reviewer(caller)?, platform.db.acquire().await?);
    let identity = contacts::identity_of(&mut conn, platform, Some(id)).await?;
    let identity = identity.ok_or_else(|| Error::NotFound("User not found.".into()))?;
    let (key, details) = (identity.key, identity.details);
    let customer = Customer { id, key };
    let reports = Report::all_of(&mut conn, &customer).await?.into_iter();
    let reports =
        reports.filter(|report| Some(report.id) != excluded && report.status.has_own_pictures());
    let best = reports.min_by_key(|report| {
        (
            report.status != ReportStatus::Cleared,
            !report.status.is_undecided(),
        )
    });
    let user = Account {
        id,
        first_name: details.first_name,
        last_name: details.last_name,
        status: identity.status.as_str().to_lowercase(),
        created_at: identity.created_at,
        unique_id: best.as_ref().and_then(|report| report.details.trn.clone()),
        country: best
            .as_ref()
            .and_then(|report| report.details.document.country_of_issue.clone()),
        contact: contacts::current(&mut conn, platform, &customer)
            .await?
            .map(|contact| contact.as_str().into()),
        replaced_contacts: replaced_contacts::changes(&mut conn, &customer.key)
            .await?
            .into_iter()
            .filter_map(|change| Some(change.lost?.as_str().into()))
            .collect(),
    };
    Entry::by(member, Action::RecoveryOriginalViewed, id)
        .record(&mut conn, platform)
        .await?;
    drop(conn);
    let identity_verification = match best {
        Some(report) => Some(reports::view_report(platform, caller, report.id).await?),
        None => None,
    };
    Ok(OriginalUser {
        user,
        identity_verification,
    })
}

pub async fn view_case(platform: &Platform, caller: &Caller, id: RecoveryId) -> Result<CaseView> {
    require_reviewer(caller)?;
    let case = Case::load(&mut *platform.db.acquire().await?, platform, id).await?;
    let report = reports::view_report(platform, caller, case.report.id).await?;
    let original = match case.original {
        Some(id) => match view_original_user(platform, caller, id, Some(case.report.id)).await {
            Err(Error::NotFound(_)) => None,
            other => Some(other?),
        },
        None => None,
    };
    let mut conn = platform.db.acquire().await?;
    let known = original
        .as_ref()
        .and_then(|original| original.identity_verification.as_ref());
    let face_match = match known {
        Some(known) => {
            let known = Report::peek(&mut conn, platform, known.summary.id).await?;
            let selfie = faces(&mut conn, &case.report, &[Side::Selfie]).await?;
            let known = faces(&mut conn, &known, &[Side::Selfie, Side::Front]).await?;
            let compared = selfie
                .first()
                .and_then(|selfie| Findings::against(selfie, known.iter()));
            compared.unwrap_or_else(|| {
                Check::not_checked("One of the two reports has no analysed face.")
            })
        }
        None => Check::not_checked("The account has no pictures to compare with."),
    };
    let holder = identities::holder_of(&mut conn, platform, &case.contact()?).await?;
    let held_by = contacts::identity_of(&mut conn, platform, holder).await?;
    let offers = case.fitting().iter().map(|&resolution| {
        Ok(Offer {
            resolution,
            changes: changes(&case, resolution, original.as_ref(), held_by.as_ref())?,
        })
    });
    Ok(CaseView {
        summary: case.row(),
        offers: offers.collect::<Result<_>>()?,
        report,
        original,
        face_match,
    })
}

async fn faces(conn: &mut PgConnection, report: &Report, sides: &[Side]) -> Result<Vec<Face>> {
    let mut faces = Vec::new();
    for picture in pictures::of(conn, report).await? {
        if sides.contains(&picture.side) {
            let seen = store::seen(&mut *conn, &report.customer.key, picture.id).await?;
            faces.extend(seen.and_then(|seen| seen.face));
        }
    }
    Ok(faces)
}

/// `holder` has the proved contact now.
fn changes(
    case: &Case,
    resolution: Resolution,
    original: Option<&OriginalUser>,
    holder: Option<&Identity>,
) -> Result<Vec<String>> {
    let contact = case.contact()?;
    let contact = contact.as_str();
    let loses = |holder: &Identity| {
        let name = holder.details.legal_name();
        format!("The account of {name} loses {contact}, and its sign-ins end.")
    };
    let mut changes = Vec::new();
    match resolution {
        Resolution::SameUser => {
            let old = original.and_then(|original| original.user.contact.as_deref());
            changes.push(format!(
                "{contact} and this device sign in to the original account."
            ));
            changes.extend(old.filter(|&old| old != contact).map(|old| {
                format!("{old} is told, is kept as a replaced contact, and its sign-ins end.")
            }));
            let another = holder.filter(|holder| Some(holder.id) != case.original);
            changes.extend(another.map(loses));
            changes.push("The new report and the pending customer are deleted.".into());
        }
        Resolution::DifferentUser | Resolution::DifferentPersons => {
            changes.push(format!("The new report is cleared, and becomes an account of its own, with {contact} and this device."));
            changes.push(holder.map_or("No other account changes.".into(), loses));
        }
        Resolution::NewDeviceVerified => changes.extend([
            "This device signs in to the account.".into(),
            "The new report is cleared, and joins the account.".into(),
        ]),
        Resolution::NewDeviceRejected => changes.extend([
            "This device stays unknown, and the new report is rejected.".into(),
            format!("{contact} is told of the attempt."),
        ]),
    }
    Ok(changes)
}
