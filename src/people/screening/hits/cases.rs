//! Several lists often have the same party. A person's open hits on those entries are one case.

use sqlx::PgConnection;
use uuid::Uuid;

use super::{EVIDENCE, stored::Evidence};
use crate::Result;
use crate::kernel::ids::WatchlistId;
use crate::people::identities::stored::Identity;
use crate::people::screening::{Birth, Match, index::number_spellings, names};

struct OpenHit {
    id: Uuid,
    merchant: Option<Uuid>,
    evidence: Evidence,
}

/// Call it after opening a hit.
pub(super) async fn regroup(conn: &mut PgConnection, identity: &Identity) -> Result<()> {
    let rows = sqlx::query!(
        "select id, merchant_id, evidence from screening_hits where identity_id = $1 and status = 'open' order by opened_at, id",
        identity.id.uuid()
    );
    let mut cases: Vec<Vec<OpenHit>> = Vec::new();
    for row in rows.fetch_all(&mut *conn).await? {
        let hit = OpenHit {
            id: row.id,
            merchant: row.merchant_id,
            evidence: identity.key.open(EVIDENCE, row.id, &row.evidence)?,
        };
        match cases
            .iter_mut()
            .find(|case| case.iter().all(|other| hit.goes_with(other)))
        {
            Some(case) => case.push(hit),
            None => cases.push(vec![hit]),
        }
    }
    let members = cases.iter().flat_map(|case| {
        let case_id = (case.len() > 1).then_some(case[0].id);
        case.iter().map(move |hit| (hit.id, case_id))
    });
    let (ids, case_ids): (Vec<Uuid>, Vec<Option<Uuid>>) = members.unzip();
    sqlx::query!(
        "update screening_hits h set case_id = new.case_id from unnest($1::uuid[], $2::uuid[]) new (id, case_id)
         where h.id = new.id and h.case_id is distinct from new.case_id",
        &ids,
        &case_ids as &[Option<Uuid>]
    )
    .execute(conn)
    .await?;
    Ok(())
}

impl OpenHit {
    /// A merchant's list may have the name of one of the operator's.
    fn list(&self) -> (&str, Option<WatchlistId>) {
        let Evidence { list, edition, .. } = &self.evidence;
        (list, edition.as_ref().map(|edition| edition.list_id))
    }

    /// Two entries of one list are two parties. A decision for one merchant alone has other effects.
    fn goes_with(&self, other: &Self) -> bool {
        self.merchant == other.merchant
            && self.list() != other.list()
            && self.evidence.subject == other.evidence.subject
            && is_same_party(&self.evidence.matched, &other.evidence.matched)
    }
}

fn is_same_party(a: &Match, b: &Match) -> bool {
    let numbers = |one: &Match| {
        Vec::from_iter(
            one.numbers
                .iter()
                .flat_map(|number| number_spellings(number)),
        )
    };
    let theirs = numbers(b);
    if numbers(a).iter().any(|number| theirs.contains(number)) {
        return true;
    }
    let (ours, theirs) = (&a.entry.births, &b.entry.births);
    let overlaps = |x: &Birth| theirs.iter().any(|y| x.from <= y.to && y.from <= x.to);
    let names_of = |one: &'_ Match| {
        Vec::from_iter(
            one.entry
                .names
                .iter()
                .take(1)
                .chain([&one.matched_name])
                .map(|name| name.text.clone()),
        )
    };
    (ours.is_empty() || theirs.is_empty() || ours.iter().any(overlaps))
        && names_of(a)
            .iter()
            .any(|x| names_of(b).iter().any(|y| names::compare(x, y).is_match))
}
