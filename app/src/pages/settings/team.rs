//! A tenant's people: one's own, or with `?tenant=` a merchant's.

use countersign::console::exports::ListName;
use countersign::kernel::ids::{TenantId, UserId};
use countersign::platform::listing::{FilterValue, ListQuery};
use countersign::tenancy::accounts::{Invitation, NewInvitation};
use countersign::{Error, Privilege, Result, Role};
use leptos::prelude::*;

use super::team_table::{members, role_choices};
use crate::{
    components::{
        Clock, card, confirm, console, export_link, field, form_error, hidden, once, page_header,
        submit,
    },
    functions::{accounts, security},
    page::{Fields, Form, Reply, Visit},
    paths,
};

/// Whose team the page shows.
struct Team {
    /// `None` for the caller's own.
    other: Option<TenantId>,
    name: String,
    is_staff: bool,
    is_closed: bool,
}

pub async fn page(visit: Visit) -> Result<Reply> {
    let viewer = visit.caller.require(Privilege::ManageUsers)?.actor;
    let team = team(&visit).await?;
    if let Some(closed) = team.other.filter(|_| team.is_closed) {
        let notice = "This merchant is closed, so its team cannot be changed.";
        return Ok(Reply::redirect(paths::tenant(closed)).with_notice(notice));
    }
    let (mut invite_form, mut row_form) = (Form::blank(), Form::blank());
    match visit.form.clone() {
        None => {}
        Some(fields) if fields.get("action") == "invite" => match invite(&fields, &team).await {
            Ok(Invitation { email, link, .. }) => {
                let label = format!("Invitation link for {email}");
                return Ok(Reply::redirect(visit.url()).with_secret(label, link));
            }
            Err(error) => invite_form = Form::refused(fields, error)?,
        },
        Some(fields) => match change(&fields, &team).await {
            Ok(notice) => return Ok(Reply::redirect(visit.url()).with_notice(notice)),
            Err(error) => row_form = Form::refused(fields, error)?,
        },
    }
    let (users, requires_totp) = (
        accounts::list_users(team.other).await?,
        security::is_totp_required(team.other).await?,
    );
    let (clock, status) = (
        Clock::of(&visit),
        invite_form.status().max(row_form.status()),
    );
    let reply = console(&visit, "Team", move || {
        view! {
            {header(&team, requires_totp)}
            {form_error(&row_form)}
            <div class="split">
                <div class="card">{members(&users, viewer, team.is_staff, clock)}</div>
                {invite_card(&invite_form, &team)}
            </div>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

async fn team(visit: &Visit) -> Result<Team> {
    let member = visit.caller.member()?;
    let asked = visit.query.choice("tenant", TenantId::parse)?;
    let Some(id) = asked.filter(|id| *id != member.tenant) else {
        return Ok(Team {
            other: None,
            name: member.tenant_name.clone(),
            is_staff: member.is_operator,
            is_closed: false,
        });
    };
    let known = match member.can(Privilege::ManageTenants) {
        true => accounts::list_tenants().await?,
        false => Vec::new(),
    };
    let tenant = known.into_iter().find(|tenant| tenant.id == id);
    let tenant = tenant.ok_or_else(|| Error::not_found("Merchant"))?;
    Ok(Team {
        other: Some(id),
        name: tenant.name,
        is_staff: tenant.is_operator,
        is_closed: tenant.closed_at.is_some(),
    })
}

fn roles(fields: &Fields) -> Result<Vec<Role>> {
    fields.choices("roles", Role::parse)
}

async fn invite(fields: &Fields, team: &Team) -> Result<Invitation> {
    let input = NewInvitation {
        name: fields.get("name").to_owned(),
        email: fields.get("email").to_owned(),
        roles: roles(fields)?,
        tenant_id: team.other,
    };
    Ok(accounts::invite_user(input).await?)
}

/// Applies a row's action, and says what was done.
async fn change(fields: &Fields, team: &Team) -> Result<&'static str> {
    if let Some(required) = fields.opt("requireTotp") {
        security::require_totp(team.other, required == "true").await?;
        return Ok("The rule on the second step is saved.");
    }
    let user = UserId::parse("user", fields.get("user"))?;
    let (call, notice) = match fields.get("action") {
        "roles" => (
            accounts::change_roles(user, roles(fields)?),
            "The roles are saved.",
        ),
        "reset-totp" => (
            security::reset_totp(user),
            "Their second step is removed, and they are signed out.",
        ),
        "disable" => (accounts::disable_user(user), "The account is disabled."),
        "enable" => (accounts::enable_user(user), "The account is enabled."),
        _ => return Err(Error::invalid("action", "This page has no such action.")),
    };
    call.await?;
    Ok(notice)
}

fn header(team: &Team, requires_totp: bool) -> AnyView {
    let two_factor = match requires_totp {
        true => confirm(
            "totp",
            "Stop requiring a second step",
            "Make the second step optional?",
            "Those who have an authenticator app go on using it.",
        ),
        false => confirm(
            "totp",
            "Require a second step",
            "Require an authenticator app?",
            "From now on, nobody on this team gets in by password alone. Whoever has no app is led to set one up.",
        ),
    };
    let two_factor = two_factor
        .hidden("requireTotp", (!requires_totp).to_string())
        .confirm_label("Save the rule")
        .harmless()
        .view();
    let header = match team.other {
        Some(id) => page_header(&team.name)
            .back(paths::TENANTS, "Merchants")
            .action(view! { <a class="btn" href=paths::tenant(id)>"Rename or close"</a> }),
        None => page_header("Team"),
    };
    let filters = team
        .other
        .map(|tenant| ("tenantId".into(), FilterValue::One(tenant.to_string())))
        .into_iter()
        .collect();
    header
        .action(two_factor)
        .action(export_link(
            ListName::Team,
            &ListQuery {
                filters,
                ..ListQuery::default()
            },
        ))
        .description(format!("The people who can sign in for {}.", team.name))
        .view()
}

fn invite_card(form: &Form, team: &Team) -> AnyView {
    let email = field(form, "email", "Email").hint("They get a link for choosing a password.");
    let body = view! {
        <form method="post" class="form">
            {once()}
            {form_error(form)}
            {hidden("action", "invite")}
            {field(form, "name", "Name").autocomplete("off").required().input("text")}
            {email.autocomplete("off").required().input("email")}
            {field(form, "roles", "Roles").checkboxes(role_choices(team.is_staff))}
            {submit("Send invitation")}
        </form>
    };
    card("Invite someone", body)
}
