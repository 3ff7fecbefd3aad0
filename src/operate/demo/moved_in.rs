//! Customers whom the credit union brought along from its earlier vendor, and one row that it has yet to mend.

use chrono::Days;

use super::{cast::Merchant, teams::Teams};
use crate::kernel::tabular::Source;
use crate::people::imports::{self, FileImport, ImportOptions};
use crate::{Platform, Result};

pub async fn play(platform: &Platform, teams: &Teams) -> Result<()> {
    let today = platform.today();
    let (verified, soon, past, later) = (
        today - Days::new(500),
        today + Days::new(12),
        today - Days::new(20),
        today + Days::new(2000),
    );
    let file = format!(
        "Name,Born,Email,Mobile,Customer no,Verified at,Document,Document no,Issuing country,Expiry\n\
         Odalys Winterbourne,1981-03-17,odalys.winterbourne@example.com,,CU-20417,{verified},Passport,U5520417,JM,{later}\n\
         Fitzroy Ambleside,1964-11-02,,+18765550164,CU-20433,{verified},Driver licence,900664102,JM,{soon}\n\
         Ingrid Saltmarsh,1990-07-29,ingrid.saltmarsh@example.com,,CU-20458,{verified},Passport,U5520458,GB,{past}\n\
         Barnaby Quillfeather,1975-05-09,barnaby.quillfeather@example,,CU-20460,{verified},Passport,U5520460,JM,{later}\n"
    );
    let import = FileImport {
        merchant: Some(
            teams
                .merchant(Merchant::CreditUnion)
                .member()?
                .tenant
                .to_string(),
        ),
        file_name: "members.csv".into(),
        source: Source::InMemory(file.into_bytes().into()),
        options: ImportOptions {
            verified_by: Some("Utopia Checks".into()),
            ..ImportOptions::default()
        },
        is_a_trial: false,
    };
    imports::import_file(platform, import, |_, _| (), async |_, _| Ok(()))
        .await
        .map(drop)
}
