//! Where pages find the style sheet, the scripts and the islands.

use std::sync::OnceLock;

static ROOT: OnceLock<String> = OnceLock::new();
static LACKS_ISLANDS: OnceLock<()> = OnceLock::new();

/// For a binary that was built without the WebAssembly, whose pages must then not ask for it.
pub fn do_without_islands() {
    LACKS_ISLANDS.get_or_init(|| ());
}

pub(super) fn has_islands() -> bool {
    LACKS_ISLANDS.get().is_none()
}

/// Sets the URL prefix of assets. It changes with their content, so browsers can cache them
/// forever.
pub fn set_asset_root(root: String) {
    // A second router in one process, as in tests, has the same assets.
    let _ = ROOT.set(root);
}

/// `path` starts with a slash, or is empty for the prefix alone.
pub fn asset(path: &str) -> String {
    format!("{}{path}", ROOT.get().map_or("", String::as_str))
}
