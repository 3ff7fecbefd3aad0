//! The stylesheet, the islands and `public/`. A release build carries them inside the binary; a
//! debug build reads them from disk.

use std::{
    hash::{DefaultHasher, Hash, Hasher},
    sync::LazyLock,
};

use axum::http::{HeaderValue, Method, StatusCode, header, request::Parts};
use axum::response::{IntoResponse, Response};
use rust_embed::{Embed, EmbeddedFile};

use crate::headers::IS_WATCHED;

#[derive(Embed)]
#[folder = "$CARGO_MANIFEST_DIR/../target/site"]
#[allow_missing = true]
struct Site;

/// The files that need no build step. They replace `Site` under `cargo install`, which builds none.
#[derive(Embed)]
#[folder = "$CARGO_MANIFEST_DIR/../public"]
struct Public;

const STYLE_SHEET: &str = "pkg/countersign.css";

fn file(name: &str) -> Option<EmbeddedFile> {
    Site::get(name).or_else(|| {
        Public::get(if name == STYLE_SHEET {
            "compiled.css"
        } else {
            name
        })
    })
}

pub fn has_islands() -> bool {
    Site::get("pkg/countersign.wasm").is_some()
}

/// The prefix under which pages ask for assets. It holds a hash of them all, so what is served
/// there never changes. It is empty under `cargo leptos watch`, which changes them as it goes.
pub static ROOT: LazyLock<String> = LazyLock::new(|| {
    if *IS_WATCHED {
        return String::new();
    }
    let mut hashes: Vec<_> = Site::iter()
        .chain(Public::iter())
        .filter_map(|name| Some(file(&name)?.metadata.sha256_hash()))
        .collect();
    hashes.sort_unstable();
    let mut hasher = DefaultHasher::new();
    hashes.hash(&mut hasher);
    format!("{HASHED}{:016x}", hasher.finish())
});

const HASHED: &str = "/assets/";

/// Encodings, best first, with the suffix of a file compressed that way.
const ENCODINGS: [(&str, &str); 2] = [("br", "br"), ("gzip", "gz")];

/// The asset that the request names, if there is one.
pub fn find(request: &Parts) -> Option<Response> {
    if !matches!(request.method, Method::GET | Method::HEAD) {
        return None;
    }
    let path = request.uri.path();
    // A page from before an upgrade gets the current file, which must not be cached under the old
    // hash.
    let (path, is_lasting) = match path
        .strip_prefix(HASHED)
        .and_then(|rest| rest.split_once('/'))
    {
        Some((hash, name)) => (name, ROOT.strip_prefix(HASHED) == Some(hash)),
        None => (path, false),
    };
    let name = match path.trim_start_matches('/') {
        // Leptos asks for this name unless cargo-leptos compiled the server.
        "pkg/countersign_bg.wasm" => "pkg/countersign.wasm",
        name if name.contains("..") => return None,
        name => name,
    };
    let file = file(name)?;
    let header = |name| {
        request
            .headers
            .get(name)
            .and_then(|value| value.to_str().ok())
            .unwrap_or("")
    };

    // Weak, because one tag covers every encoding of the file.
    let digest = file.metadata.sha256_hash();
    let tag = format!("W/\"{:x}\"", u64::from_be_bytes(*digest.first_chunk()?));
    let is_cached = header(header::IF_NONE_MATCH)
        .split(',')
        .any(|known| known.trim() == tag);
    let headers = [
        (header::ETAG, tag),
        (header::CONTENT_TYPE, file.metadata.mimetype().to_owned()),
        (
            header::CACHE_CONTROL,
            if is_lasting {
                "public, max-age=31536000, immutable"
            } else {
                "no-cache"
            }
            .to_owned(),
        ),
        (header::VARY, "accept-encoding".to_owned()),
    ];
    if is_cached {
        return Some((StatusCode::NOT_MODIFIED, headers).into_response());
    }
    Some(match compressed(name, header(header::ACCEPT_ENCODING)) {
        Some((encoding, smaller)) => {
            let encoding = [(header::CONTENT_ENCODING, HeaderValue::from_static(encoding))];
            (headers, encoding, smaller.data).into_response()
        }
        None => (headers, file.data).into_response(),
    })
}

fn compressed(name: &str, accepted: &str) -> Option<(&'static str, EmbeddedFile)> {
    ENCODINGS
        .into_iter()
        .filter(|(encoding, _)| accepts(accepted, encoding))
        .find_map(|(encoding, suffix)| Some((encoding, Site::get(&format!("{name}.{suffix}"))?)))
}

fn accepts(accepted: &str, encoding: &str) -> bool {
    accepted.split(',').any(|offer| {
        let (name, weight) = offer.split_once(';').unwrap_or((offer, ""));
        let weight = weight
            .trim()
            .trim_start_matches("q=")
            .parse()
            .unwrap_or(1.0_f32);
        name.trim() == encoding && weight > 0.0
    })
}

#[cfg(test)]
mod tests {
    use super::accepts;

    #[test]
    fn an_encoding_is_used_only_when_offered() {
        assert!(accepts("gzip, br;q=0.5", "br"));
        assert!(!accepts("gzip, br;q=0", "br"));
        assert!(!accepts("gzip", "br"));
    }
}
