//! Fetches one file of a list, whole or not at all.

use reqwest::{
    StatusCode,
    redirect::{Action, Attempt, Policy},
};
use url::Url;

use super::ListFile;
use crate::platform::providers::{Schedule, egress, file_name};
use crate::{Error, Result};

const MOST_REDIRECTS: usize = 5;

pub(super) async fn download(url: &Url, schedule: &Schedule) -> Result<ListFile> {
    let name = file_name(url).to_owned();
    match fetch(url, schedule).await {
        Ok(bytes) => Ok(ListFile { name, bytes }),
        Err(cause) => Err(Error::invalid("files", format!("{name}: {cause}."))),
    }
}

async fn fetch(url: &Url, schedule: &Schedule) -> Result<Vec<u8>, String> {
    // OFAC and the UN both redirect to a storage service.
    let client = egress::client(schedule.time_limit)
        .redirect(Policy::custom(follow))
        .referer(false);
    let reply = async { client.build()?.get(url.clone()).send().await };
    let mut reply = reply.await.map_err(|error| {
        if error.is_redirect() {
            "The server redirects too often, or away from HTTPS"
        } else {
            egress::cause_of(&error)
        }
    })?;
    if reply.status() != StatusCode::OK {
        return Err(format!("The server answered {}", reply.status()));
    }
    let broken = |error: reqwest::Error| {
        if error.is_timeout() {
            "The download did not finish in time"
        } else {
            "The download was cut short"
        }
    };
    let mut bytes = Vec::new();
    while let Some(chunk) = reply.chunk().await.map_err(broken)? {
        if bytes.len() + chunk.len() > schedule.largest_file {
            let megabytes = schedule.largest_file.div_ceil(1024 * 1024);
            return Err(format!("The file is larger than {megabytes} MB"));
        }
        bytes.extend_from_slice(&chunk);
    }
    Ok(bytes)
}

fn follow(attempt: Attempt) -> Action {
    let was_secure = attempt.previous().iter().any(|url| url.scheme() == "https");
    let is_downgrade = was_secure && attempt.url().scheme() != "https";
    if is_downgrade || attempt.previous().len() > MOST_REDIRECTS {
        attempt.error("refused")
    } else {
        attempt.follow()
    }
}
