//! Whole pictures, from the file to the fields or the face. One binary, to link once.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod cards;
mod faces;
mod files;
mod photos;

use std::path::Path;
use std::sync::LazyLock;

use chrono::NaiveDate;
use countersign_vision::Models;

const TODAY: NaiveDate = NaiveDate::from_ymd_opt(2026, 12, 1).unwrap();

static MODELS: LazyLock<Models> = LazyLock::new(|| {
    let folder = std::env::var_os("TEST_MODELS")
        .expect("set TEST_MODELS to the model folder, or run scripts/test");
    Models::open(Path::new(&folder)).unwrap()
});
