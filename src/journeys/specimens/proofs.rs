//! A fictional proof of any type, with a statement that it bears out.

use chrono::Days;

use crate::verification::proofs::ProofSubmission;
use crate::verification::records::{Company, RequestType, StatedField, Statement};
use crate::vision::{picture, specimen};
use crate::{Error, Platform, Result};

/// In the order of the type's fields.
fn invented(kind: RequestType) -> &'static [&'static str] {
    match kind {
        RequestType::Identity => &[],
        RequestType::Address => &[
            "12 Fern Row",
            "Flat 3",
            "Sampletown",
            "Westshire",
            "UT4 7QX",
        ],
        RequestType::Income => &["Utopia Boat Works", "2,450.00"],
        RequestType::Qualification => &["Utopia Polytechnic", "Diploma in Accounting", "2019"],
        RequestType::Reference => &["Morgan Sample", "Utopia Boat Works"],
        RequestType::Company => &["Sample Trading Limited", "900001"],
    }
}

/// It names `name`, and was issued ten days ago. A company is the one that is `named`, or else an invented one.
pub(crate) async fn proof(
    platform: &Platform,
    kind: RequestType,
    name: &str,
    named: Option<Company>,
) -> Result<ProofSubmission> {
    let fields = StatedField::of(kind).iter().zip(invented(kind));
    let mut stated = Statement(
        fields
            .map(|(field, &value)| (field.name.into(), value.into()))
            .collect(),
    );
    if let Some(named) = named.filter(|_| kind == RequestType::Company) {
        stated = (&named).into();
    }
    let lines = Vec::from_iter(
        StatedField::of(kind)
            .iter()
            .map(|field| (field.label(), stated.get(field.name).to_owned())),
    );
    let (name, issued) = (name.to_owned(), platform.today() - Days::new(10));
    let drawing = tokio::task::spawn_blocking(move || {
        let mut facts = Vec::from_iter(
            lines
                .iter()
                .filter(|(_, value)| !value.is_empty())
                .map(|(label, value)| (&**label, &**value)),
        );
        let mut addressee = vec![&*name];
        if kind == RequestType::Address {
            addressee.extend(facts.drain(..).map(|(_, value)| value));
        }
        picture::jpeg(
            &specimen::paper(kind.label(), &addressee, &facts, issued),
            90,
        )
    });
    let front = drawing
        .await
        .map_err(Error::internal)?
        .map_err(Error::internal)?;
    Ok(ProofSubmission {
        kind,
        stated,
        entries: Vec::new(),
        front,
        back: None,
    })
}
