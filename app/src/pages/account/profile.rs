//! A user's own account: their password, two-factor authentication and sessions.

use countersign::kernel::ids::SessionId;
use countersign::tenancy::accounts::{PasswordChange, SignedIn, TotpState};
use countersign::{Member, Result};
use leptos::prelude::*;

use super::{parts::new_password, two_factor};
use crate::{
    components::{
        Clock, Editors, Tone, badge, card, card_with, columns_with_end, console, definitions,
        field, form_error, hidden, once, page_header, role_names, submit, table, tags, text,
    },
    functions::{accounts, security},
    page::{Fields, Form, Reply, Visit},
};

const PATH: &str = "/account";

pub async fn page(visit: Visit) -> Result<Reply> {
    let member = visit.caller.member()?.clone();
    let mut posted = Form::blank();
    if let Some(fields) = visit.form.clone() {
        match act(&fields).await {
            Ok(reply) => return Ok(reply),
            Err(error) => posted = Form::refused(fields, error)?,
        }
    }
    let (totp, sign_ins) = (
        security::view_totp().await?,
        security::list_sign_ins().await?,
    );
    let (clock, status) = (Clock::of(&visit), posted.status());
    let reply = console(&visit, "Your account", move || {
        let password = password(&if posted.fields().has("action") {
            Form::blank()
        } else {
            posted.clone()
        });
        view! {
            {page_header("Your account").description("An administrator of your team sets your role.").view()}
            <div class="split">
                <div class="stack">{where_signed_in(&sign_ins, clock)} {profile(member)}</div>
                <div class="stack">{two_factor_card(&totp, &Editors::new(PATH, posted))} {password}</div>
            </div>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

async fn act(fields: &Fields) -> Result<Reply> {
    let code = fields.get("code").into();
    let (call, notice) = match fields.get("action") {
        "renew" => {
            let codes = security::renew_recovery_codes(code).await?;
            return Ok(two_factor::show_recovery_codes(codes, PATH));
        }
        "disable" => (
            security::disable_totp(code),
            "The authenticator app is removed.",
        ),
        "end" => (
            security::end_sign_in(fields.choice("id", SessionId::parse)?),
            "Signed out there.",
        ),
        _ => {
            let change = PasswordChange {
                current_password: fields.get("currentPassword").into(),
                new_password: fields.get("newPassword").into(),
            };
            (
                accounts::change_password(change),
                "Your password is changed.",
            )
        }
    };
    call.await?;
    Ok(Reply::redirect(PATH).with_notice(notice))
}

fn profile(member: Member) -> AnyView {
    let rows = vec![
        ("Name", text(member.name)),
        ("Organisation", text(member.tenant_name)),
        ("Role", text(role_names(&member.roles))),
        (
            "Privileges",
            tags(member.privileges.iter().map(|privilege| privilege.label())),
        ),
    ];
    card("Profile", definitions(rows))
}

fn password(form: &Form) -> AnyView {
    let current =
        field(form, "currentPassword", "Current password").autocomplete("current-password");
    let body = view! {
        <form method="post" class="form">
            {once()}
            {form_error(form)}
            {current.required().input("password")}
            {new_password(form, "newPassword", "New password")}
            {submit("Change password")}
        </form>
    };
    card("Password", body)
}

fn two_factor_card(state: &TotpState, editors: &Editors) -> AnyView {
    if !state.is_on {
        let link = view! { <a class="btn" href=format!("{}?next={PATH}", two_factor::PATH)>"Set up an authenticator app"</a> };
        return card(
            "Second step",
            view! { <div class="form"><p class="muted">"With a code from your phone, a stolen password is not enough."</p> {link}</div> },
        );
    }
    let ask = |action, label, hint: &'static str| {
        let editor = editors.editor(action, action, Fields::default());
        let code = editor
            .field("code", "Code")
            .hint(hint)
            .required()
            .input("text");
        editor
            .opened_by("btn", label)
            .view(label, vec![code], "Confirm")
    };
    let removal = if state.is_required {
        "Your next sign-in then sets up another app."
    } else {
        "Your password alone then signs you in."
    };
    let buttons = vec![
        ask("renew", "New recovery codes", "The old ones stop working."),
        ask("disable", "Remove the app", removal),
    ];
    let left = format!("Recovery codes left: {}.", state.recovery_codes_left);
    card_with(
        "Second step",
        badge(Tone::Success, "On"),
        view! { <div class="form"><p class="muted">{left}</p> <div class="actions">{buttons}</div></div> },
    )
}

fn where_signed_in(sign_ins: &[SignedIn], clock: Clock) -> AnyView {
    let end = |id: String, label: &'static str| {
        view! { <form method="post">{once()} {hidden("id", id)} <button type="submit" class="btn btn-sm" name="action" value="end">{label}</button></form> }.into_any()
    };
    let row = |one: &SignedIn| {
        vec![
            text(one.device.as_deref().unwrap_or("Unknown browser")),
            clock.relative(one.created_at),
            clock.relative(one.last_seen_at),
            if one.is_current {
                badge(Tone::Info, "This one")
            } else {
                end(one.id.to_string(), "End")
            },
        ]
    };
    let columns = columns_with_end(["Browser", "Began", "Last used", ""]);
    card_with(
        "Where you are signed in",
        (sign_ins.len() > 1).then(|| end(String::new(), "End all others")),
        table(&columns, sign_ins.iter().map(row).collect()),
    )
}
