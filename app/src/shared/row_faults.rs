//! What is wrong with the rows of a file.

use countersign::people::registers::RowFault;
use leptos::prelude::*;

use crate::components::{self, column, text_or_dash};

pub fn table(faults: Vec<RowFault>) -> AnyView {
    let row = |fault: RowFault| {
        vec![
            text_or_dash(fault.line.map(|line| line.to_string())),
            view! { <span class="prose-cell">{fault.cause}</span> }.into_any(),
        ]
    };
    components::table(
        &[column("Line"), column("Cause")],
        faults.into_iter().map(row).collect(),
    )
}
