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
/// major version that `created_by` it; a new one takes the newest.
pub(super) fn find(created_by: Option<u32>) -> io::Result<PathBuf> {
    let packaged = installed_versions()
        .filter(|(version, bin)| {
            created_by.is_none_or(|created_by| created_by == *version) && is_complete(bin)
        })
        .max()
        .map(|(_, bin)| bin);
    let on_path = || std::env::split_paths(&std::env::var_os("PATH")?).find(|bin| is_complete(bin));
    packaged.or_else(on_path).ok_or_else(|| {
        let package = created_by.map_or("postgresql".to_owned(), |version| format!("postgresql-{version}"));
        io::Error::other(format!(
            "the PostgreSQL server programs were not found; install the package {package}, or set DATABASE_URL"
        ))
    })
}

/// Each packaged major version, with the folder of its programs.
fn installed_versions() -> impl Iterator<Item = (u32, PathBuf)> {
    VERSIONED.into_iter().flat_map(|(parent, prefix)| {
        let entries = std::fs::read_dir(parent).into_iter().flatten().flatten();
        entries.filter_map(move |entry| {
            let name = entry.file_name();
            let version = name.to_str()?.strip_prefix(prefix)?.parse().ok()?;
            Some((version, entry.path().join("bin")))
        })
    })
}

fn is_complete(bin: &Path) -> bool {
    bin.join("initdb").is_file() && bin.join("postgres").is_file()
}

/// The packaged copies of a client program, the fittest for a server of that major version first.
pub fn client_programs(name: &str, server: u32) -> Vec<PathBuf> {
    let mut found: Vec<_> = installed_versions()
        .map(|(version, bin)| (version, bin.join(name)))
        .filter(|(_, program)| program.is_file())
        .collect();
    found.sort_by_key(|(version, _)| version_distance(*version, server));
    found.into_iter().map(|(_, program)| program).collect()
}

/// A newer client may write SQL that the server does not know. An older one may refuse the server outright.
fn version_distance(client: u32, server: u32) -> (bool, u32) {
    (client < server, client.abs_diff(server))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_servers_own_version_comes_first_then_the_nearest_newer() {
        let mut installed = [13, 14, 15, 16, 17];
        installed.sort_by_key(|&client| super::version_distance(client, 15));
        assert_eq!(installed, [15, 16, 17, 14, 13]);
    }
}
