//! The table of a team's members, with what can be done to each.

use countersign::tenancy::accounts::{User, UserStatus};
use countersign::{Actor, Role};
use leptos::prelude::*;

use crate::{
    components::{
        Choice, Clock, Icon, choice, columns_with_end, confirm, empty_state, field, role_names,
        status_badge, table, text, two_lines,
    },
    page::Form,
};

pub fn role_choices(is_staff: bool) -> impl Iterator<Item = Choice> {
    let roles = Role::ALL
        .iter()
        .filter(move |role| role.is_staff() == is_staff);
    roles.map(|role| choice(role, role.label()))
}

pub fn members(users: &[User], viewer: Actor, is_staff: bool, clock: Clock) -> AnyView {
    if users.is_empty() {
        let next_step = "Invite a merchant admin, who can then invite the rest of the team.";
        return empty_state(Icon::Users, "No one here yet", next_step, ());
    }
    let row = |user: &User| {
        let is_viewer = viewer == Actor::User(user.id);
        vec![
            person(user),
            text(role_names(&user.roles)),
            status(user, clock),
            actions(user, is_viewer, is_staff),
        ]
    };
    let columns = columns_with_end(["Member", "Role", "Sign-in", ""]);
    table(&columns, users.iter().map(row).collect())
}

fn person(user: &User) -> AnyView {
    view! { <div class="wrap-anywhere md:min-w-40">{two_lines(user.name.clone(), &user.email)}</div> }.into_any()
}

fn status(user: &User, clock: Clock) -> AnyView {
    let last_sign_in = clock.relative_or(user.last_sign_in_at, "Never");
    view! { {status_badge(user.status)} <div class="text-faint mt-0.5 text-xs">{last_sign_in}</div> }.into_any()
}

fn actions(user: &User, is_viewer: bool, is_staff: bool) -> AnyView {
    let buttons = match user.status {
        _ if is_viewer => vec![view! { <span class="tag">"You"</span> }.into_any()],
        UserStatus::Disabled => vec![enable(user)],
        UserStatus::Invited => vec![invite_again(user, is_staff), disable(user)],
        UserStatus::Active => vec![
            user.has_second_step.then(|| reset_totp(user)).into_any(),
            edit_roles(user, is_staff),
            disable(user),
        ],
    };
    view! { <div class="actions">{buttons}</div> }.into_any()
}

fn roles_field(user: &User, is_staff: bool) -> AnyView {
    let held = Form::prefilled(
        user.roles
            .iter()
            .map(|role| ("roles", role.as_str()))
            .collect(),
    );
    field(&held, "roles", "Roles").checkboxes(role_choices(is_staff))
}

fn invite_again(user: &User, is_staff: bool) -> AnyView {
    let consequence = "They get a new link, and the earlier one stops working.";
    confirm(
        format!("invite-{}", user.id),
        "Resend",
        format!("Invite {} again?", user.name),
        consequence,
    )
    .field(roles_field(user, is_staff))
    .action("invite", "Send new link")
    .hidden("name", &user.name)
    .hidden("email", &user.email)
    .harmless()
    .small()
    .view()
}

fn edit_roles(user: &User, is_staff: bool) -> AnyView {
    let question = format!("Change the roles of {}", user.name);
    confirm(
        format!("roles-{}", user.id),
        "Edit",
        question,
        "The change applies at once.",
    )
    .field(roles_field(user, is_staff))
    .action("roles", "Save roles")
    .hidden("user", user.id.to_string())
    .harmless()
    .small()
    .view()
}

fn disable(user: &User) -> AnyView {
    let consequence =
        "They are signed out everywhere and cannot sign in until you enable them again.";
    confirm(
        format!("disable-{}", user.id),
        "Disable",
        format!("Disable {}?", user.name),
        consequence,
    )
    .action("disable", "Disable account")
    .hidden("user", user.id.to_string())
    .small()
    .view()
}

fn enable(user: &User) -> AnyView {
    let consequence = "They get back the roles that they had.";
    confirm(
        format!("enable-{}", user.id),
        "Enable",
        format!("Enable {}?", user.name),
        consequence,
    )
    .action("enable", "Enable account")
    .hidden("user", user.id.to_string())
    .harmless()
    .small()
    .view()
}

fn reset_totp(user: &User) -> AnyView {
    let consequence = "Their authenticator app and recovery codes stop working, and they are signed out. Be sure that it is they who ask.";
    let question = confirm(
        format!("totp-{}", user.id),
        "Reset app",
        format!("Reset the second step of {}?", user.name),
        consequence,
    );
    question
        .action("reset-totp", "Reset it")
        .hidden("user", user.id.to_string())
        .small()
        .view()
}
