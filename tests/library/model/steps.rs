//! The steps of the model test. Each picks its subject at random, and may be refused.

use countersign::console::privacy;
use countersign::journeys::customer::{self, Answer};
use countersign::journeys::portal;
use countersign::journeys::recovery::{self, RecoveryDecision};
use countersign::kernel::ids::{HitId, IdentityId, ReportId, RequestId};
use countersign::operate::worker;
use countersign::people::identities::IdentityStatus;
use countersign::people::onboarding;
use countersign::people::screening::{
    self, HitDecision, HitVerdict,
    lists::{self, ListFile, Upload},
};
use countersign::verification::records::{
    self, Corrections, DocumentType, RejectionCode,
    RequestOutcome::{self, *},
    RequestType, Verdict,
};
use countersign::verification::reports::{self, Decision, Overturning, ReportCheck};
use countersign::verification::requests::{self, NewRequest, RequestedType};
use countersign::{Caller, Result, Role};
use rand::{RngExt, seq::IndexedRandom};
use uuid::Uuid;

use super::{Asked, OPERATOR, PEOPLE, Run};
use crate::{
    journey::{new_request, picture},
    market::{SESSION, decision, email_of, typed},
    people::person,
    recovery::Claim,
};

#[rustfmt::skip]
pub const WEIGHTS: [(&str, u32); 26] = [
    ("ask", 4), ("submit", 14), ("correct", 2), ("clear", 16), ("reject", 3), ("share", 9), ("merge", 5), ("recover", 1),
    ("import", 5), ("confirm", 3), ("dismiss", 4), ("freeze", 2), ("activate", 3), ("block record", 1), ("delete", 2),
    ("overturn", 1), ("revoke", 3), ("erase", 1), ("run jobs", 6), ("wait", 1),
    ("ask for proofs", 4), ("send proof", 2), ("clear proof", 7), ("reject proof", 2), ("overturn proof", 1), ("verify company", 3),
];

const UNDECIDED: &str =
    "select id from reports where status in ('submitted', 'processing', 'flagged')";
const CLEARED: &str = "select id from reports where status = 'cleared'";

impl Run {
    /// Gives the step's name, unless it had no subject or was refused.
    pub async fn step(&mut self) -> Option<&'static str> {
        let name = WEIGHTS
            .choose_weighted(&mut self.rng, |step| step.1)
            .unwrap()
            .0;
        match Box::pin(self.take(name)).await? {
            Ok(()) => Some(name),
            Err(error) => {
                assert!(error.status() < 500, "{name}: {}", error.cause());
                None
            }
        }
    }

    async fn take(&mut self, step: &str) -> Option<Result<()>> {
        let (app, staff) = (self.market.app.platform.clone(), self.market.staff.clone());
        Some(match step {
            "ask" => self.ask().await.map(drop),
            "submit" => Box::pin(self.submit()).await,
            "share" => {
                let sharer = self.any_request(&[Verified])?.name;
                let asked = self.ask_at(sharer, &[]).await.ok()?;
                customer::answer_request(
                    &app,
                    &self.on_link(&asked).await,
                    asked.token,
                    Answer::Share,
                )
                .await
            }
            "correct" => {
                let (id, name) = (self.any(UNDECIDED).await?, self.any_name());
                let typed = ReportCheck {
                    corrections: typed(name),
                    with_trn: None,
                };
                reports::check_report(&app, &staff, id, typed)
                    .await
                    .map(drop)
            }
            "clear" => {
                let id = self
                    .any(&format!("{UNDECIDED} or recheck_since is not null"))
                    .await?;
                let clearance = decision(id, Verdict::Cleared, self.corrections(id).await);
                reports::decide_report(
                    &app,
                    &staff,
                    Decision {
                        override_duplicate: Some(true),
                        ..clearance
                    },
                )
                .await
                .map(drop)
            }
            "reject" => {
                let rejection = decision(
                    self.any(UNDECIDED).await?,
                    Verdict::Rejected,
                    Corrections::default(),
                );
                let codes = [
                    RejectionCode::Unreadable,
                    RejectionCode::Forged,
                    RejectionCode::Ineligible,
                ];
                let rejection_code = codes.choose(&mut self.rng).copied();
                reports::decide_report(
                    &app,
                    &staff,
                    Decision {
                        rejection_code,
                        ..rejection
                    },
                )
                .await
                .map(drop)
            }
            "merge" => {
                let sent =
                    "select id from reports where status not in ('new', 'deleted', 'duplicated')";
                let (primary, other) = (self.any(sent).await?, self.any(sent).await?);
                self.market.merge(primary, other).await.map(drop)
            }
            "recover" => Box::pin(self.recover()).await,
            "import" => self.import().await,
            "confirm" | "dismiss" => {
                let id: HitId = self
                    .any("select id from screening_hits where status = 'open'")
                    .await?;
                let status = if step == "confirm" {
                    HitVerdict::Confirmed
                } else {
                    HitVerdict::Dismissed
                };
                screening::decide_hit(
                    &app,
                    &staff,
                    id,
                    HitDecision {
                        status,
                        comment: None,
                    },
                )
                .await
                .map(drop)
            }
            "freeze" => {
                let customer = self.any_request(RequestOutcome::ALL)?.customer;
                self.move_through_review(customer, IdentityStatus::Frozen)
                    .await
            }
            "activate" => {
                let id = self
                    .any("select id from identities where status in ('FROZEN', 'BLOCKED')")
                    .await?;
                self.move_through_review(id, IdentityStatus::Active).await
            }
            "block record" => {
                let id = self
                    .any("select id from identities where id in (select identity_id from requests)")
                    .await?;
                self.move_through_review(id, IdentityStatus::Frozen).await
            }
            "delete" => reports::delete_report(&app, &staff, self.any(CLEARED).await?).await,
            "overturn" => {
                let reason = Overturning {
                    reason: "Wrong.".into(),
                };
                reports::overturn_report(&app, &staff, self.any(CLEARED).await?, reason).await
            }
            "revoke" => {
                let asked = self.any_request(&[Verified, Review])?;
                let merchant = self.merchants()[asked.merchant].member().unwrap().tenant;
                portal::revoke_access(&app, &self.market.signed_in(asked.customer).await, merchant)
                    .await
            }
            "erase" => {
                let customer = self.any_request(RequestOutcome::ALL)?.customer;
                privacy::erase_identity(&app, &self.market.app.staff(Role::Admin), customer).await
            }
            "run jobs" => {
                // Twice, for the jobs that jobs queue.
                worker::drain(&app).await.unwrap();
                worker::drain(&app).await.unwrap();
                self.hold_every_listed_name_to_a_hit().await;
                Ok(())
            }
            "wait" => {
                app.advance_clock(chrono::TimeDelta::days(2));
                reports::expire_lapsed(&app).await.map(drop)
            }
            _ => Box::pin(self.take_with_proofs(step)).await?,
        })
    }

    pub fn any_name(&mut self) -> &'static str {
        PEOPLE.choose(&mut self.rng).unwrap()
    }

    /// Ids are random, so the rows are ordered by their place in the table's history.
    pub async fn any<T: From<Uuid>>(&mut self, rows: &str) -> Option<T> {
        let time = if rows.contains("screening_hits") {
            "opened_at"
        } else {
            "created_at"
        };
        let ordered = sqlx::AssertSqlSafe(format!("{rows} order by {time}"));
        let ids: Vec<Uuid> = sqlx::query_scalar(ordered)
            .fetch_all(&self.market.app.db)
            .await
            .unwrap();
        ids.choose(&mut self.rng).map(|&id| id.into())
    }

    pub fn any_request(&mut self, outcomes: &[RequestOutcome]) -> Option<Asked> {
        let is_wanted = |asked: &&Asked| {
            self.outcomes
                .get(&asked.id.to_string())
                .is_some_and(|own| outcomes.contains(own))
        };
        let wanted: Vec<&Asked> = self.asked.iter().filter(is_wanted).collect();
        wanted.choose(&mut self.rng).map(|&asked| asked.clone())
    }

    async fn ask(&mut self) -> Result<Asked> {
        let name = self.any_name();
        self.ask_at(name, &[]).await
    }

    /// At the address of `name`, and now and then in another name or for a record of the merchant's.
    pub async fn ask_at(&mut self, name: &'static str, proofs: &[RequestType]) -> Result<Asked> {
        let (merchant, has_record) = (self.rng.random_range(0..2), self.rng.random_bool(0.3));
        let asked_as = if self.rng.random_bool(0.15) {
            self.any_name()
        } else {
            name
        };
        let (app, caller) = (&self.market.app, self.merchants()[merchant]);
        let record = match has_record {
            true => Some(
                onboarding::create_identity(app, caller, person("Own", "Record"))
                    .await?
                    .identity_id,
            ),
            false => None,
        };
        let mut request = NewRequest {
            identity_id: record,
            ..new_request(asked_as, &email_of(name))
        };
        request
            .verification_requests
            .extend(proofs.iter().map(|&kind| RequestedType {
                kind,
                required: None,
            }));
        let made = requests::initiate_request(app, caller, request).await?;
        self.remember(made.request_id, merchant, name).await
    }

    pub async fn remember(
        &mut self,
        id: RequestId,
        merchant: usize,
        name: &'static str,
    ) -> Result<Asked> {
        let request = requests::view_request(&self.market.app, &self.market.staff, id).await?;
        let asked = Asked {
            id,
            report: request.result_id,
            token: request.verification_url.rsplit('/').next().unwrap().into(),
            merchant,
            customer: request.summary.user_id,
            name,
            record: request.identity_id,
        };
        self.asked.push(asked.clone());
        Ok(asked)
    }

    /// As after a right code, of which a contact gets only so many a day.
    pub async fn on_link(&self, asked: &Asked) -> Caller {
        let (app, token) = (&self.market.app, rand::random::<u128>().to_string());
        sqlx::query("insert into customer_sessions (digest, request_id, expires_at) values ($1, $2, '2999-01-01')")
            .bind(app.keyring.digest(SESSION, &token))
            .bind(asked.id.uuid())
            .execute(&app.db)
            .await
            .unwrap();
        Caller {
            customer_token: Some(token),
            ..Caller::default()
        }
    }

    async fn submit(&mut self) -> Result<()> {
        let asked = match self.any_request(&[Waiting, Retry]) {
            Some(asked) => asked,
            None => self.ask().await?,
        };
        self.send_id(&asked).await
    }

    pub async fn send_id(&self, asked: &Asked) -> Result<()> {
        static PICTURE: std::sync::LazyLock<Vec<u8>> = std::sync::LazyLock::new(picture);
        let (app, caller, token) = (&self.market.app, &self.on_link(asked).await, || {
            asked.token.clone()
        });
        match self.outcomes.get(&asked.id.to_string()) {
            Some(Retry) => customer::try_again(app, caller, token()).await?,
            _ => customer::answer_request(app, caller, token(), Answer::Consent).await?,
        }
        customer::choose_document(app, caller, token(), DocumentType::Passport).await?;
        for &side in DocumentType::Passport.sides() {
            customer::upload_picture(app, caller, token(), side, PICTURE.clone()).await?;
        }
        customer::submit_documents(app, caller, token()).await
    }

    /// Mostly the customer's own name, on a document that now and then is about to expire.
    async fn corrections(&mut self, id: ReportId) -> Corrections {
        let app = &self.market.app;
        let report = reports::view_report(app, &app.staff(Role::Auditor), id)
            .await
            .unwrap();
        let tomorrow = app.today().succ_opt().unwrap().to_string();
        if report.summary.status == records::ReportStatus::Cleared {
            return Corrections::default();
        }
        let own = self
            .asked
            .iter()
            .find(|asked| asked.report == id)
            .map(|asked| asked.name);
        let name = own
            .filter(|_| self.rng.random_bool(0.9))
            .unwrap_or_else(|| self.any_name());
        Corrections {
            expiration_date: self.rng.random_bool(0.15).then_some(tomorrow),
            ..typed(name)
        }
    }

    async fn move_through_review(&self, id: IdentityId, status: IdentityStatus) -> Result<()> {
        // Refused of someone who is in review already.
        let _ = self
            .market
            .app
            .set_status(id, IdentityStatus::InReview)
            .await;
        self.market.app.set_status(id, status).await
    }

    async fn import(&mut self) -> Result<()> {
        let (owner, name) = (
            *[0, 1, OPERATOR, OPERATOR].choose(&mut self.rng).unwrap(),
            self.any_name(),
        );
        if !self.listed[owner].remove(name) {
            self.listed[owner].insert(name);
        }
        let names = Vec::from_iter(self.listed[owner].iter().copied()).join("\n");
        let upload = Upload {
            files: vec![ListFile {
                name: "list.csv".into(),
                bytes: format!("name\nZebulon Quaxley\n{names}\n").into(),
            }],
            allow_shrink: true,
            ..Upload::default()
        };
        let admin = self.market.app.staff(Role::Admin);
        let caller = self.merchants().get(owner).copied().unwrap_or(&admin);
        lists::import_watchlists(&self.market.app, caller, upload)
            .await
            .map(drop)
    }

    async fn recover(&mut self) -> Result<()> {
        let (name, contact) = (
            self.any_name(),
            format!("new{}@example.com", self.rng.random::<u32>()),
        );
        let resolution = *["same_user", "different_user"]
            .choose(&mut self.rng)
            .unwrap();
        let case = Claim::begin(&self.market.app, &contact, Some(&email_of(name)))
            .await
            .case;
        let order = RecoveryDecision {
            identity_verification_id: case.identity_verification_id,
            resolution_type: resolution.into(),
            recovery_session_id: case.recovery_session_id,
            decision: Some(Corrections {
                id_number: Some(contact),
                ..typed(name)
            }),
        };
        recovery::resolve_recovery(&self.market.app, &self.market.staff, order)
            .await
            .map(drop)
    }
}
