//! The forms in which a company is built up, by its representative or at the counter.

use countersign::kernel::validate;
use countersign::verification::proofs::{CompanyChange, CompanyDraft};
use countersign::verification::records::{
    Company, CompanyEntry, CompanyRole, PartyKind, RequestType, Statement,
};
use countersign::{Error, Result, say};
use leptos::prelude::*;

use super::proof_form;
use crate::{
    components::{Tone, callout, choice, field, hidden, once},
    page::{Fields, Form, Visit},
};

/// The action of every form here.
pub const ACTION: &str = "company";

/// The part of the company that a page shows, by its `?view=`.
pub enum Part {
    /// With the values that its form starts on.
    Details(Fields),
    List,
    /// A new entry, or the one at this place.
    Entry(Box<CompanyEntry>, Option<usize>),
    Documents,
}

impl Part {
    pub fn of(draft: &CompanyDraft, visit: &Visit) -> Self {
        let query = &visit.query;
        let new = |role, kind| {
            Self::Entry(
                Box::new(CompanyEntry {
                    role,
                    kind,
                    country: Some(visit.country.clone()),
                    ..CompanyEntry::default()
                }),
                None,
            )
        };
        let listed = query
            .get("at")
            .parse()
            .ok()
            .and_then(|at| Some((at, draft.entries.get(at)?)));
        match (query.get("view"), listed) {
            (view, _) if view == "details" || !draft.is_stated => Self::Details(
                proof_form::prefilled(&Statement::from(&draft.company), &visit.country),
            ),
            ("owner", _) => new(CompanyRole::Owner, PartyKind::Person),
            ("holding", _) => new(CompanyRole::Owner, PartyKind::Company),
            ("director", _) => new(CompanyRole::Director, PartyKind::Person),
            ("entry", Some((at, entry))) => {
                Self::Entry(Box::new(CompanyEntry::clone(entry)), Some(at))
            }
            ("documents", _) if draft.ownership.obstacle().is_none() => Self::Documents,
            _ => Self::List,
        }
    }

    pub fn heading(&self) -> String {
        match self {
            Self::Details(_) => say!("company-details-heading"),
            Self::List => say!("company-list-heading"),
            Self::Entry(entry, _) => say!("company-entry-heading", entry = kind_of(entry)),
            Self::Documents => say!("proof-heading", proof = RequestType::Company.as_str()),
        }
    }

    pub fn lead(&self, draft: &CompanyDraft) -> String {
        match self {
            Self::Details(_) => say!("company-details-lead"),
            Self::List => say!(
                "company-list-lead",
                name = &draft.company.name,
                percent = u32::from(draft.ownership.threshold)
            ),
            Self::Entry(entry, _) => say!("company-entry-lead", entry = kind_of(entry)),
            Self::Documents => say!(
                "proof-lead",
                proof = RequestType::Company.as_str(),
                days = 0
            ),
        }
    }

    /// `refused` holds what was typed. The documents are posted with the action `send`.
    pub fn view(
        self,
        draft: &CompanyDraft,
        refused: Option<Form>,
        path: &str,
        send: &'static str,
    ) -> AnyView {
        let back = link(path.into(), "btn btn-lg btn-ghost", say!("go-back"));
        let form = |values| refused.unwrap_or_else(|| Form::prefilled(values));
        match self {
            Self::Details(stated) => {
                let controls = proof_form::stated(&form(stated), RequestType::Company);
                (
                    post("state", (controls, main(say!("continue")))),
                    draft.is_stated.then_some(back),
                )
                    .into_any()
            }
            Self::List => list(draft, path),
            Self::Entry(entry, at) => {
                (entry_form(draft, &form(stored(&entry)), &entry, at), back).into_any()
            }
            Self::Documents => {
                let (files, button) = (
                    proof_form::files(&form(Fields::default()), RequestType::Company),
                    main(say!("send-for-review")),
                );
                let form = view! { <form method="post" enctype="multipart/form-data" class="form">{once()} {hidden("action", send)} {files} {button}</form> };
                (form.into_any(), back).into_any()
            }
        }
    }
}

/// As the catalogues name it.
fn kind_of(entry: &CompanyEntry) -> &'static str {
    match (entry.role, entry.kind) {
        (CompanyRole::Director, _) => "director",
        (_, PartyKind::Company) => "holding",
        _ => "owner",
    }
}

fn link(href: String, class: &'static str, label: String) -> AnyView {
    view! { <a class=class href=href>{label}</a> }.into_any()
}

fn main(label: String) -> AnyView {
    view! { <button type="submit" class="btn btn-lg btn-primary">{label}</button> }.into_any()
}

fn post(change: &'static str, controls: impl IntoAny) -> AnyView {
    let controls = controls.into_any();
    view! { <form method="post" class="form">{once()} {hidden("action", ACTION)} {hidden("change", change)} {controls}</form> }.into_any()
}

fn list(draft: &CompanyDraft, path: &str) -> AnyView {
    let row = |(at, entry): (usize, &CompanyEntry)| {
        let owned = draft
            .entries
            .iter()
            .find(|other| entry.of.is_some() && other.registration_number == entry.of);
        let owned = owned.map_or(&draft.company.name, |owned| &owned.name);
        let role = match entry.percent {
            Some(percent) => say!("company-owns", percent = percent.to_string(), name = owned),
            None => say!("company-directs", name = owned),
        };
        let (href, label) = (
            format!("{path}?view=entry&at={at}"),
            say!("company-change-entry", name = &entry.name),
        );
        view! { <li><div><strong>{entry.name.clone()}</strong> <p>{role}</p></div> <a class="btn" href=href aria-label=label>{say!("company-change")}</a></li> }.into_any()
    };
    let rows = Vec::from_iter(draft.entries.iter().enumerate().map(row));
    let add = ["owner", "holding", "director"].map(|entry| {
        link(
            format!("{path}?view={entry}"),
            "btn btn-lg",
            say!("company-add", entry = entry),
        )
    });
    let is_begun = !rows.is_empty();
    let flags = (is_begun && !draft.ownership.flags.is_empty())
        .then(|| callout(Tone::Warning, draft.ownership.flags.join(" ")));
    let onwards = match draft.ownership.obstacle() {
        Some(obstacle) => is_begun.then(|| callout(Tone::Info, obstacle)),
        None => Some(link(
            format!("{path}?view=documents"),
            "btn btn-lg btn-primary",
            say!("continue"),
        )),
    };
    let rows = is_begun
        .then(|| view! { <section class="own-section"><ul>{rows}</ul></section> }.into_any());
    let details = link(
        format!("{path}?view=details"),
        "btn btn-lg btn-ghost",
        say!("company-change-details"),
    );
    (rows, flags, Vec::from(add), onwards, details).into_any()
}

fn stored(entry: &CompanyEntry) -> Fields {
    Fields::of([
        ("name", Some(entry.name.clone())),
        ("of", entry.of.clone()),
        ("percent", entry.percent.map(|percent| percent.to_string())),
        (
            "dateOfBirth",
            entry.date_of_birth.map(|day| day.to_string()),
        ),
        ("emailAddress", entry.email_address.clone()),
        ("phoneNumber", entry.phone_number.clone()),
        (
            "isRepresentative",
            entry.is_representative.then(|| "true".into()),
        ),
        ("registrationNumber", entry.registration_number.clone()),
        ("country", entry.country.clone()),
    ])
}

fn entry_form(
    draft: &CompanyDraft,
    form: &Form,
    entry: &CompanyEntry,
    at: Option<usize>,
) -> AnyView {
    let control = |name: &str, label: String| {
        field(form, name, label)
            .autocomplete("off")
            .without_autofocus()
    };
    let stated = |name| control(name, say!("stated-label", field = name));
    let optional = |name, label: String| control(name, say!("question-optional", question = label));
    let mut controls = vec![
        hidden("role", entry.role.as_str()),
        hidden("type", entry.kind.as_str()),
    ];
    controls.extend(match entry.kind {
        PartyKind::Company => vec![
            stated("name").required().input("text"),
            stated("registrationNumber").required().input("text"),
            proof_form::country(stated("country")),
        ],
        PartyKind::Person => vec![
            control("isRepresentative", say!("company-is-me"))
                .hint(say!("company-is-me-hint"))
                .checkbox(),
            control("name", say!("company-person-name")).input("text"),
            optional("dateOfBirth", say!("company-person-birth")).input("date"),
            optional("emailAddress", say!("company-person-email"))
                .hint(say!(
                    "company-contact-hint",
                    percent = u32::from(draft.ownership.threshold)
                ))
                .input("email"),
            optional("phoneNumber", say!("company-person-phone")).input("tel"),
        ],
    });
    if entry.role == CompanyRole::Owner {
        let holdings = draft
            .ownership
            .parties
            .iter()
            .skip(1)
            .filter(|party| party.level.is_some());
        let holdings = Vec::from_iter(holdings.filter_map(|party| {
            Some(choice(
                party.entry.registration_number.as_ref()?,
                &party.entry.name,
            ))
        }));
        let own = choice("", &draft.company.name);
        controls.extend(
            (!holdings.is_empty()).then(|| {
                control("of", say!("company-of")).select([own].into_iter().chain(holdings))
            }),
        );
        controls.push(
            control("percent", say!("company-share"))
                .required()
                .input("text"),
        );
    }
    let Some(at) = at else {
        return post("add", (controls, main(say!("company-save"))));
    };
    let place = || {
        (
            hidden("at", at.to_string()),
            hidden("listedAs", &entry.name),
        )
    };
    let remove =
        view! { <button type="submit" class="btn btn-lg">{say!("company-remove")}</button> }
            .into_any();
    (
        post("replace", (place(), controls, main(say!("company-save")))),
        post("remove", (place(), remove)),
    )
        .into_any()
}

pub fn posted(fields: &Fields) -> Result<CompanyChange> {
    let (at, name) = (
        fields.get("at").parse().unwrap_or(usize::MAX),
        fields.get("listedAs").to_owned(),
    );
    Ok(match fields.get("change") {
        "state" => CompanyChange::State {
            company: Company::of(&Statement::read(RequestType::Company, |name| {
                fields.opt(name)
            })),
        },
        "add" => CompanyChange::Add {
            entry: posted_entry(fields)?,
        },
        "replace" => CompanyChange::Replace {
            at,
            name,
            entry: posted_entry(fields)?,
        },
        "remove" => CompanyChange::Remove { at, name },
        _ => return Err(Error::invalid("action", say!("error-unknown-action"))),
    })
}

fn posted_entry(fields: &Fields) -> Result<CompanyEntry> {
    let percent = fields.opt("percent").and_then(|text| {
        text.trim_end_matches('%')
            .trim()
            .replace(',', ".")
            .parse()
            .ok()
    });
    Ok(CompanyEntry {
        role: CompanyRole::parse("role", fields.get("role"))?,
        kind: PartyKind::parse("type", fields.get("type"))?,
        name: fields.get("name").into(),
        of: fields.opt("of"),
        percent,
        date_of_birth: fields.choice("dateOfBirth", validate::date)?,
        email_address: fields.opt("emailAddress"),
        phone_number: fields.opt("phoneNumber"),
        is_representative: fields.has("isRepresentative"),
        registration_number: fields.opt("registrationNumber"),
        country: fields.opt("country"),
    })
}
