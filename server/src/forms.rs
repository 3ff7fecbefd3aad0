//! Makes every form act once. A second tap or a reload posts the same fields, the form's random key among them, and
//! gets the first result.
//!
//! Start with [`answer`].

use axum::extract::Request;
use axum::http::Method;
use axum::{middleware::Next, response::Response};
use countersign::platform::forms::{self, Submission, Turn};
use countersign::{Error, Platform, Result};
use countersign_app::functions::journal::{Journal, Write};
use countersign_app::functions::with_journal;
use countersign_app::page::{
    Content, Cookie, FORM_KEY, Notice, PageRoute, Reply, Visit, signed_out_page,
};
use serde::{Deserialize, Serialize};
use tracing::Instrument;

/// What a repeat of a form is given.
#[derive(Serialize, Deserialize)]
enum FirstResult {
    Redirect {
        to: String,
        notice: Option<Notice>,
        cookies: Vec<Cookie>,
    },
    /// The page is drawn again, from these results and from fresh reads.
    Page(Vec<Write>),
}

/// Answers a visit. A post without a form's key, as a script may send, acts each time.
pub async fn answer(platform: &Platform, page: &PageRoute, visit: Visit) -> Result<Reply> {
    let posted = visit.form.clone().filter(|fields| fields.has(FORM_KEY));
    let Some(posted) = posted else {
        return run(platform, page, visit, Journal::default()).await;
    };
    let had_files =
        !visit.batch.is_empty() || !visit.files.as_ref().is_ok_and(|files| files.is_empty());
    // The pages that sign in and out have nothing to keep.
    let is_in_console = !visit.path.starts_with("/sign-") && !visit.path.starts_with("/verify/");
    match answer_once(platform, page, visit).await {
        Err(Error::Unauthenticated) if is_in_console => Ok(signed_out_page(posted, had_files)),
        answered => answered,
    }
}

async fn answer_once(platform: &Platform, page: &PageRoute, visit: Visit) -> Result<Reply> {
    let submission = submission_of(platform, &visit);
    match submission.begin(platform).await? {
        Turn::First => {
            let journal = Journal::default();
            let answered = run(platform, page, visit, journal.clone()).await;
            let result = first_result(&answered, journal.writes());
            // The work is done, so a failure to note it must not hide the answer. It is logged where it arises.
            let _ = match result {
                Some(result) => submission.finish(platform, &result).await,
                None => submission.release(platform).await,
            };
            answered
        }
        Turn::Repeat(FirstResult::Page(writes)) => {
            run(platform, page, visit, Journal::replaying(writes)).await
        }
        Turn::Repeat(FirstResult::Redirect {
            to,
            notice,
            cookies,
        }) => Ok(Reply {
            notice,
            cookies,
            ..Reply::leave_for(to)
        }),
    }
}

async fn run(
    platform: &Platform,
    page: &PageRoute,
    visit: Visit,
    journal: Journal,
) -> Result<Reply> {
    let as_seen = platform
        .as_seen_between(visit.page_times())
        .with_findings_version(visit.findings_version());
    let caller = visit.caller.clone();
    let mut reply = with_journal(as_seen, caller, journal, page.answer(visit)).await?;
    if let (Some(secret), Content::Redirect(to)) = (reply.secret.take(), &mut reply.content) {
        let path = to.split('?').next().unwrap_or_default().to_owned();
        let token = forms::keep_secret(platform, &secret).await?;
        reply.cookies.push(Cookie::Secret { path, token });
    }
    Ok(reply)
}

/// `None` if the form changed nothing.
fn first_result(answered: &Result<Reply>, writes: Vec<Write>) -> Option<FirstResult> {
    (!writes.is_empty()).then(|| match answered {
        Ok(Reply {
            content: Content::Redirect(to),
            notice,
            cookies,
            ..
        }) => FirstResult::Redirect {
            to: to.clone(),
            notice: notice.clone(),
            cookies: cookies.clone(),
        },
        _ => FirstResult::Page(writes),
    })
}

/// No cookie is part of it, because the first arrival may have set or ended one.
fn submission_of(platform: &Platform, visit: &Visit) -> Submission {
    let (url, fields) = (visit.url(), visit.form.as_ref());
    let fields = fields.map(|fields| fields.to_query()).unwrap_or_default();
    let mut files: Vec<_> = visit.files.iter().flatten().collect();
    files.sort_by_key(|(name, _)| *name);
    let batch = visit.batch.iter().map(|file| (&file.name, &file.bytes));
    let files = files.into_iter().chain(batch);
    let files = files.flat_map(|(name, bytes)| [name.as_bytes(), bytes]);
    let parts = [url.as_bytes(), fields.as_bytes()].into_iter().chain(files);
    Submission::of(platform, parts)
}

/// A browser hangs up on the first tap's request when it sends the second. The first must still run to its end and
/// store its result, since the second is waiting for that.
pub async fn outlast_the_connection(request: Request, next: Next) -> Response {
    let path = request.uri().path();
    if request.method() != Method::POST || path.starts_with("/api/") || path.starts_with("/rpc/") {
        return next.run(request).await;
    }
    let task = tokio::spawn(next.run(request).in_current_span());
    task.await
        .unwrap_or_else(|ended| std::panic::resume_unwind(ended.into_panic()))
}
