//! Runs the models off the async threads, one picture at a time, so that a core is left for pages.

use std::{path::Path, sync::Arc};

use tokio::sync::Semaphore;

use crate::vision::Models;
use crate::{Error, Result, vision};

pub const NO_MODELS: &str = "The models are not installed on this server.";

#[derive(Clone)]
pub struct Engine {
    models: Option<Arc<Models>>,
    permit: Arc<Semaphore>,
    /// Whether a picture is analysed as it is uploaded, or later by a job.
    pub(crate) looks_at_once: bool,
}

impl Engine {
    pub(crate) fn open(folder: Option<&Path>) -> Result<Self> {
        let open = |folder: &Path| {
            Models::open(folder)
                .map_err(|error| Error::internal(format!("{}: {error}", folder.display())))
        };
        let models = folder.map(open).transpose()?.map(Arc::new);
        Ok(Self {
            looks_at_once: models.is_some(),
            models,
            permit: Arc::new(Semaphore::new(1)),
        })
    }

    pub fn has_models(&self) -> bool {
        self.models.is_some()
    }

    /// An engine that leaves all analysis to the jobs, so that the demo is ready before its pictures are read.
    pub(crate) fn deferring(&self) -> Self {
        Self {
            looks_at_once: false,
            ..self.clone()
        }
    }

    /// The error is a message for staff. It is logged here, and holds nothing from the picture.
    pub(crate) async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Models) -> vision::Result<T> + Send + 'static,
    ) -> Result<T, String> {
        let models = self.models.clone().ok_or(NO_MODELS)?;
        let permit = self.permit.clone().acquire_owned().await;
        let permit = permit.map_err(|error| error.to_string())?;
        let worked = tokio::task::spawn_blocking(move || {
            let _permit = permit;
            work(&models)
        });
        let outcome = match worked.await {
            Ok(outcome) => outcome.map_err(|error| error.to_string()),
            Err(_) => Err("The analysis of a picture broke off.".into()),
        };
        outcome.inspect_err(|cause| tracing::error!(%cause, "a picture was not analysed"))
    }
}
