//! OpenSanctions' FollowTheMoney format: a JSON object on each line, for the listed parties and for all that relates to them.

use std::collections::{BTreeMap, HashMap};

use serde::Deserialize;
use serde_json::Value;

use super::{Format, ListFormat, ReadOptions, births, fields::shortened};
use crate::kernel::tabular::{Fault, Lines};
use crate::people::screening::lists::{draft::Draft, input::Input};
use crate::people::screening::{EntryKind, ListCategory, Listing, NameQuality};

pub(super) const FORMAT: Format = Format {
    recognises: |opening| {
        opening
            .text
            .trim_start_matches('[')
            .trim_start()
            .starts_with('{')
    },
    read,
};

pub(super) const NO_PARTY: &str = "targets that are no party, such as wallets and securities";
const NAMES: [(&str, NameQuality); 4] = [
    ("name", NameQuality::Primary),
    ("alias", NameQuality::Alias),
    ("previousName", NameQuality::Alias),
    ("weakAlias", NameQuality::WeakAlias),
];
/// Russia's KPP is not among them: it names a tax office.
#[rustfmt::skip]
const NUMBERS: [&str; 11] = [
    "passportNumber", "idNumber", "taxNumber", "registrationNumber", "innCode", "ogrnCode", "vatCode", "leiCode", "dunsCode",
    "uscCode", "imoNumber",
];
const COUNTRIES: [&str; 2] = ["nationality", "citizenship"];
const REMARKS: [&str; 2] = ["position", "notes"];
const OTHERS: [&str; 3] = ["birthDate", "topics", "programId"];

#[derive(Deserialize)]
struct Entity {
    id: String,
    schema: String,
    caption: Option<String>,
    /// Only OpenSanctions' own exports have it.
    target: Option<bool>,
    properties: BTreeMap<String, Vec<Value>>,
}

impl Entity {
    /// A nested export has whole entities among its values, which are skipped.
    fn all(&self, property: &str) -> impl Iterator<Item = &str> {
        let values = self.properties.get(property).into_iter().flatten();
        values.filter_map(Value::as_str)
    }
}

fn read(input: Input, options: &ReadOptions) -> Result<Draft, Fault> {
    let mut list = Draft::new(
        options.name_for(input),
        ListFormat::OpenSanctions,
        options.limits,
    );
    // A document is an entity of its own, which may come before its holder.
    let mut documents = HashMap::<String, Vec<String>>::new();
    let mut lines = Lines::open(input.open())?;
    while let Some(line) = lines.next_line()? {
        if line.text.trim().is_empty() {
            continue;
        }
        let fault = |cause: String| Fault::at(line.number, cause);
        if !line.is_legible {
            return Err(fault(
                "This text is damaged. Use the file as it was published.".into(),
            ));
        }
        let entity: Entity = serde_json::from_str(&line.text).map_err(|error| {
            let cause = error.to_string();
            let cause = cause.split(" at line").next().unwrap_or_default();
            fault(format!("This is not a FollowTheMoney entity, which is one JSON object on one line: {cause}."))
        })?;
        if ["Passport", "Identification"].contains(&&*entity.schema) {
            for holder in entity.all("holder").take(10) {
                let numbers = entity
                    .all("number")
                    .chain(entity.all("passportNumber"))
                    .take(10);
                documents
                    .entry(rule_id(holder))
                    .or_default()
                    .extend(numbers.map(String::from));
            }
        } else if let Some(listing) = entry(&entity, line.number, &mut list).map_err(fault)? {
            list.add(listing).map_err(fault)?;
        }
    }
    for (holder, numbers) in documents {
        if let Some(mut listing) = list.place_of(&holder).map(|at| list.listings.get(at)) {
            numbers
                .iter()
                .for_each(|number| listing.add_numbers(number));
            list.add(listing).map_err(Fault::of_file)?;
        }
    }
    Ok(list)
}

fn rule_id(id: &str) -> String {
    format!("opensanctions-{id}")
}

/// `None` of what is no party, such as an address or a wallet.
pub(super) fn blank(id: &str, schema: &str, name: &str) -> Option<Listing> {
    let kind = match schema.trim().to_lowercase().as_str() {
        "person" => EntryKind::Person,
        "company" | "organization" | "publicbody" => EntryKind::Organisation,
        "vessel" => EntryKind::Vessel,
        "airplane" => EntryKind::Aircraft,
        "legalentity" => return Some(Listing::of_unknown_kind(rule_id(id), name)),
        _ => return None,
    };
    Some(Listing::blank(rule_id(id), kind))
}

fn entry(entity: &Entity, line: u64, list: &mut Draft) -> Result<Option<Listing>, String> {
    let caption = entity
        .all("name")
        .find(|name| entity.caption.as_deref() == Some(name));
    let first = caption.or(entity.all("name").next()).unwrap_or_default();
    let Some(mut listing) = blank(&entity.id, &entity.schema, first) else {
        if entity.target == Some(true) {
            list.leave_out(NO_PARTY);
        }
        return Ok(None);
    };
    if entity.target == Some(false) {
        list.leave_out("parties that are related to a target, and are none themselves");
        return Ok(None);
    }
    listing.add_name(first, NameQuality::Primary)?;
    for (property, quality) in NAMES {
        entity
            .all(property)
            .try_for_each(|name| listing.add_name(name, quality))?;
    }
    if listing.entry.names.is_empty() {
        list.leave_out("targets without a name");
        return Ok(None);
    }
    for date in entity.all("birthDate") {
        listing.add_birth(list.tolerate(line, births::read(date, None)))?;
    }
    let all =
        |properties: &'static [&str]| properties.iter().flat_map(|property| entity.all(property));
    all(&NUMBERS).for_each(|number| listing.add_numbers(number));
    all(&COUNTRIES).for_each(|country| listing.add_nationality(country));
    entity
        .all("programId")
        .for_each(|program| listing.add_program(program));
    listing.add_remark(&shortened(&Vec::from_iter(all(&REMARKS)).join("; ")));
    listing.particulars.category = entity.all("topics").map(category_of).min();

    let used = || {
        NAMES
            .iter()
            .map(|(name, _)| name)
            .chain(&NUMBERS)
            .chain(&COUNTRIES)
            .chain(&REMARKS)
            .chain(&OTHERS)
    };
    for property in entity.properties.keys() {
        if !list.unused_columns.contains(property) && used().all(|used| used != property) {
            list.unused_columns.insert(property.clone());
        }
    }
    Ok(Some(listing))
}

fn category_of(topic: &str) -> ListCategory {
    match topic {
        "sanction" => ListCategory::Sanctions,
        // The second is a relative or close associate of one.
        "role.pep" | "role.rca" => ListCategory::Pep,
        _ => ListCategory::Other,
    }
}
