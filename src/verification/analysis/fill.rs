//! Copies what was read into the fields that are still empty.

use crate::verification::records::{DocumentInfo, PersonalInfo};
use crate::vision::document::{FieldName::*, Reading};

pub(crate) fn fill(person: &mut PersonalInfo, document: &mut DocumentInfo, reading: &Reading) {
    let (biography, address) = (&mut person.biography, &mut person.address);
    let texts = [
        (FirstName, &mut biography.first_name),
        (MiddleName, &mut biography.middle_name),
        (LastName, &mut biography.last_name),
        (Line1, &mut address.line1),
        (Line2, &mut address.line2),
        (Town, &mut address.town),
        (Parish, &mut address.parish),
        (Issuer, &mut document.issuer),
        (CountryOfIssue, &mut document.country_of_issue),
        (IdNumber, &mut document.id_number),
        (ControlNumber, &mut document.control_number),
    ];
    for (name, field) in texts {
        *field = field.take().or_else(|| reading.text(name).map(Into::into));
    }
    let dates = [
        (DateOfBirth, &mut biography.date_of_birth),
        (IssueDate, &mut document.issue_date),
        (ExpirationDate, &mut document.expiration_date),
        (FirstIssueDate, &mut document.first_issue_date),
    ];
    for (name, field) in dates {
        *field = field.or(reading.date(name));
    }
}
