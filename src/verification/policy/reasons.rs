//! What each rejection code tells the customer, and whether they may try again.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use utoipa::ToSchema;

use super::require_manager;
use crate::kernel::ids::ReportId;
use crate::kernel::language::{Language, Wording};
use crate::kernel::validate;
use crate::platform::audit::{Action, Entry};
use crate::platform::media::Side;
use crate::verification::records::{
    self, Proof, Record, RejectionCode, Report, RequestType, RetryScope,
};
use crate::{Caller, Error, Platform, Privilege, Result};

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Reason {
    pub code: RejectionCode,
    /// In English.
    pub wording: String,
    pub sequel: RetryScope,
    /// By the tag of each other language: the operator's words, or else the built-in ones.
    #[serde(default)]
    pub translations: BTreeMap<String, String>,
}

impl Reason {
    /// In the current language.
    pub(crate) fn translated(&self) -> &str {
        self.translations
            .get(Language::current().tag())
            .unwrap_or(&self.wording)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct ReasonTranslation {
    /// The tag of one of the installation's languages, other than English.
    pub language: String,
    /// Blank for the built-in words.
    pub wording: Option<String>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Reasons {
    pub reasons: Vec<Reason>,
    /// A language model is configured.
    pub can_rewrite: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct ReasonChange {
    /// Blank for the built-in words.
    pub wording: Option<String>,
    pub sequel: RetryScope,
}

/// What decides which reasons a report can have, and what follows from each.
#[derive(Clone, Copy)]
pub(crate) struct Attempt {
    kind: RequestType,
    number: i32,
    has_back: bool,
}

impl From<&Report> for Attempt {
    fn from(report: &Report) -> Self {
        Self {
            kind: RequestType::Identity,
            number: report.attempt,
            has_back: report
                .document_type
                .is_some_and(|document| document.sides().contains(&Side::Back)),
        }
    }
}

impl From<&Proof> for Attempt {
    fn from(proof: &Proof) -> Self {
        Self {
            kind: proof.kind,
            number: proof.attempt,
            has_back: false,
        }
    }
}

/// In the order of [`RejectionCode::ALL`].
async fn load(
    conn: &mut PgConnection,
    platform: &Platform,
    report: Option<Attempt>,
) -> Result<Vec<Reason>> {
    let edited = sqlx::query!("select code, wording, sequel from rejection_reasons")
        .fetch_all(&mut *conn)
        .await?;
    let translated = sqlx::query!("select code, language, wording from rejection_wordings")
        .fetch_all(&mut *conn)
        .await?;
    let languages = &platform.settings.languages;
    let most_tries = super::load(conn).await?.most_tries;
    let reason = |&code: &RejectionCode| {
        let built_in = languages.english().during(|| code.wording());
        let (wording, sequel) = match edited.iter().find(|row| row.code == code.as_str()) {
            Some(row) => (row.wording.clone(), row.sequel.parse()?),
            None => (built_in.clone(), RetryScope::built_in(code)),
        };
        let translation = |language: &Language| {
            let own = translated
                .iter()
                .find(|row| row.code == code.as_str() && row.language == language.tag());
            // A catalogue that lacks the reason falls back to English, where the operator's words come first.
            let catalogued =
                Some(language.during(|| code.wording())).filter(|words| *words != built_in);
            let words = own
                .map(|row| row.wording.clone())
                .or(catalogued)
                .unwrap_or_else(|| wording.clone());
            (language.tag().to_owned(), words)
        };
        Ok(Reason {
            translations: languages.all().iter().skip(1).map(translation).collect(),
            code,
            wording,
            sequel: report.map_or(sequel, |report| applied_to(sequel, report, most_tries)),
        })
    };
    let applies = |code: &&RejectionCode| report.is_none_or(|report| code.applies_to(report.kind));
    RejectionCode::ALL
        .iter()
        .filter(applies)
        .map(reason)
        .collect()
}

pub(crate) async fn of(
    conn: &mut PgConnection,
    platform: &Platform,
    report: Attempt,
    code: RejectionCode,
) -> Result<Reason> {
    let mut reasons = load(conn, platform, Some(report)).await?.into_iter();
    reasons.find(|reason| reason.code == code).ok_or_else(|| {
        Error::invalid(
            "rejectionCode",
            format!(
                "“{code}” is no reason to reject a report of the type “{}”.",
                report.kind
            ),
        )
    })
}

/// With a `report`, those that it can have, as they would apply to it: on its last try, all are final.
pub async fn list_reasons(
    platform: &Platform,
    caller: &Caller,
    report: Option<ReportId>,
) -> Result<Reasons> {
    let member = records::require_reviewer(caller, Privilege::ListReports)?;
    let mut conn = platform.db.acquire().await?;
    let report = match report {
        Some(id) if Proof::exists(&mut conn, id).await? => {
            Some((&Proof::peek(&mut conn, platform, id).await?).into())
        }
        Some(id) => Some((&Report::lock_for(&mut conn, platform, member, id).await?).into()),
        None => None,
    };
    Ok(Reasons {
        reasons: load(&mut conn, platform, report).await?,
        can_rewrite: platform.settings.rewriter.is_some(),
    })
}

/// Earlier rejections keep the words that were sent.
pub async fn change_reason(
    platform: &Platform,
    caller: &Caller,
    code: RejectionCode,
    change: ReasonChange,
) -> Result<()> {
    let member = require_manager(caller)?;
    let wording = validate::optional_text("wording", change.wording.as_deref(), 500)?;
    let mut tx = platform.db.begin().await?;
    sqlx::query!(
        "insert into rejection_reasons (code, wording, sequel) values ($1, $2, $3)
         on conflict (code) do update set wording = $2, sequel = $3",
        code.as_str(),
        wording.unwrap_or_else(|| platform
            .settings
            .languages
            .english()
            .during(|| code.wording())),
        change.sequel.as_str()
    )
    .execute(&mut *tx)
    .await?;
    let detail = format!("{}. {}.", code.label(), change.sequel.label());
    Entry::by(member, Action::RejectionReasonChanged, member.tenant)
        .with_detail(detail)
        .record(&mut tx, platform)
        .await?;
    Ok(tx.commit().await?)
}

/// Sets what a rejected customer reads in one language other than English.
pub async fn translate_reason(
    platform: &Platform,
    caller: &Caller,
    code: RejectionCode,
    translation: ReasonTranslation,
) -> Result<()> {
    let member = require_manager(caller)?;
    let others = Vec::from_iter(
        platform
            .settings
            .languages
            .all()
            .iter()
            .skip(1)
            .map(Language::tag),
    );
    let language = others
        .iter()
        .find(|tag| tag.eq_ignore_ascii_case(translation.language.trim()));
    let language = language.ok_or_else(|| {
        Error::invalid("language", format!("Choose one of: {}.", others.join(", ")))
    })?;
    let wording = validate::optional_text("wording", translation.wording.as_deref(), 500)?;
    let mut tx = platform.db.begin().await?;
    sqlx::query!(
        "with removed as (delete from rejection_wordings where code = $1 and language = $2 and $3::text is null)
         insert into rejection_wordings (code, language, wording) select $1, $2, $3 where $3 is not null
         on conflict (code, language) do update set wording = $3",
        code.as_str(),
        language,
        wording
    )
    .execute(&mut *tx)
    .await?;
    Entry::by(member, Action::RejectionReasonChanged, member.tenant)
        .with_detail(format!("{}. In the language {language}.", code.label()))
        .commit(tx, platform)
        .await
}

/// What really follows a rejection of this report: on its last try, every rejection is final.
fn applied_to(sequel: RetryScope, report: Attempt, most_tries: i32) -> RetryScope {
    match sequel {
        RetryScope::Final => sequel,
        _ if report.number >= most_tries => RetryScope::Final,
        _ if report.kind != RequestType::Identity => RetryScope::Document,
        RetryScope::Back if !report.has_back => RetryScope::Document,
        other => other,
    }
}

/// A rejection as the customer is to read it.
pub(crate) struct Worded {
    pub code: RejectionCode,
    pub wording: Wording,
    pub sequel: RetryScope,
}

/// The code's wording and the reviewer's `note`. `words` take the place of both.
pub(crate) async fn word(
    conn: &mut PgConnection,
    platform: &Platform,
    report: Attempt,
    (code, note): (Option<RejectionCode>, Option<&str>),
    words: Option<String>,
) -> Result<Worded> {
    let note = validate::optional_text("rejectionReason", note, records::LONGEST_REASON)?;
    let code = code.unwrap_or(RejectionCode::Other);
    let reason = of(conn, platform, report, code).await?;
    let in_each =
        |write: &dyn Fn() -> String| Wording::in_each(&platform.settings.languages, write);
    let wording = match (words, code, note) {
        (Some(own), ..) | (_, RejectionCode::Other, Some(own)) => Wording::ForAll(own),
        (.., Some(note)) => in_each(&|| format!("{} {note}", reason.translated())),
        (.., None) => in_each(&|| reason.translated().into()),
    };
    Ok(Worded {
        code,
        wording,
        sequel: reason.sequel,
    })
}
