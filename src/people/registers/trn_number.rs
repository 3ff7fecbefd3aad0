//! Reads a Taxpayer Registration Number (TRN) however it is written. No check digit is published,
//! so none is enforced.

use crate::kernel::tabular::quoted;
use crate::say;

/// Nine digits in any usual spelling, as NNN-NNN-NNN. A refusal says what is wrong.
pub(crate) fn read(text: &str) -> Result<String, String> {
    let digits = digits(text)?;
    // Business forms add a branch, which is 0000 for a person.
    let digits = digits
        .strip_suffix("0000")
        .filter(|trn| trn.len() == 9)
        .unwrap_or(&digits);
    match digits.len() {
        9 => Ok(format!(
            "{}-{}-{}",
            &digits[..3],
            &digits[3..6],
            &digits[6..]
        )),
        count => Err(say!("trn-digit-count", count = count)),
    }
}

fn digits(text: &str) -> Result<String, String> {
    let plain = deunicode::deunicode(text).to_ascii_uppercase();
    let plain = plain
        .trim()
        .trim_start_matches("TRN")
        .trim_start_matches([' ', ':', '#']);
    let digits: String = plain
        .chars()
        .filter(|sign| !sign.is_whitespace() && !"-./,'".contains(*sign))
        .collect();
    match digits.chars().find(|sign| !sign.is_ascii_digit()) {
        Some(sign) => Err(say!("trn-stray-sign", sign = quoted(&sign.to_string()))),
        None => Ok(digits),
    }
}

/// A spreadsheet takes a TRN for a number, drops its leading zeros and may add decimals.
pub(crate) fn from_spreadsheet(text: &str) -> Result<String, String> {
    if text.to_uppercase().contains("E+") {
        return Err(format!(
            "{} has lost digits. Format the column as text, and enter it again.",
            quoted(text)
        ));
    }
    let number = text
        .rsplit_once('.')
        .filter(|(_, decimals)| matches!(*decimals, "0" | "00"))
        .map_or(text, |(whole, _)| whole)
        .replace(',', "");
    let is_bare =
        (6..9).contains(&number.len()) && number.bytes().all(|sign| sign.is_ascii_digit());
    read(&if is_bare {
        format!("{number:0>9}")
    } else {
        number
    })
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    use super::*;

    #[test]
    fn any_trn_reads_back_from_every_usual_spelling() {
        let mut rng = StdRng::seed_from_u64(9);
        for _ in 0..500 {
            let value: u32 = rng.random_range(100_000..1_000_000_000)
                / [1, 1, 100][rng.random_range(0..3)]
                + 100_000;
            let digits = format!("{:09}", value % 1_000_000_000);
            let (a, b, c) = (&digits[..3], &digits[3..6], &digits[6..]);
            let trn = Ok(format!("{a}-{b}-{c}"));
            for spelling in [
                digits.clone(),
                format!(" {a} {b} {c} "),
                format!("{a}–{b}–{c}"),
                format!("TRN: {a}.{b}.{c}"),
                format!("{a}-{b}-{c}-0000"),
                format!("'{digits}"),
            ] {
                assert_eq!(
                    (read(&spelling), from_spreadsheet(&spelling)),
                    (trn.clone(), trn.clone()),
                    "{spelling}"
                );
            }
            for spelling in [
                value.to_string(),
                format!("{value}.0"),
                format!("{value}.00"),
            ] {
                assert_eq!(from_spreadsheet(&spelling), trn, "{spelling}");
            }
        }
    }

    #[test]
    fn a_refusal_says_what_is_wrong() {
        assert!(read("12345678").unwrap_err().ends_with("This has 8."));
        assert!(read("123-45O-789").unwrap_err().contains("“O”"));
        assert!(
            from_spreadsheet("1.23457E+08")
                .unwrap_err()
                .contains("lost digits")
        );
        assert!(
            from_spreadsheet("123-456-78").is_err()
                && from_spreadsheet("42").is_err()
                && read("").is_err()
        );
    }
}
