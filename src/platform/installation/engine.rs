//! Runs the models off the async threads, one picture at a time, so that a core is left for pages.

use std::{path::Path, sync::Arc};

use tokio::sync::Semaphore;

use crate::vision::Models;
use crate::{Error, Result, vision};

#[derive(Clone)]
pub struct Engine {
    models: Option<Arc<Models>>,
    turn: Arc<Semaphore>,

    /// Whether a picture is looked at as it arrives, or left to the job.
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
            turn: Arc::new(Semaphore::new(1)),
        })
    }

    pub fn has_models(&self) -> bool {
        self.models.is_some()
    }

    /// For filling the demo, which should be ready before its pictures are read.
    pub(crate) fn deferring(&self) -> Self {
        Self {
            looks_at_once: false,
            ..self.clone()
        }
    }

    /// A failure is the cause, in words for staff. It is logged here and holds nothing of the picture.
    pub(crate) async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Models) -> vision::Result<T> + Send + 'static,
    ) -> Result<T, String> {
        let models = self.models.clone().ok_or(NO_MODELS)?;
        let turn = self
            .turn
            .clone()
            .acquire_owned()
            .await
            .map_err(|error| error.to_string())?;
        let worked = tokio::task::spawn_blocking(move || {
            let _turn = turn;
            work(&models)
        });
        let outcome = match worked.await {
            Ok(outcome) => outcome.map_err(|error| error.to_string()),
            Err(_) => Err("The analysis of a picture broke off.".into()),
        };
        outcome.inspect_err(|cause| tracing::error!(%cause, "a picture was not analysed"))
    }
}

pub const NO_MODELS: &str = "The models are not installed on this server.";
