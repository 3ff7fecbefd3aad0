//! The daily jobs that only call an operation.

use serde::{Deserialize, Serialize};

use crate::people::{imports, screening};
use crate::platform::jobs::Job;
use crate::platform::{forms, idempotency};
use crate::verification::requests;
use crate::{Platform, Result};

#[derive(Serialize, Deserialize)]
pub struct SweepIdempotencyKeys {}

impl Job for SweepIdempotencyKeys {
    const NAME: &'static str = "sweep_idempotency_keys";

    async fn run(self, platform: &Platform) -> Result<()> {
        idempotency::sweep(platform).await?;
        forms::sweep(platform).await
    }
}

#[derive(Serialize, Deserialize)]
pub struct RefreshScreenings {}

impl Job for RefreshScreenings {
    const NAME: &'static str = "refresh_screenings";

    async fn run(self, platform: &Platform) -> Result<()> {
        screening::start_periodic_refresh(platform).await
    }
}

#[derive(Serialize, Deserialize)]
pub struct SweepBatches {}

impl Job for SweepBatches {
    const NAME: &'static str = "sweep_batches";

    async fn run(self, platform: &Platform) -> Result<()> {
        requests::sweep_batches(platform).await?;
        imports::sweep_imports(platform).await
    }
}
