//! Who owns or controls a company through every chain, and what is wrong with the tree.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Company, CompanyEntry, CompanyRole, PartyKind};
use crate::people::registers::company_number;
use crate::say;

/// Three owners of 33.3% are whole.
const SLACK: f64 = 0.15;
/// How often shares are passed up the chains. In a circle some come round again, less each time.
const ROUNDS: usize = 500;

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Ownership {
    /// The share of the company, owned or controlled, from which a person must verify their ID.
    pub threshold: u8,
    /// Each party once, the company first.
    pub parties: Vec<OwnershipParty>,
    pub stakes: Vec<Stake>,
    /// Shares that do not add up, circles, and chains that end in no person: a sentence each.
    pub flags: Vec<String>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct OwnershipParty {
    /// Its first entry, with any contact and date of birth that the others add.
    pub entry: CompanyEntry,
    pub is_director: bool,
    /// The steps from the company by the shortest chain. Null for a director who owns nothing.
    pub level: Option<usize>,
    /// Of a person: the per cent of the company that is theirs, with the shares along each chain multiplied.
    pub owns: f64,
    /// Of a person: the per cent that they hold themselves, or through companies of which they control more than half.
    pub controls: f64,
    /// They reach the threshold. If nobody does, the directors take their place.
    pub must_verify: bool,
}

/// One party's share of one company. Both are places in `parties`.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, ToSchema)]
pub struct Stake {
    pub owner: usize,
    pub company: usize,
    pub percent: f64,
}

impl Ownership {
    /// The flags are in the current language.
    pub fn of(company: &Company, entries: &[CompanyEntry], threshold: u8) -> Self {
        let mut tree = Self {
            threshold,
            ..Self::default()
        };
        tree.place_of(&company.as_entry());
        for entry in entries {
            let owner = tree.place_of(entry);
            let number = entry.of.as_deref().map(company_number);
            let owned = tree
                .parties
                .iter()
                .position(|party| number.is_none() || party.entry.number() == number);
            match (entry.role, owned.zip(entry.percent)) {
                (CompanyRole::Director, _) => tree.parties[owner].is_director = true,
                (_, Some((company, percent))) => tree.stakes.push(Stake {
                    owner,
                    company,
                    percent,
                }),
                _ => {}
            }
        }
        tree.find_levels();
        tree.find_people();
        tree.flags = (0..tree.parties.len())
            .flat_map(|party| tree.flags_of(party))
            .collect();
        tree
    }

    /// Why the company cannot be sent as it stands, in the current language.
    pub fn obstacle(&self) -> Option<String> {
        let people = Vec::from_iter(
            self.parties
                .iter()
                .filter(|party| party.must_verify)
                .map(|party| &party.entry),
        );
        let is_out_of_reach = |person: &&&CompanyEntry| {
            !person.is_representative
                && person.email_address.is_none()
                && person.phone_number.is_none()
        };
        match people.iter().find(is_out_of_reach) {
            _ if people.is_empty() => {
                Some(say!("company-nobody", percent = u32::from(self.threshold)))
            }
            person => Some(say!("company-contact-needed", name = &person?.name)),
        }
    }

    fn place_of(&mut self, entry: &CompanyEntry) -> usize {
        let Some(at) = self
            .parties
            .iter()
            .position(|party| party.entry.is_same_party(entry))
        else {
            self.parties.push(OwnershipParty {
                entry: entry.clone(),
                ..OwnershipParty::default()
            });
            return self.parties.len() - 1;
        };
        let known = &mut self.parties[at].entry;
        known.is_representative |= entry.is_representative;
        known.date_of_birth = known.date_of_birth.or(entry.date_of_birth);
        known.email_address = known.email_address.take().or(entry.email_address.clone());
        known.phone_number = known.phone_number.take().or(entry.phone_number.clone());
        at
    }

    fn stakes_in(&self, company: usize) -> impl Iterator<Item = &Stake> {
        self.stakes
            .iter()
            .filter(move |stake| stake.company == company)
    }

    fn total_of(&self, company: usize) -> f64 {
        self.stakes_in(company).map(|stake| stake.percent).sum()
    }

    fn is_person(&self, party: usize) -> bool {
        self.parties[party].entry.kind == PartyKind::Person
    }

    /// The steps from `company` to each party above it, by the shortest chain. It has its own only if it is in a circle.
    fn steps_from(&self, company: usize) -> Vec<Option<usize>> {
        let (mut steps, mut reached) = (vec![None; self.parties.len()], vec![company]);
        for step in 1..=self.parties.len() {
            let owners = reached
                .iter()
                .flat_map(|&company| self.stakes_in(company))
                .map(|stake| stake.owner);
            reached = owners.filter(|&owner| steps[owner].is_none()).collect();
            reached.sort_unstable();
            reached.dedup();
            reached.iter().for_each(|&owner| steps[owner] = Some(step));
        }
        steps
    }

    fn find_levels(&mut self) {
        let levels = self.steps_from(0);
        self.parties
            .iter_mut()
            .zip(levels)
            .for_each(|(party, level)| party.level = level);
        self.parties[0].level = Some(0);
    }

    fn find_people(&mut self) {
        let (owned, threshold) = (self.owned(), f64::from(self.threshold));
        for person in Vec::from_iter((0..self.parties.len()).filter(|&party| self.is_person(party)))
        {
            let [owns, controls] = [owned[person], self.controlled_by(person)]
                .map(|percent| (percent.min(100.0) * 100.0).round() / 100.0);
            let party = &mut self.parties[person];
            (party.owns, party.controls, party.must_verify) =
                (owns, controls, owns.max(controls) >= threshold);
        }
        if !self.parties.iter().any(|party| party.must_verify) {
            self.parties.iter_mut().for_each(|party| {
                party.must_verify = party.is_director && party.entry.kind == PartyKind::Person
            });
        }
    }

    /// The per cent that comes to rest with each person. Shares that add up to too much count in full, so that nobody
    /// drops below the threshold by inventing another owner.
    fn owned(&self) -> Vec<f64> {
        let (mut rested, mut moving) = (
            vec![0.0; self.parties.len()],
            vec![0.0_f64; self.parties.len()],
        );
        moving[0] = 100.0;
        for _ in 0..ROUNDS {
            let held = std::mem::replace(&mut moving, vec![0.0; self.parties.len()]);
            for stake in &self.stakes {
                let to = if self.is_person(stake.owner) {
                    &mut rested
                } else {
                    &mut moving
                };
                to[stake.owner] += held[stake.company].min(100.0) * stake.percent / 100.0;
            }
        }
        rested
    }

    fn controlled_by(&self, person: usize) -> f64 {
        let mut controlled = vec![person];
        let share = |controlled: &[usize], company| {
            self.stakes_in(company)
                .filter(|stake| controlled.contains(&stake.owner))
                .fold(0.0, |sum, stake| sum + stake.percent)
        };
        while let Some(next) = (1..self.parties.len())
            .find(|party| !controlled.contains(party) && share(&controlled, *party) > 50.0)
        {
            controlled.push(next);
        }
        share(&controlled, 0)
    }

    fn flags_of(&self, company: usize) -> Vec<String> {
        if self.is_person(company) || self.parties[company].level.is_none() {
            return Vec::new();
        }
        let (name, total, above) = (
            &self.parties[company].entry.name,
            self.total_of(company),
            self.steps_from(company),
        );
        let has_person =
            (0..above.len()).any(|party| above[party].is_some() && self.is_person(party));
        let sum = ((total * 100.0).round() / 100.0).to_string();
        let flags = [
            (total > 0.0 && (total - 100.0).abs() > SLACK)
                .then(|| say!("company-flag-sum", name = name, percent = sum)),
            above[company].map(|_| say!("company-flag-circle", name = name)),
            (!has_person).then(|| say!("company-flag-no-person", name = name)),
        ];
        flags.into_iter().flatten().collect()
    }
}
