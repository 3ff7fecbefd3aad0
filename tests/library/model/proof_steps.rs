//! The steps of the model test that concern proofs.

use countersign::Result;
use countersign::console::casework;
use countersign::journeys::customer::{self, Step};
use countersign::kernel::ids::ReportId;
use countersign::verification::proofs;
use countersign::verification::records::{
    Corrections, RejectionCode, RequestOutcome::*, RequestType, Verdict,
};
use countersign::verification::reports::{Decision, Overturning};
use rand::seq::IndexedRandom;
use serde_json::json;

use super::{Asked, Run};
use crate::{
    flows::input,
    market::{decision, email_of, typed},
    proofs::submission,
};

const UNDECIDED: &str =
    "select id from proofs where status in ('submitted', 'processing', 'flagged')";

impl Run {
    pub async fn take_with_proofs(&mut self, step: &str) -> Option<Result<()>> {
        Some(match step {
            "ask for proofs" => {
                let kinds = Vec::from_iter(RequestType::PROOFS.sample(&mut self.rng, 2).copied());
                self.ask_and_send(&kinds).await.map(drop)
            }
            "send proof" => {
                let asked = self.any_request(&[Waiting, Retry])?;
                self.send_proofs(&asked).await
            }
            "clear proof" => {
                let id = self.any(UNDECIDED).await?;
                self.decide(decision(id, Verdict::Cleared, Corrections::default()))
                    .await
            }
            "reject proof" => {
                let rejection = decision(
                    self.any(UNDECIDED).await?,
                    Verdict::Rejected,
                    Corrections::default(),
                );
                let rejection_code = [RejectionCode::Unreadable, RejectionCode::Ineligible]
                    .choose(&mut self.rng)
                    .copied();
                self.decide(Decision {
                    rejection_code,
                    ..rejection
                })
                .await
            }
            "overturn proof" => {
                let id = self
                    .any("select id from proofs where status = 'cleared'")
                    .await?;
                casework::overturn_any_report(
                    &self.market.app,
                    &self.market.staff,
                    id,
                    Overturning {
                        reason: "Wrong.".into(),
                    },
                )
                .await
            }
            "verify company" => Box::pin(self.verify_company()).await,
            unknown => panic!("{unknown}"),
        })
    }

    async fn decide(&self, decision: Decision) -> Result<()> {
        let decision = Decision {
            override_duplicate: Some(true),
            ..decision
        };
        casework::decide_any_report(&self.market.app, &self.market.staff, decision)
            .await
            .map(drop)
    }

    async fn ask_and_send(&mut self, kinds: &[RequestType]) -> Result<Asked> {
        let name = self.any_name();
        let asked = self.ask_at(name, kinds).await?;
        Box::pin(self.send_id(&asked)).await?;
        Box::pin(self.send_proofs(&asked)).await?;
        Ok(asked)
    }

    /// Sends each that is due, or shares an earlier one. A company belongs to one of the people, through a holding company.
    async fn send_proofs(&mut self, asked: &Asked) -> Result<()> {
        let (app, caller, token) = (
            &self.market.app.platform.clone(),
            &self.on_link(asked).await,
            || asked.token.clone(),
        );
        while let Step::Proof(due) = customer::view_step(app, caller, token()).await?.step {
            if due.earlier.is_some() {
                customer::share_proof(app, caller, token(), due.kind).await?;
                continue;
            }
            if due.company.is_some_and(|draft| !draft.is_stated) {
                let owner = self.any_name();
                for change in [
                    json!({ "change": "state", "company": { "name": "Acme Boats", "registrationNumber": "1", "country": "JM" } }),
                    json!({ "change": "add", "entry": { "type": "company", "name": "Holdings", "registrationNumber": "2", "country": "JM", "percent": 100 } }),
                    json!({ "change": "add", "entry": { "name": owner, "emailAddress": email_of(owner), "isRepresentative": owner == asked.name, "of": "2", "percent": 100 } }),
                ] {
                    customer::change_company(app, caller, token(), input(change)).await?;
                }
            }
            customer::submit_proof(app, caller, token(), submission(due.kind)).await?;
            if due.kind == RequestType::Company {
                self.remember_owners(asked).await?;
            }
        }
        Ok(())
    }

    async fn company_of(&self, asked: &Asked) -> ReportId {
        let id = sqlx::query_scalar::<_, uuid::Uuid>(
            "select id from proofs where request_id = $1 and type = 'company'",
        );
        id.bind(asked.id.uuid())
            .fetch_one(&self.market.app.db)
            .await
            .unwrap()
            .into()
    }

    async fn remember_owners(&mut self, asked: &Asked) -> Result<()> {
        let company = proofs::view_proof(
            &self.market.app,
            &self.market.staff,
            self.company_of(asked).await,
        )
        .await?;
        for person in company.people {
            let name = super::PEOPLE.into_iter().find(|&name| name == person.name);
            let id = person
                .request_id
                .filter(|&id| self.asked.iter().all(|known| known.id != id));
            if let Some((id, name)) = id.zip(name) {
                self.remember(id, asked.merchant, name).await?;
                self.owners.push((asked.id, id));
            }
        }
        Ok(())
    }

    /// Single steps would seldom bring a company this far. Any part of it may be refused.
    async fn verify_company(&mut self) -> Result<()> {
        let before = self.asked.len();
        let asked = self.ask_and_send(&[RequestType::Company]).await?;
        for person in &self.asked[before..] {
            if person.id != asked.id {
                Box::pin(self.send_id(person)).await?;
            }
            self.decide(decision(
                person.report,
                Verdict::Cleared,
                typed(person.name),
            ))
            .await?;
        }
        self.decide(decision(
            self.company_of(&asked).await,
            Verdict::Cleared,
            Corrections::default(),
        ))
        .await
    }
}
