//! Reads posted forms, with limits that hold while the body is still arriving.

pub(crate) mod memory_budget;
mod sender;

pub use sender::Sender;

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use axum::body::{Body, Bytes, to_bytes};
use axum::extract::multipart::{Field, MultipartError};
use axum::extract::{DefaultBodyLimit, FromRequest, Multipart, Request};
use axum::http::{StatusCode, header};
use countersign::people::screening::lists::ListFile;
use countersign::platform::media::picture::MAX_BYTES;
use countersign::say;
use countersign::{Caller, Error, Result};
use countersign_app::page::Fields;
use futures_util::{StreamExt, stream};

use self::memory_budget::Reservation;
use crate::middleware::overload::overloaded;

/// A front, a back and a selfie.
const MAX_FILES: usize = 3;
/// The one field that may repeat, and whose files keep their names.
const BATCH: &str = "files";
const MAX_BATCH: usize = 8;
const MAX_PARTS: usize = 64;
const MAX_TEXT_BYTES: usize = 64 * 1024;
/// A browser shows no answer until it has sent its whole body, so an oversized file is read and
/// thrown away. Past this size the connection is given up instead.
const MAX_BODY_BYTES: usize = 8 * MAX_BYTES;
/// Several times what the server takes off a connection at once.
const MAX_BACKLOG_BYTES: usize = 2 * 1024 * 1024;

/// A posted form.
pub struct Upload {
    pub fields: Fields,
    /// Files by field name, empty ones left out. When one is refused, the text fields survive.
    pub files: Result<HashMap<String, Vec<u8>>>,
    /// The files of the field `files`. It is incomplete if [`Self::files`] is an error.
    pub batch: Vec<ListFile>,
}

/// Reads a form in either of the encodings that a browser sends. `sender` is awaited only for one that can have files.
pub async fn read_form(
    request: Request,
    sender: impl Future<Output = Result<Sender>>,
) -> Result<Upload> {
    let content_type = request.headers().get(header::CONTENT_TYPE);
    if content_type.is_some_and(|value| value.as_bytes().starts_with(b"multipart/")) {
        return match sender.await {
            // No page could give the text back, so nothing is read.
            Err(error) if error.status() == 404 || error.status() >= 500 => Err(error),
            sender => read_from(sender, request).await,
        };
    }
    let body = to_bytes(request.into_body(), MAX_TEXT_BYTES)
        .await
        .map_err(|_| too_much_text())?;
    let fields = Fields::parse(&String::from_utf8_lossy(&body));
    Ok(Upload {
        fields,
        files: Ok(HashMap::new()),
        batch: Vec::new(),
    })
}

/// Reads a member's `multipart/form-data` body.
pub async fn read(request: Request) -> Result<Upload> {
    let caller = request.extensions().get::<Caller>();
    let sender = Sender::of_member(caller.ok_or(Error::Unauthenticated)?)?;
    read_from(Ok(sender), request).await
}

/// If `sender` is a refusal, the files are thrown away as they arrive, and it takes their place.
async fn read_from(sender: Result<Sender>, request: Request) -> Result<Upload> {
    let mut received = Received {
        refusal: sender.as_ref().err().cloned(),
        reservation: Reservation::current(sender.unwrap_or(Sender::Strangers)),
        ..Received::default()
    };
    let mut request = request.map(|body| received.watch(body));
    DefaultBodyLimit::max(MAX_BODY_BYTES).apply(&mut request);
    let multipart = Multipart::from_request(request, &())
        .await
        .map_err(|_| Error::invalid("body", "The body must be multipart/form-data."))?;
    let outcome = received.read_all(multipart).await;
    if received.reservation.ran_out() {
        return Err(overloaded());
    }
    let files = match received.refusal {
        Some(refusal) => Err(refusal),
        None => Ok(outcome.map(|()| received.files)?),
    };
    Ok(Upload {
        fields: received.texts.into_iter().collect(),
        files,
        batch: received.batch,
    })
}

/// How much has arrived since the parser last gave anything back.
///
/// Until it finds a boundary or the end of a part's headers, the parser keeps all that arrives, and
/// searches all of it again for each new chunk.
#[derive(Clone, Default)]
struct Backlog(Arc<AtomicUsize>);

impl Backlog {
    fn admit(&self, chunk: Bytes) -> Result<Bytes, axum::Error> {
        // A tiny chunk costs a whole search too.
        if self.0.fetch_add(chunk.len().max(1024), Relaxed) > MAX_BACKLOG_BYTES {
            return Err(axum::Error::new("no part of the form begins"));
        }
        Ok(chunk)
    }

    fn clear(&self) {
        self.0.store(0, Relaxed);
    }
}

#[derive(Default)]
struct Received {
    backlog: Backlog,
    reservation: Arc<Reservation>,
    texts: Vec<(String, String)>,
    files: HashMap<String, Vec<u8>>,
    batch: Vec<ListFile>,
    refusal: Option<Error>,
}

impl Received {
    /// Counts each chunk before the parser gets it.
    fn watch(&self, body: Body) -> Body {
        let (backlog, reservation) = (self.backlog.clone(), self.reservation.clone());
        // The parser takes all that is ready before it looks at any, so it is given one chunk at a time, and then the end.
        let chunks = stream::unfold(body.into_data_stream(), async |mut chunks| {
            tokio::task::yield_now().await;
            Some((chunks.next().await?, chunks))
        });
        Body::from_stream(chunks.map(move |chunk| {
            let chunk = backlog.admit(chunk?)?;
            reservation.take(chunk.len()).map(|()| chunk)
        }))
    }

    async fn read_all(&mut self, mut multipart: Multipart) -> Result<()> {
        for _ in 0..=MAX_PARTS {
            let Some(part) = multipart.next_field().await.map_err(unreadable)? else {
                return Ok(());
            };
            self.backlog.clear();
            let name = part.name().unwrap_or_default().to_owned();
            if let Some(file_name) = part.file_name().filter(|_| name == BATCH) {
                self.read_into_batch(file_name.to_owned(), part).await?;
            } else if part.file_name().is_some() {
                self.read_file(name, part).await?;
            } else {
                let text = self
                    .read_up_to(part, MAX_TEXT_BYTES)
                    .await?
                    .ok_or_else(too_much_text)?;
                self.texts
                    .push((name, String::from_utf8_lossy(&text).into_owned()));
            }
        }
        Err(Error::invalid(
            "body",
            format!("A form may have at most {MAX_PARTS} fields."),
        ))
    }

    async fn read_into_batch(&mut self, name: String, part: Field<'_>) -> Result<()> {
        if self.refusal.is_some() {
            return self.discard(part).await;
        }
        match self.read_up_to(part, MAX_BYTES).await? {
            Some(bytes) if bytes.is_empty() && name.is_empty() => {}
            Some(bytes) if self.batch.len() == MAX_BATCH => {
                self.reservation.give_back(bytes.len());
                let message = format!("Send at most {MAX_BATCH} files.");
                self.refusal = Some(Error::invalid(BATCH, message));
            }
            Some(bytes) => self.batch.push(ListFile { name, bytes }),
            None => {
                let message = format!("{name} is larger than {} MB.", MAX_BYTES / (1024 * 1024));
                self.refusal = Some(Error::TooLarge(message));
            }
        }
        Ok(())
    }

    async fn read_file(&mut self, name: String, part: Field<'_>) -> Result<()> {
        if self.refusal.is_some() {
            return self.discard(part).await;
        }
        match self.read_up_to(part, MAX_BYTES).await? {
            // A browser sends a file input that was left blank as an empty file.
            Some(bytes) if bytes.is_empty() => {}
            Some(_) if self.files.len() == MAX_FILES => {
                return Err(Error::invalid(
                    name,
                    format!("Send at most {MAX_FILES} files."),
                ));
            }
            Some(bytes) => {
                let replaced = self.files.insert(name, bytes).unwrap_or_default();
                self.reservation.give_back(replaced.len());
            }
            None => self.refusal = Some(too_large(&name)),
        }
        Ok(())
    }

    /// The content of `part`, or `None` if that passes `limit`.
    async fn read_up_to(&self, mut part: Field<'_>, limit: usize) -> Result<Option<Vec<u8>>> {
        let mut bytes = Vec::new();
        while let Some(chunk) = part.chunk().await.map_err(unreadable)? {
            self.backlog.clear();
            if bytes.len() + chunk.len() > limit {
                self.reservation.give_back(bytes.len() + chunk.len());
                drop((bytes, chunk));
                return self.discard(part).await.map(|()| None);
            }
            bytes.extend_from_slice(&chunk);
        }
        Ok(Some(bytes))
    }

    async fn discard(&self, mut part: Field<'_>) -> Result<()> {
        while let Some(chunk) = part.chunk().await.map_err(unreadable)? {
            self.backlog.clear();
            self.reservation.give_back(chunk.len());
        }
        Ok(())
    }
}

fn too_large(name: &str) -> Error {
    let megabytes = MAX_BYTES / (1024 * 1024);
    Error::TooLarge(match name {
        "file" => format!("The file is larger than {megabytes} MB. Send a smaller one."),
        _ => say!("upload-too-large", field = name, megabytes = megabytes),
    })
}

fn too_much_text() -> Error {
    Error::TooLarge(format!(
        "The form holds more than {} kB of text.",
        MAX_TEXT_BYTES / 1024
    ))
}

fn unreadable(error: MultipartError) -> Error {
    match error.status() {
        StatusCode::PAYLOAD_TOO_LARGE => too_large("file"),
        _ => Error::invalid("body", say!("upload-cut-short")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Of a new merchant.
    pub(super) fn customer(link: &str) -> Sender {
        let merchant = countersign::kernel::ids::TenantId::new(chrono::Utc::now());
        Sender::Customer(merchant, link.into())
    }

    async fn read_form(request: Request) -> Result<Upload> {
        super::read_form(request, async { Ok(customer("ann")) }).await
    }

    /// A file of `size` bytes, then a text field.
    pub(super) fn form(size: usize, ending: &str) -> Request {
        let body = format!(
            "--edge\r\nContent-Disposition: form-data; name=\"front\"; filename=\"a.jpg\"\r\n\r\n{}\r\n\
             --edge\r\nContent-Disposition: form-data; name=\"action\"\r\n\r\nupload{ending}",
            "x".repeat(size)
        );
        Request::post("/")
            .header(header::CONTENT_TYPE, "multipart/form-data; boundary=edge")
            .body(body.into())
            .unwrap()
    }

    #[tokio::test]
    async fn a_file_at_the_limit_is_read() {
        let upload = read_form(form(MAX_BYTES, "\r\n--edge--\r\n"))
            .await
            .unwrap();
        assert_eq!(upload.files.unwrap()["front"].len(), MAX_BYTES);
    }

    #[tokio::test]
    async fn an_oversized_file_is_refused_and_the_fields_after_it_are_kept() {
        let upload = read_form(form(MAX_BYTES + 1, "\r\n--edge--\r\n"))
            .await
            .unwrap();
        assert_eq!(upload.fields.get("action"), "upload");
        let message = upload.files.unwrap_err().to_string();
        assert!(
            message.contains("front") && message.contains("25 MB"),
            "{message}"
        );
    }

    #[tokio::test]
    async fn a_body_that_arrives_faster_than_it_is_parsed_is_read() {
        let (parts, body) = form(3 * MAX_BACKLOG_BYTES, "\r\n--edge--\r\n").into_parts();
        let whole = to_bytes(body, usize::MAX).await.unwrap();
        let chunks = Vec::from_iter(whole.chunks(64 * 1024).map(<[u8]>::to_vec));
        let body = Body::from_stream(stream::iter(chunks).map(Ok::<_, Error>));
        let upload = read_form(Request::from_parts(parts, body)).await.unwrap();
        assert_eq!(upload.files.unwrap()["front"].len(), 3 * MAX_BACKLOG_BYTES);
    }

    #[tokio::test]
    async fn a_body_cut_short_is_bad_input() {
        let error = read_form(form(10, "")).await.err().unwrap();
        assert_eq!(error.status(), 400);
    }
}
