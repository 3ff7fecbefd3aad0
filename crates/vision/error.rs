//! Why an analysis did not happen.

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Clone, Debug, thiserror::Error)]
pub enum Error {
    /// Names the file that the model folder lacks.
    #[error("The model folder has no {0}. Fill it with `countersign setup --models FOLDER`.")]
    Missing(&'static str),
    #[error("The model runtime failed: {0}")]
    Runtime(String),
}

impl Error {
    pub(crate) fn runtime(cause: impl ToString) -> Self {
        Self::Runtime(cause.to_string())
    }
}
