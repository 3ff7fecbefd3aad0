//! Notices a misspelt variable, which would otherwise leave its setting at the default unnoticed.

use std::collections::BTreeSet;

use anyhow::{Result, bail};
use clap::Command;

const PREFIX: &str = "COUNTERSIGN_";

/// The variables of this command and of all below it.
pub fn variables(command: &Command) -> BTreeSet<String> {
    let own = command
        .get_arguments()
        .filter_map(|argument| Some(argument.get_env()?.to_str()?.to_owned()));
    own.chain(command.get_subcommands().flat_map(variables))
        .collect()
}

fn file_variables(command: &Command) -> Vec<String> {
    let own = command
        .get_arguments()
        .filter_map(super::secret_files::variable);
    own.chain(command.get_subcommands().flat_map(file_variables))
        .collect()
}

/// One that is close to a real name stops the command. Any other gets a warning only: Kubernetes,
/// for one, sets variables that are named after a service.
pub fn check(command: &Command, set: impl Iterator<Item = String>) -> Result<()> {
    let mut known = variables(command);
    known.extend(file_variables(command));
    for name in set.filter(|name| name.starts_with(PREFIX) && !known.contains(name)) {
        let distance = |known: &&String| strsim::damerau_levenshtein(&name.to_uppercase(), known);
        match known
            .iter()
            .min_by_key(distance)
            .filter(|meant| distance(meant) <= ((meant.len() - PREFIX.len()) / 3).clamp(1, 3))
        {
            Some(meant) => bail!("{name} is no setting. Did you mean {meant}?"),
            None => tracing::warn!("{name} is no setting, and is ignored"),
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::super::CommandLine;

    #[test]
    fn only_a_near_miss_stops_the_command() {
        let check = |name: &str| {
            super::check(&CommandLine::command(), [name.to_owned()].into_iter())
                .map_err(|error| error.to_string())
        };
        assert_eq!(
            check("COUNTERSIGN_MASTERKEY"),
            Err("COUNTERSIGN_MASTERKEY is no setting. Did you mean COUNTERSIGN_MASTER_KEY?".into())
        );
        assert!(check("COUNTERSIGN_SMPT_URL").is_err() && check("COUNTERSIGN_LISTN").is_err());
        for name in [
            "COUNTERSIGN_LISTEN",
            "COUNTERSIGN_SMTP_URL_FILE",
            "COUNTERSIGN_SERVICE_HOST",
            "COUNTERSIGN_PORT",
            "PATH",
        ] {
            assert_eq!(check(name), Ok(()));
        }
    }

    #[test]
    fn the_table_of_settings_has_every_variable() {
        let table = include_str!("../../../docs/reference/settings.md");
        let missing = super::variables(&CommandLine::command())
            .into_iter()
            .filter(|name| !table.contains(&format!("`{name}`")));
        assert_eq!(missing.collect::<Vec<_>>(), [""; 0]);
    }
}
