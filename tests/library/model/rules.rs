//! What must hold after every step of the model test. It reads the tables, and asks neither the gate
//! nor the functions that the gate relies on.

use std::collections::{BTreeMap, BTreeSet};

use countersign::Role;
use countersign::kernel::ids::IdentityId;
use countersign::verification::records::{
    ReportStatus,
    RequestOutcome::{self, *},
};
use countersign::verification::reports;
use uuid::Uuid;

use super::{OPERATOR, Run};
use crate::outcomes::agreed;

/// A verified request, and all that could speak against it.
struct Facts {
    report_status: ReportStatus,
    /// The name on the document is on the operator's list, or on the merchant's.
    is_listed: bool,
    statuses: Vec<String>,
    /// Of the hits that count for this merchant.
    hits: Vec<String>,
    record_status: Option<String>,
}

fn is_barred(status: &str) -> bool {
    ["DENIED", "BLOCKED", "FROZEN"].contains(&status)
}

impl Run {
    pub async fn hold_to_the_rules(&mut self) {
        let app = &self.market.app;
        let now = agreed(app, &self.market.staff).await;
        let mut of_merchants = BTreeMap::new();
        for merchant in self.merchants() {
            of_merchants.extend(agreed(app, merchant).await);
        }
        assert!(
            self.asked
                .iter()
                .all(|asked| of_merchants.get(&asked.id.to_string())
                    == now.get(&asked.id.to_string()))
        );

        for (id, &outcome) in &now {
            let before = self.outcomes.get(id).copied();
            if outcome == Verified {
                self.hold_verified(id, before != Some(Verified)).await;
                self.hold_proofs(id, &now).await;
            }
            match before {
                Some(Verified) => assert!(
                    matches!(outcome, Verified | Lapsed | Revoked | Retracted),
                    "verified became {outcome}"
                ),
                Some(Lapsed) => assert!(
                    matches!(outcome, Lapsed | Revoked | Retracted),
                    "lapsed became {outcome}"
                ),
                Some(Rejected) => assert!(
                    !outcome.is_open() && outcome != Verified,
                    "rejected became {outcome}"
                ),
                Some(last @ (Retracted | Revoked | Withdrawn | Refused)) => {
                    assert_eq!(outcome, last)
                }
                _ => {}
            }
            if outcome == Retracted && before != Some(Retracted) && of_merchants.contains_key(id) {
                assert_eq!(
                    self.last_webhook_about(id).await.as_deref(),
                    Some("rejected"),
                    "a retraction has no webhook"
                );
            }
        }
        self.outcomes = now;
        self.hold_each_page_to_who_has_access().await;
    }

    async fn hold_verified(&self, request: &str, is_new: bool) {
        let facts = self.facts(request).await;
        let has_hit = |status: &str| facts.hits.iter().any(|own| own == status);
        assert_eq!(
            facts.report_status,
            ReportStatus::Cleared,
            "verified on a report that is not cleared"
        );
        assert!(
            !facts.statuses.iter().any(|status| is_barred(status)),
            "verified, although the customer is barred"
        );
        assert!(!has_hit("confirmed"), "verified against a confirmed hit");
        if is_new {
            assert!(!has_hit("open"), "became verified against an open hit");
            assert!(
                !facts.is_listed || has_hit("dismissed"),
                "became verified under a listed name"
            );
            assert!(
                !facts.record_status.as_deref().is_some_and(is_barred),
                "became verified for a barred record"
            );
        }
    }

    /// Of a verified request. A company's owner may have been asked again, so the last request counts.
    async fn hold_proofs(&self, request: &str, outcomes: &BTreeMap<String, RequestOutcome>) {
        let uncleared: Vec<String> = sqlx::query_scalar(
            "select p.type from proofs p left join proofs original on original.id = p.shared_from
             where p.request_id = $1 and p.is_required and (p.status <> 'cleared' or original.status <> 'cleared')",
        )
        .bind(request.parse::<IdentityId>().unwrap().uuid())
        .fetch_all(&self.market.app.db)
        .await
        .unwrap();
        assert_eq!(uncleared, [""; 0], "verified without these proofs");
        if let Some((_, owner)) = self
            .owners
            .iter()
            .rfind(|(company, _)| company.to_string() == request)
        {
            assert_eq!(
                outcomes.get(&owner.to_string()),
                Some(&Verified),
                "a company is verified, and its owner is not"
            );
        }
    }

    /// Call it once the jobs have run.
    pub async fn hold_every_listed_name_to_a_hit(&self) {
        for (id, _) in self
            .outcomes
            .iter()
            .filter(|(_, outcome)| **outcome == Verified)
        {
            let facts = self.facts(id).await;
            assert!(
                !facts.is_listed || facts.hits.iter().any(|status| status != "lapsed"),
                "a listed name has no hit"
            );
        }
    }

    async fn facts(&self, request: &str) -> Facts {
        let (app, id) = (
            &self.market.app,
            request.parse::<IdentityId>().unwrap().uuid(),
        );
        let (report, customer, tenant): (Uuid, Uuid, Uuid) =
            sqlx::query_as("select report_id, customer_id, tenant_id from requests where id = $1")
                .bind(id)
                .fetch_one(&app.db)
                .await
                .unwrap();
        let asked = self.asked.iter().find(|asked| asked.id.uuid() == id);
        let person = self.person_behind(customer).await;
        let (statuses, hits, record_status) = sqlx::query_as(
            "select array(select status from identities where id = any($1)),
                    array(select status from screening_hits where identity_id = any($1) and coalesce(merchant_id, $2) = $2),
                    (select status from identities where id = $3)",
        )
        .bind(&person)
        .bind(tenant)
        .bind(asked.and_then(|asked| asked.record).map(IdentityId::uuid))
        .fetch_one(&app.db)
        .await
        .unwrap();
        let report = reports::view_report(app, &app.staff(Role::Auditor), report.into())
            .await
            .unwrap()
            .summary;
        let lists = asked
            .map(|asked| asked.merchant)
            .into_iter()
            .chain([OPERATOR]);
        Facts {
            report_status: report.status,
            is_listed: lists
                .into_iter()
                .any(|owner| self.listed[owner].contains(report.name.as_str())),
            statuses,
            hits,
            record_status,
        }
    }

    /// All customers whom a chain of merges joins to this one.
    async fn person_behind(&self, customer: Uuid) -> Vec<Uuid> {
        let pairs: Vec<(Uuid, Uuid)> = sqlx::query_as("select r.customer_id, p.customer_id from reports r join reports p on p.id = r.merged_into")
            .fetch_all(&self.market.app.db)
            .await
            .unwrap();
        let mut person = BTreeSet::from([customer]);
        while let Some(&(one, other)) = pairs
            .iter()
            .find(|(one, other)| person.contains(one) != person.contains(other))
        {
            person.extend([one, other]);
        }
        person.into_iter().collect()
    }

    async fn last_webhook_about(&self, request: &str) -> Option<String> {
        sqlx::query_scalar(
            "select event from webhook_deliveries where request_id = $1 order by created_at desc",
        )
        .bind(request.parse::<IdentityId>().unwrap().uuid())
        .fetch_optional(&self.market.app.db)
        .await
        .unwrap()
    }

    pub async fn hold_every_retraction_delivered(&self) {
        for (number, merchant) in self.merchants().into_iter().enumerate() {
            let told = self.market.told(merchant).await;
            for asked in self.asked.iter().filter(|asked| asked.merchant == number) {
                let Some(&outcome) = self.outcomes.get(&asked.id.to_string()) else {
                    continue;
                };
                let retractions = told.iter().filter(|body| {
                    body["requestId"] == asked.id.to_string() && body["retracted"] == true
                });
                assert_eq!(
                    retractions.count(),
                    usize::from(outcome == Retracted),
                    "{outcome}"
                );
            }
        }
    }

    /// A customer's report is one that they sent, or the one that a merge took it into.
    async fn hold_each_page_to_who_has_access(&self) {
        let app = &self.market.app;
        let live = self
            .asked
            .iter()
            .filter(|asked| self.outcomes.contains_key(&asked.id.to_string()));
        for customer in BTreeSet::from_iter(live.map(|asked| asked.customer.uuid())) {
            let theirs: Vec<Uuid> = sqlx::query_scalar(
                "select distinct id from (select unnest(array[id, merged_into]) as id from reports where customer_id = $1 and status <> 'new'
                                          union all select report_id from requests where customer_id = $1) held where id is not null",
            )
            .bind(customer)
            .fetch_all(&app.db)
            .await
            .unwrap();
            let mut can_open = BTreeSet::new();
            for (merchant, &id) in self
                .merchants()
                .into_iter()
                .flat_map(|merchant| theirs.iter().map(move |id| (merchant, id)))
            {
                if reports::view_report(app, merchant, id.into())
                    .await
                    .is_ok_and(|report| report.summary.status != ReportStatus::Deleted)
                {
                    can_open.insert(merchant.member().unwrap().tenant_name.clone());
                }
            }
            let listed = self
                .market
                .with_access(&self.market.signed_in(customer.into()).await)
                .await;
            assert_eq!(
                listed,
                Vec::from_iter(can_open),
                "a customer's page lists others than can open their report"
            );
            for asked in self
                .asked
                .iter()
                .filter(|asked| asked.customer.uuid() == customer)
            {
                let merchant = &self.merchants()[asked.merchant]
                    .member()
                    .unwrap()
                    .tenant_name;
                let is_verified = self.outcomes.get(&asked.id.to_string()) == Some(&Verified);
                assert!(
                    !is_verified || listed.contains(merchant),
                    "a customer cannot see a grant that they gave"
                );
            }
        }
    }
}
