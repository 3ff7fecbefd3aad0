//! A sandbox of fictional people, filled through the same operations that real ones use.
//!
//! Start with [`fill`]. `cast.rs` and `records.rs` list the people, and `stories.rs` and `onboarding.rs` play what
//! happens to them. `crowd/` is separate: it adds people in bulk, for measuring.

mod cast;
mod clock;
mod credentials;
mod crowd;
mod desk;
mod loan;
mod moved_in;
mod onboarding;
mod phone_call;
mod pictures;
mod proofs;
mod records;
mod recoveries;
mod registers;
mod returns;
mod stories;
mod teams;
mod visitor;

pub use credentials::{Credentials, Login, TenantAccess};
pub use crowd::add_crowd;

use std::{collections::HashMap, path::Path};

use crate::console::privacy;
use crate::tenancy::accounts;
use crate::verification::reports;
use crate::verification::requests::Initiated;
use crate::{Error, Platform, Result};
use clock::Clock;
use teams::Teams;

/// Fills an empty installation and then writes `demo.json`, whose presence says that it is ready.
/// An installation that has the file is left as it is.
pub async fn fill(platform: &Platform, data_dir: &Path) -> Result<Credentials> {
    let path = data_dir.join("demo.json");
    let mut credentials = match Credentials::read(&path)? {
        Some(credentials) => credentials,
        // Boxed, so that the caller's future does not contain every operation.
        None => {
            let mut platform = platform.clone();
            platform.engine = platform.engine.deferring();
            Box::pin(populate(&platform, data_dir)).await?
        }
    };
    // The port may differ from that of the last start.
    credentials.url.clone_from(&platform.settings.public_url);
    credentials.write(&path)?;
    Ok(credentials)
}

async fn populate(platform: &Platform, data_dir: &Path) -> Result<Credentials> {
    let setup_link = accounts::setup_link(platform).await?.ok_or_else(|| {
        Error::internal(format!(
            "{} has users but no demo.json: it holds a real installation, or a demo that was stopped \
             while filling. Choose another directory, or delete this one if it was a demo",
            data_dir.display()
        ))
    })?;
    let mut clock = Clock::new(platform);
    clock.set_hours_ago(cast::FOUNDED_HOURS_AGO);
    let teams = Teams::create(platform, &setup_link).await?;
    onboarding::load_watchlists(platform, &teams.admin).await?;
    registers::load(platform).await?;
    // Hour by hour, so that the audit log and the event feed are written in order.
    let (mut identities, mut requests) = (HashMap::new(), Vec::<(&cast::Person, Initiated)>::new());
    for hour in (1..cast::FOUNDED_HOURS_AGO).rev() {
        for record in records::RECORDS.iter().filter(|one| one.hours_ago == hour) {
            clock.set_hours_ago(hour);
            let id = Box::pin(onboarding::play(platform, &teams, &mut clock, record)).await?;
            identities.insert((record.merchant, record.name), id);
        }
        for person in cast::PEOPLE.iter().filter(|one| one.hours_ago == hour) {
            clock.set_hours_ago(hour);
            let record = identities.get(&(person.merchant, person.name)).copied();
            let earlier = requests
                .iter()
                .find(|(other, _)| other.name == person.name)
                .map(|(_, request)| request.result_id);
            let story = stories::play(platform, &teams, &mut clock, person, record, earlier);
            requests.push((person, Box::pin(story).await?));
        }
        for &(_, name, errand) in registers::ERRANDS.iter().filter(|one| one.0 == hour) {
            clock.set_hours_ago(hour);
            Box::pin(registers::run_errand(platform, &teams, name, errand)).await?;
        }
        for &(_, first_hour, attendance) in returns::RETURNS.iter().filter(|one| one.0 == hour) {
            clock.set_hours_ago(hour);
            for (person, request) in requests.iter().filter(|one| one.0.hours_ago == first_hour) {
                let visit = returns::play(platform, &teams, person, request.request_id, attendance);
                Box::pin(visit).await?;
            }
        }
    }
    clock.set_hours_ago(1);
    clock.wait_minutes(50);
    let reports = requests
        .iter()
        .map(|(person, request)| (person.name, request.result_id))
        .collect();
    Box::pin(recoveries::play(platform, &teams, &reports)).await?;
    Box::pin(desk::play(platform, &teams, &reports)).await?;
    Box::pin(proofs::play(platform, &teams)).await?;
    Box::pin(loan::play(platform, &teams)).await?;
    Box::pin(moved_in::play(platform, &teams)).await?;
    for (&(_, name), &id) in &identities {
        if name == "Ignatius Blackfable" {
            let reason = "Production order 2291 of the Utopia High Court";
            privacy::place_hold(platform, &teams.admin, id, reason.into()).await?;
        }
    }
    drop(clock);
    reports::expire_lapsed(platform).await?;
    Ok(teams.credentials)
}

fn token_of(link: &str) -> &str {
    link.rsplit('/').next().unwrap_or_default()
}
