//! The results of the writes that a page made for one posted form.
//!
//! When that form arrives again, the page runs again with the same journal: each write gives its first result and
//! changes nothing, while each read is made afresh. So a reload shows the same refusal on an up-to-date page.

use std::sync::{Arc, Mutex, PoisonError};

use countersign::Error;
use leptos::prelude::use_context;
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use super::{Call, Failure};

/// One call of a writing server function.
#[derive(Clone, Serialize, Deserialize)]
pub struct Write {
    function: String,
    /// The reply as JSON.
    result: Result<String, Error>,
}

#[derive(Clone, Default)]
pub struct Journal {
    writes: Arc<Mutex<Vec<Write>>>,
    is_replay: bool,
}

impl Journal {
    pub fn replaying(writes: Vec<Write>) -> Self {
        Self {
            writes: Arc::new(Mutex::new(writes)),
            is_replay: true,
        }
    }

    /// Oldest first.
    pub fn writes(&self) -> Vec<Write> {
        self.with(|writes| writes.clone())
    }

    fn with<T>(&self, change: impl FnOnce(&mut Vec<Write>) -> T) -> T {
        change(&mut self.writes.lock().unwrap_or_else(PoisonError::into_inner))
    }

    fn replay(&self, function: &str) -> Result<String, Error> {
        let first = self.with(|writes| {
            let place = writes.iter().position(|write| write.function == function);
            place.map(|place| writes.remove(place))
        });
        let sent_before = "This form was sent before. Open the page again to see what it did.";
        first.map_or_else(|| Err(Error::conflict(sent_before)), |write| write.result)
    }

    /// A refusal that a sign-in or a wait can cure is left out, so that the same form may be sent again.
    fn record(&self, function: &str, result: Result<String, Error>) {
        let is_passing = |error: &Error| matches!(error.status(), 401 | 403 | 429 | 500..);
        if !result.as_ref().is_err_and(is_passing) {
            let function = function.to_owned();
            self.with(|writes| writes.push(Write { function, result }));
        }
    }
}

/// How a server function that is declared `read` is called.
pub fn read<T>(_function: &'static str, call: Call<T>) -> Call<T> {
    call
}

/// How a server function that is declared `write` is called.
pub fn write<T>(function: &'static str, call: Call<T>) -> Call<T>
where
    T: Serialize + DeserializeOwned + Send + 'static,
{
    Box::pin(async move {
        let Some(journal) = use_context::<Journal>() else {
            return call.await;
        };
        if journal.is_replay {
            // serde's own message may quote the value, so it stays out of the log.
            let unreadable =
                |_| Error::internal(format!("the reply of {function} does not decode"));
            return Ok(
                serde_json::from_slice(journal.replay(function)?.as_bytes()).map_err(unreadable)?
            );
        }
        let result = call.await;
        let stored = match &result {
            Ok(reply) => Ok(serde_json::to_string(reply).map_err(Error::internal)?),
            Err(Failure(error)) => Err(error.clone()),
        };
        journal.record(function, stored);
        result
    })
}
