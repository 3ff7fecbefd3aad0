//! The contents of `demo.json`.

use std::{
    fs,
    io::{self, ErrorKind},
    path::Path,
};

use serde::{Deserialize, Serialize};

use crate::kernel::ids::TenantId;
use crate::platform::disk;
use crate::{Error, Result, Role};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Credentials {
    pub url: String,
    pub operator: TenantAccess,
    pub merchants: Vec<TenantAccess>,
    /// One for each role. Those of merchant roles belong to the first merchant.
    pub logins: Vec<Login>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct TenantAccess {
    pub tenant_id: TenantId,
    pub api_key: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Login {
    pub role: Role,
    pub email: String,
    pub password: String,
}

impl Credentials {
    pub(super) fn read(path: &Path) -> Result<Option<Self>> {
        match fs::read(path).and_then(|bytes| Ok(serde_json::from_slice(&bytes)?)) {
            Ok(credentials) => Ok(Some(credentials)),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            Err(error) => Err(Error::internal(format!(
                "cannot read {}: {error}",
                path.display()
            ))),
        }
    }

    /// Renamed into place, so that whoever waits for the file never reads half of it.
    pub(super) fn write(&self, path: &Path) -> Result<()> {
        let draft = path.with_extension("draft");
        let write = || -> io::Result<()> {
            let file = disk::create_private(&draft)?;
            serde_json::to_writer_pretty(&file, self)?;
            file.sync_all()?;
            fs::rename(&draft, path)
        };
        write()
            .map_err(|error| Error::internal(format!("cannot write {}: {error}", path.display())))
    }
}
