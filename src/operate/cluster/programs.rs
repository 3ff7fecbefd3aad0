//! Finds the installed PostgreSQL programs.

use std::{
    io,
    path::{Path, PathBuf},
};

/// Where packagers keep one folder per major version, and how that folder's name begins.
const VERSIONED: [(&str, &str); 4] = [
    ("/usr/lib/postgresql", ""),
    ("/usr", "pgsql-"),
    ("/opt/homebrew/opt", "postgresql@"),
    ("/usr/local/opt", "postgresql@"),
];

/// The folder holding `initdb` and `postgres`. An existing cluster can only be read by the
/// major version that `made` it; a new one takes the newest.
pub(super) fn find(made: Option<u32>) -> io::Result<PathBuf> {
    let packaged = VERSIONED
        .iter()
        .flat_map(|(parent, prefix)| versions_in(parent, prefix))
        .filter(|(version, bin)| made.is_none_or(|made| made == *version) && is_complete(bin))
        .max()
        .map(|(_, bin)| bin);
    let on_path = || std::env::split_paths(&std::env::var_os("PATH")?).find(|bin| is_complete(bin));
    packaged.or_else(on_path).ok_or_else(|| {
        let package = made.map_or("postgresql".to_owned(), |version| format!("postgresql-{version}"));
        io::Error::other(format!(
            "the PostgreSQL server programs were not found; install the package {package}, or set DATABASE_URL"
        ))
    })
}

fn versions_in(parent: &str, prefix: &str) -> Vec<(u32, PathBuf)> {
    let entries = std::fs::read_dir(parent).into_iter().flatten().flatten();
    entries
        .filter_map(|entry| {
            let version = entry
                .file_name()
                .to_str()?
                .strip_prefix(prefix)?
                .parse()
                .ok()?;
            Some((version, entry.path().join("bin")))
        })
        .collect()
}

fn is_complete(bin: &Path) -> bool {
    bin.join("initdb").is_file() && bin.join("postgres").is_file()
}

/// The packaged copies of a client program, the fittest for a server of that major version first.
pub fn client_programs(name: &str, server: u32) -> Vec<PathBuf> {
    let mut found: Vec<_> = VERSIONED
        .iter()
        .flat_map(|(parent, prefix)| versions_in(parent, prefix))
        .map(|(version, bin)| (version, bin.join(name)))
        .filter(|(_, program)| program.is_file())
        .collect();
    found.sort_by_key(|(version, _)| misfit(*version, server));
    found.into_iter().map(|(_, program)| program).collect()
}

/// A newer client may write SQL that the server does not know. An older one may refuse the server outright.
fn misfit(client: u32, server: u32) -> (bool, u32) {
    (client < server, client.abs_diff(server))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_servers_own_version_comes_first_then_the_nearest_newer() {
        let mut installed = [13, 14, 15, 16, 17];
        installed.sort_by_key(|&client| super::misfit(client, 15));
        assert_eq!(installed, [15, 16, 17, 14, 13]);
    }
}
