//! Asking a register. A gateway may be slow, so call these with no transaction open.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::{Value, json};
use utoipa::ToSchema;

use super::{
    Register, RegisteredCompany, Taxpayer, Ticket, companies, company_number, editions::digest,
    load::CONTENT, trn_number,
};
use crate::platform::provider_health;
use crate::{Platform, Result};

/// What a register said. Only `Found` confirms anything about a person.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Answer<T> {
    Found(T, Origin),
    NotInRegister(Origin),
    NoRegister,
    /// With the cause.
    GatewayDown(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Origin {
    /// False for an imported file.
    pub from_gateway: bool,
    /// The date of the data.
    pub as_of: NaiveDate,
}

/// A gateway must say `found` outright, so that a wrong URL is not taken for "not in the register".
#[derive(Deserialize)]
struct Reply {
    found: bool,
    taxpayer: Option<Taxpayer>,
    tickets: Option<Vec<Ticket>>,
    company: Option<RegisteredCompany>,
}

async fn ask<T>(
    platform: &Platform,
    register: Register,
    question: Value,
    part: impl FnOnce(Reply) -> Option<T>,
) -> Option<Answer<T>> {
    let origin = Origin {
        from_gateway: true,
        as_of: platform.today(),
    };
    let gateways = &platform.settings.gateways;
    let gateway = match register {
        Register::Trn => &gateways.trn,
        Register::Tickets => &gateways.tickets,
        Register::Companies => &platform.settings.company_gateway,
    };
    let gateway = gateway.as_ref()?;
    let asking = async {
        let reply = gateway.ask::<Reply>(&question).await?;
        match reply.found {
            false => Ok(Answer::NotInRegister(origin)),
            true => part(reply)
                .map(|found| Answer::Found(found, origin))
                .ok_or_else(|| "Its reply lacks the record that was asked for".to_owned()),
        }
    };
    let answer = provider_health::call(platform, register.provider(), String::from, asking).await;
    Some(answer.unwrap_or_else(|cause| {
        tracing::warn!(%register, %cause, "a gateway gave no answer");
        Answer::GatewayDown(cause)
    }))
}

/// `trn` is written NNN-NNN-NNN.
pub(crate) async fn taxpayer(platform: &Platform, trn: &str) -> Result<Answer<Taxpayer>> {
    let own = |reply: Reply| {
        reply
            .taxpayer
            .filter(|found| trn_number::read(&found.trn_number).is_ok_and(|own| own == trn))
            .map(|found| Taxpayer {
                trn_number: trn.into(),
                ..found
            })
    };
    match ask(
        platform,
        Register::Trn,
        json!({ "trn": trn.replace('-', "") }),
        own,
    )
    .await
    {
        Some(answer) => Ok(answer),
        None => {
            imported(platform, Register::Trn, None, trn, |mut rows| {
                rows.swap_remove(0)
            })
            .await
        }
    }
}

pub(crate) async fn tickets(platform: &Platform, licence: &str) -> Result<Answer<Vec<Ticket>>> {
    let (register, question) = (
        Register::Tickets,
        json!({ "driverLicenceNumber": licence.replace('-', "") }),
    );
    match ask(platform, register, question, |reply| reply.tickets).await {
        Some(answer) => Ok(answer),
        None => imported(platform, register, None, licence, |rows| rows).await,
    }
}

/// `country` is two letters. An imported edition answers only for the countries that it has companies of.
pub(crate) async fn company(
    platform: &Platform,
    country: &str,
    number: &str,
) -> Result<Answer<RegisteredCompany>> {
    let (register, question) = (
        Register::Companies,
        json!({ "registrationNumber": number, "country": country }),
    );
    let own = |reply: Reply| {
        reply
            .company
            .filter(|found| company_number(&found.registration_number) == company_number(number))
    };
    match ask(platform, register, question, own).await {
        Some(answer) => Ok(answer),
        None => {
            imported(
                platform,
                register,
                Some(country),
                &companies::holder(country, number),
                |mut rows| rows.swap_remove(0),
            )
            .await
        }
    }
}

/// Looks in the imported edition. `whole` makes the record from its rows, of which there is at least one.
async fn imported<Row: DeserializeOwned, T>(
    platform: &Platform,
    register: Register,
    country: Option<&str>,
    holder: &str,
    whole: impl FnOnce(Vec<Row>) -> T,
) -> Result<Answer<T>> {
    // One snapshot, or an edition that is being replaced could lose its rows between the two queries.
    let mut tx = platform
        .db
        .begin_with("begin isolation level repeatable read read only")
        .await?;
    let edition = sqlx::query!(
        "select id, key_id, as_of from register_imports where register = $1 and status = 'in_force'
           and ($2::text is null or $2 = any(countries))",
        register.as_str(),
        country
    );
    let Some(edition) = edition.fetch_optional(&mut *tx).await? else {
        return Ok(Answer::NoRegister);
    };
    let holder = digest(platform, edition.id.into(), holder);
    let rows = sqlx::query_scalar!(
        "select content from register_rows where import_id = $1 and holder = $2 order by line",
        edition.id,
        holder.as_bytes()
    );
    let rows = rows.fetch_all(&mut *tx).await?;
    let key_id = edition.key_id.into();
    let key = platform.keyring.load_key(&mut *tx, key_id).await?;
    tx.commit().await?;
    let rows: Vec<Row> = rows
        .iter()
        .map(|encrypted| key.open(CONTENT, holder, encrypted))
        .collect::<Result<_>>()?;
    let origin = Origin {
        from_gateway: false,
        as_of: edition.as_of,
    };
    Ok(if rows.is_empty() {
        Answer::NotInRegister(origin)
    } else {
        Answer::Found(whole(rows), origin)
    })
}
