//! Ids. An input is tried as the text of one, and as its twelve bytes.

use countersign::kernel::ids::{IdentityId, Prefixed};

pub fn check(input: &[u8]) {
    let text = String::from_utf8_lossy(input);
    match IdentityId::parse("id", &text) {
        Ok(id) => {
            assert!(text.is_ascii() && (24..=45).contains(&text.len()));
            assert_eq!(read(&id.uuid().to_string()), id);
            // Only a UUID can hold more than the twelve bytes that the other spellings keep.
            let is_uuid = uuid::Uuid::try_parse(&text).is_ok();
            assert!(is_uuid || text.to_ascii_lowercase().ends_with(&id.to_string()));
        }
        Err(error) => assert_eq!(error.fields()[0].field, "id"),
    }
    if let Some(bytes) = input.get(..12) {
        let digits = hex::encode(bytes);
        let id = read(&digits);
        assert_eq!(id.to_string(), digits);
        for spelling in [id.prefixed(), id.uuid().to_string(), digits.to_uppercase()] {
            assert_eq!(read(&spelling), id);
        }
    }
}

fn read(text: &str) -> IdentityId {
    IdentityId::parse("id", text).unwrap()
}
