//! Fetches one file of a list, whole or not at all, to a file without a name in the data directory.

use std::{path::Path, time::Duration};

use reqwest::{
    StatusCode,
    redirect::{Action, Attempt, Policy},
};
use tokio::io::AsyncWriteExt;
use url::Url;

use super::OpenListFile;
use crate::platform::providers::{Schedule, egress, file_name};
use crate::{Error, Result};

const MOST_REDIRECTS: usize = 5;
const LONGEST_SILENCE: Duration = Duration::from_mins(3);

pub(super) async fn download(
    url: &Url,
    schedule: &Schedule,
    folder: &Path,
) -> Result<OpenListFile> {
    let name = file_name(url).to_owned();
    match fetch(url, schedule, folder).await {
        Ok(file) => Ok(OpenListFile { name, file }),
        Err(cause) => Err(Error::invalid("files", format!("{name}: {cause}."))),
    }
}

async fn fetch(url: &Url, schedule: &Schedule, folder: &Path) -> Result<std::fs::File, String> {
    // OFAC and the UN both redirect to a storage service.
    let client = egress::client(schedule.time_limit)
        .read_timeout(LONGEST_SILENCE)
        .user_agent(&schedule.user_agent)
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
    let unwritable = |error| format!("It cannot be kept in the data directory: {error}");
    let mut file = tokio::fs::File::from_std(tempfile::tempfile_in(folder).map_err(unwritable)?);
    let mut size = 0;
    while let Some(chunk) = reply.chunk().await.map_err(broken)? {
        size += chunk.len();
        if size > schedule.largest_file {
            let megabytes = schedule.largest_file.div_ceil(1024 * 1024);
            return Err(format!("The file is larger than {megabytes} MB"));
        }
        file.write_all(&chunk).await.map_err(unwritable)?;
    }
    file.flush().await.map_err(unwritable)?;
    Ok(file.into_std().await)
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
