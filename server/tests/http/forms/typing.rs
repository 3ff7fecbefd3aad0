//! What a user would put into each field.

use crate::{
    app::TestApp,
    browser::{Control, Form},
    scene::{SPECIMEN, code_sent_to},
};

pub const PASSWORD: &str = "marble kettle orbit fern";
/// The customer whose link and own page are walked.
pub const CUSTOMER: &str = "walker@example.com";

pub fn is_typed(control: &Control) -> bool {
    ["text", "textarea", "email", "tel", "url", "date", "number"].contains(&&*control.kind)
}

/// Fills what is empty. `serial` differs from form to form, so that no name or contact is taken already.
pub fn fill(app: &TestApp, mut form: Form, serial: usize, receiver: &str) -> Form {
    for index in 0..form.controls.len() {
        let control = &form.controls[index];
        let mut alike = form
            .controls
            .iter()
            .filter(|other| other.name == control.name);
        let is_empty = alike.all(|other| other.value.as_ref().is_none_or(Vec::is_empty));
        let value = match &*control.kind {
            "hidden" | "submit" => continue,
            "file" => file(&form, &control.name),
            _ if !is_empty && !is_corrected(&form, &control.name) => continue,
            "select" | "radio" | "checkbox" => choice(control).map(Into::into),
            _ => text(app, &form, control, serial, receiver).map(Into::into),
        };
        form.controls[index].value = value.or(form.controls[index].value.take());
    }
    form
}

/// These forms refuse to save what they have already.
fn is_corrected(form: &Form, name: &str) -> bool {
    matches!(
        (form.value("action"), name),
        (Some("contact"), "emailAddress")
            | (Some("rename"), "name")
            | (Some("sensitivity"), "sensitivity")
    )
}

fn choice(control: &Control) -> Option<String> {
    let is_optional = [
        "removeLogo",
        "withTrn",
        "trn",
        "dateOrder",
        "conditions",
        "flowId",
        "isDefault",
        "liveSelfie",
        "optionalTypes",
    ]
    .contains(&&*control.name)
        || control.name.starts_with("columns.")
        || control.name.ends_with(".remove");
    let mut choices = control.choices.iter().filter(|value| !value.is_empty());
    choices.next().filter(|_| !is_optional).cloned()
}

fn file(form: &Form, name: &str) -> Option<Vec<u8>> {
    Some(match name {
        _ if form.target.contains("/bulk") || form.target.contains("/imports") => {
            b"name,email\nAnn Roe,ann.roe@example.com\n".into()
        }
        _ if form.target.contains("/watchlists") => b"name\nBarred Person\n".into(),
        _ if form.target.contains("/registers") => {
            b"trn,first_name,last_name,date_of_birth\n900111222,Ann,Roe,1980-01-02\n".into()
        }
        "files" | "back" => return None,
        _ => SPECIMEN.clone(),
    })
}

fn text(
    app: &TestApp,
    form: &Form,
    control: &Control,
    serial: usize,
    receiver: &str,
) -> Option<String> {
    let is_customers = ["/me", "/verify/", "/recover"]
        .iter()
        .any(|path| form.target.starts_with(path));
    Some(match control.name.trim_start_matches("decision.") {
        _ if control.kind == "password" => PASSWORD.into(),
        "code" if is_customers => code_sent_to(app, CUSTOMER),
        // The outbox's newest message, whomever it is for.
        "code" => code_sent_to(app, ""),
        "contact" => CUSTOMER.into(),
        "email" | "emailAddress" | "oldContact" | "handle" => format!("typed{serial}@example.com"),
        "phoneNumber" | "number" | "phone" => format!("+1876555{}", 1000 + serial),
        "url" => receiver.into(),
        "allowedOrigins" => "https://shop.example".into(),
        name if name.ends_with("].label") => format!("Typed {serial}?"),
        "colour" => "#0b6b53".into(),
        "country" => "JM".into(),
        "days" | "months" | "serviceMinutes" => "30".into(),
        "trn" if is_customers || form.value("action") == Some("check-trn") => {
            format!("900{:06}", serial)
        }
        "find" => "900418263".into(),
        "confirmation" => "ERASE".into(),
        "key" => format!("typed{serial}"),
        // A meeting's question is drawn by lot, and some take only a date.
        "dateOfBirth" | "answer" => "1980-01-02".into(),
        "name" | "organisation" | "firstName" | "lastName" | "displayName" | "street1" | "city"
        | "line1" | "town" | "employer" | "amount" | "institution" | "title" | "referee"
        | "registrationNumber" | "value" | "idNumber" | "referenceNumber" => {
            format!("Typed {serial}")
        }
        _ if control.kind == "textarea" => format!("Typed in form {serial}."),
        "reason" | "comment" | "note" => format!("Typed in form {serial}."),
        _ => return None,
    })
}
