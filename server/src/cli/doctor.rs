//! `countersign doctor`.

use anyhow::{Result, bail};
use countersign::operate::doctor::{Grade, examine};

use super::options::Options;

pub async fn doctor(mut options: Options) -> Result<()> {
    if options.demo {
        options.storage.default_to_demo();
    }
    let storage = &options.storage;
    storage.require_installation()?;
    let settings = options.settings(
        storage.data_dir(options.demo).into(),
        options
            .listen
            .parse()
            .unwrap_or(([127, 0, 0, 1], 8080).into()),
    )?;
    let findings = match storage
        .with_database(async |_, database| Ok(examine(&settings, Ok(database)).await))
        .await
    {
        Ok(findings) => findings,
        Err(error) => examine(&settings, Err(format!("{error:#}"))).await,
    };
    for finding in &findings {
        let mark = match finding.grade {
            Grade::Good => "ok",
            Grade::Warning => "warning",
            Grade::Failure => "FAILED",
        };
        println!("{mark:<8} {finding}");
    }
    match findings
        .iter()
        .filter(|finding| finding.grade == Grade::Failure)
        .count()
    {
        0 => Ok(()),
        count => bail!("{count} of the checks failed"),
    }
}
