//! Random sequences of everything that can make or end a verification, over two merchants and a few
//! people. `model/steps.rs` and `model/proof_steps.rs` have the steps, and `model/rules.rs` what must hold after each.
//!
//! `MODEL_SEEDS=100..200` runs other seeds than the usual ones.

mod proof_steps;
mod rules;
mod steps;

use std::collections::{BTreeMap, BTreeSet};

use countersign::Caller;
use countersign::kernel::ids::{IdentityId, ReportId, RequestId};
use countersign::verification::records::RequestOutcome;
use rand::{SeedableRng, rngs::StdRng};

use crate::market::Market;

const PEOPLE: [&str; 4] = ["Ann Lee", "Bo Ferris", "Cy Quarrie", "Di Holloway"];
const STEPS: usize = 80;

/// A request, and what the test knows of it without asking.
#[derive(Clone)]
struct Asked {
    id: RequestId,
    report: ReportId,
    token: String,
    merchant: usize,
    customer: IdentityId,
    name: &'static str,
    /// The merchant's own record of the person.
    record: Option<IdentityId>,
}

struct Run {
    market: Market,
    rng: StdRng,
    asked: Vec<Asked>,
    /// The request of a company, with that of one of its owners.
    owners: Vec<(RequestId, RequestId)>,
    /// The names on the lists of the two merchants, and of the operator.
    listed: [BTreeSet<&'static str>; 3],
    /// After the step before.
    outcomes: BTreeMap<String, RequestOutcome>,
    /// The steps that were not refused.
    done: Vec<&'static str>,
}

const OPERATOR: usize = 2;

impl Run {
    fn merchants(&self) -> [&Caller; 2] {
        [&self.market.bank, &self.market.shop]
    }
}

async fn run(seed: u64) -> Run {
    let mut run = Run {
        market: Market::open().await,
        rng: StdRng::seed_from_u64(seed),
        asked: Vec::new(),
        owners: Vec::new(),
        listed: Default::default(),
        outcomes: BTreeMap::new(),
        done: Vec::new(),
    };
    for _ in 0..STEPS {
        let step = Box::pin(run.step()).await;
        println!("seed {seed}: {step:?}");
        run.done.extend(step);
        Box::pin(run.hold_to_the_rules()).await;
    }
    run.hold_every_retraction_delivered().await;
    crate::lists::assert_kept(&run.market.app).await;
    run
}

#[tokio::test]
async fn verified_stays_true_through_any_sequence_of_events() {
    let seeds = std::env::var("MODEL_SEEDS").unwrap_or_else(|_| "0..6".into());
    let (first, end) = seeds.split_once("..").unwrap();
    let (mut done, mut ended_as) = (BTreeSet::new(), BTreeSet::new());
    let mut has_company_fallen = false;
    for seed in first.parse().unwrap()..end.parse().unwrap() {
        let run = Box::pin(run(seed)).await;
        let has_fallen =
            |id: &RequestId| run.outcomes.get(&id.to_string()) == Some(&RequestOutcome::Retracted);
        has_company_fallen |= run
            .owners
            .iter()
            .any(|(company, owner)| has_fallen(company) && has_fallen(owner));
        done.extend(run.done);
        ended_as.extend(run.outcomes.into_values());
    }
    let never_done: Vec<_> = steps::WEIGHTS
        .iter()
        .filter(|(step, _)| !done.contains(step))
        .collect();
    assert!(never_done.is_empty(), "{never_done:?}");
    assert!(has_company_fallen, "no owner took a company along");
    assert!(ended_as.is_superset(&[RequestOutcome::Verified, RequestOutcome::Retracted].into()));
}
