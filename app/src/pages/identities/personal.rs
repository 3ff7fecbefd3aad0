//! A person's name, birth date and email address, and their profile.

use countersign::Result;
use countersign::console::identity_page::IdentityView;
use countersign::kernel::ids::{IdentityId, Prefixed};
use countersign::people::identities::{Correction, IdentityStatus, Profile};
use leptos::prelude::*;

use crate::{
    components::{
        Clock, Editors, Tone, callout, card_with, date, definitions, form_row, mono, text_or_dash,
    },
    functions::identities,
    page::Fields,
};

pub async fn correct(id: IdentityId, fields: &Fields) -> Result<IdentityStatus> {
    let correction = Correction {
        email: fields.sent("email"),
        first_name: fields.sent("firstName"),
        middle_name: fields.sent("middleName"),
        last_name: fields.sent("lastName"),
        date_of_birth: fields.sent("dateOfBirth"),
    };
    Ok(identities::correct_identity(id, correction).await?.status)
}

pub async fn save_profile(id: IdentityId, fields: &Fields) -> Result<&'static str> {
    let profile = Profile {
        display_name: fields.opt("displayName"),
        avatar_url: fields.opt("avatarUrl"),
        preferred_language: fields.opt("preferredLanguage"),
    };
    identities::replace_profile(id, profile).await?;
    Ok("The profile is saved.")
}

pub fn data_card(person: &IdentityView, editors: Option<&Editors>, clock: Clock) -> AnyView {
    let mut rows = vec![("First name", text_or_dash(person.first_name.clone()))];
    if person.middle_name.is_some() {
        rows.push(("Middle name", text_or_dash(person.middle_name.clone())));
    }
    rows.extend([
        ("Last name", text_or_dash(person.last_name.clone())),
        (
            "Date of birth",
            text_or_dash(person.date_of_birth.map(date)),
        ),
        ("Email", text_or_dash(person.summary.email.clone())),
        ("Created", clock.relative(person.summary.created_at)),
        ("ID", mono(person.summary.identity_id.prefixed())),
    ]);
    let action = editors.map(|editors| data_editor(person, editors));
    card_with("Personal data", action, definitions(rows))
}

fn data_editor(person: &IdentityView, editors: &Editors) -> AnyView {
    let values = Fields::of([
        ("firstName", person.first_name.clone()),
        ("middleName", person.middle_name.clone()),
        ("lastName", person.last_name.clone()),
        (
            "dateOfBirth",
            person.date_of_birth.map(|day| day.to_string()),
        ),
        ("email", person.summary.email.clone()),
    ]);
    let editor = editors.editor("correct", "correct", values);
    let controls = vec![
        callout(
            Tone::Info,
            "A new name or birth date is screened again, which may change the status.",
        ),
        form_row(
            editor.field("firstName", "First name").input("text"),
            editor.field("middleName", "Middle name").input("text"),
        ),
        form_row(
            editor.field("lastName", "Last name").input("text"),
            editor.field("dateOfBirth", "Date of birth").input("date"),
        ),
        editor.field("email", "Email address").input("email"),
    ];
    editor.opened_by("btn btn-sm", "Correct").view(
        "Correct the personal data",
        controls,
        "Save correction",
    )
}

pub fn profile_card(profile: &Profile, editors: Option<&Editors>) -> AnyView {
    // The picture is not shown: loading it would tell its host whom staff are looking at.
    let rows = vec![
        ("Display name", text_or_dash(profile.display_name.clone())),
        ("Language", text_or_dash(profile.preferred_language.clone())),
        ("Picture", text_or_dash(profile.avatar_url.clone())),
    ];
    let action = editors.map(|editors| profile_editor(profile, editors));
    card_with("Profile", action, definitions(rows))
}

fn profile_editor(profile: &Profile, editors: &Editors) -> AnyView {
    let values = Fields::of([
        ("displayName", profile.display_name.clone()),
        ("preferredLanguage", profile.preferred_language.clone()),
        ("avatarUrl", profile.avatar_url.clone()),
    ]);
    let editor = editors.editor("profile", "profile", values);
    let controls = vec![
        editor
            .field("displayName", "Display name")
            .hint("Shown in place of the legal name, and not screened.")
            .input("text"),
        editor
            .field("preferredLanguage", "Language")
            .hint("A tag such as en or pt-BR.")
            .input("text"),
        editor
            .field("avatarUrl", "Picture URL")
            .placeholder("https://")
            .input("url"),
    ];
    editor
        .opened_by("btn btn-sm", "Edit")
        .view("Edit the profile", controls, "Save profile")
}
