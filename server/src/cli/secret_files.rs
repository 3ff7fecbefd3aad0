//! Lets every secret come from a file, as containers are given them: `COUNTERSIGN_SMTP_URL_FILE` names a file that
//! holds what `COUNTERSIGN_SMTP_URL` would. A secret is a setting whose value `--help` hides.

use std::{collections::HashMap, ffi::OsString, fs, path::Path};

use anyhow::{Context, Result, bail};
use clap::{Arg, Command};

/// The variable that names this setting's file, if it is a secret.
pub fn variable(argument: &Arg) -> Option<String> {
    let name = argument.get_env()?.to_str()?;
    argument
        .is_hide_env_values_set()
        .then(|| format!("{name}_FILE"))
}

/// Makes each file's content the default of its setting. It stays out of the environment, which children inherit.
/// `read` gives a variable's value.
pub fn apply(command: Command, read: &impl Fn(&str) -> Option<OsString>) -> Result<Command> {
    let is_set = |name: &str| read(name).filter(|value| !value.is_empty());
    let mut secrets = HashMap::new();
    for name in command.get_arguments().filter_map(variable) {
        let Some(file) = is_set(&name) else { continue };
        let plain = name.trim_end_matches("_FILE");
        if is_set(plain).is_some() {
            bail!("both {plain} and {name} are set; remove one of them");
        }
        let shown = Path::new(&file).display();
        let content = fs::read_to_string(&file)
            .with_context(|| format!("{name}: cannot read {shown} as text"))?;
        // An editor may add a byte-order mark, and nearly always ends the line.
        let secret = content
            .trim_start_matches('\u{feff}')
            .trim_end_matches(['\r', '\n']);
        if secret.trim().is_empty() {
            bail!("{name}: {shown} is empty");
        }
        secrets.insert(name, &*secret.to_owned().leak());
    }
    let mut command = command.mut_args(|argument| {
        match variable(&argument).and_then(|name| secrets.get(&name)) {
            Some(&secret) => argument
                .env(None)
                .default_value(secret)
                .hide_default_value(true),
            None => argument,
        }
    });
    for inner in command.get_subcommands_mut() {
        *inner = apply(std::mem::take(inner), read)?;
    }
    Ok(command)
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::super::CommandLine;
    use super::*;

    /// The master key that `keys rotate` gets, or the refusal.
    fn key_from(content: &str, plain: &str) -> String {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, content).unwrap();
        let read = |name: &str| match name {
            "COUNTERSIGN_MASTER_KEY_FILE" => Some(file.path().into()),
            "COUNTERSIGN_MASTER_KEY" => Some(plain.into()),
            _ => None,
        };
        let command = match apply(CommandLine::command(), &read) {
            Ok(command) => command,
            Err(refusal) => return refusal.to_string(),
        };
        let help = command
            .clone()
            .try_get_matches_from(["countersign", "serve", "--help"]);
        assert!(!help.unwrap_err().to_string().contains("sesame"));
        let line = command.get_matches_from(["countersign", "keys", "rotate"]);
        let rotate = line.subcommand().unwrap().1.subcommand().unwrap().1;
        rotate.get_one::<String>("master_key").unwrap().clone()
    }

    #[test]
    fn a_secret_comes_from_its_file_unless_that_is_empty_or_has_a_rival() {
        assert_eq!(key_from("\u{feff}sesame \r\n", ""), "sesame ");
        assert!(key_from("\n", "").ends_with("is empty"));
        assert!(key_from("sesame", "other").starts_with("both COUNTERSIGN_MASTER_KEY and"));
    }
}
