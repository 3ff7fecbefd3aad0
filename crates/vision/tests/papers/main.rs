//! Bills and letters, from the file to the checks. One binary, to link once.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod accuracy;
mod files;
mod layout;
mod print;

use std::path::Path;
use std::sync::LazyLock;

use countersign_vision::Models;

static MODELS: LazyLock<Models> = LazyLock::new(|| {
    let folder = std::env::var_os("TEST_MODELS")
        .expect("set TEST_MODELS to the model folder, or run scripts/test");
    Models::open(Path::new(&folder)).unwrap()
});
