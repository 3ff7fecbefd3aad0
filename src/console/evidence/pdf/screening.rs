//! The section on screening: each hit with its decision, and each screening with its lists.

use super::{Writer, editions, text};
use crate::people::screening::{Hit, HitStatus};

impl Writer<'_> {
    pub fn screening(&mut self) {
        let customer = &self.evidence.customer;
        self.pdf.section("Screening");
        if self.evidence.is_merchants_copy && customer.identity_id.is_none() {
            return self.pdf.note("The merchant keeps no record of its own on this customer, so this copy has no screening.");
        }
        self.pdf.note("Screening compares the name and birth date with watchlists, such as sanctions lists. A hit is a possible match, which a reviewer confirms or dismisses.");
        self.if_none(&customer.hits, "There is no hit.");
        customer.hits.iter().for_each(|hit| self.hit(hit));
        if !customer.screenings.is_empty() {
            self.pdf.heading("Each screening of the record");
            let rows = customer.screenings.iter().rev().map(|result| {
                let decision = &result.decision;
                let found = decision
                    .reason
                    .as_deref()
                    .unwrap_or("Nothing found that needs a review");
                [
                    self.time(result.checked_at),
                    format!("{}: {found}", decision.outcome.label()),
                    editions(&decision.editions),
                ]
            });
            self.pdf.table(
                [
                    ("When", 0.23),
                    ("Result", 0.37),
                    ("Lists, in the edition that was searched", 0.4),
                ],
                Vec::from_iter(rows),
            );
        }
    }

    fn hit(&mut self, hit: &Hit) {
        let (matched, entry) = (&hit.matched, &hit.matched.entry);
        self.pdf.heading(&format!(
            "Hit on {}: {}",
            hit.list,
            hit.status.label().to_lowercase()
        ));
        let decision = |status: HitStatus, by: &Option<String>, at, comment: &Option<String>| {
            let by = by
                .as_ref()
                .map(|by| format!(" by {by}"))
                .unwrap_or_default();
            format!(
                "{}{by} on {}. {}",
                status.label(),
                self.time(at),
                text(comment)
            )
        };
        let earlier = hit
            .earlier_decisions
            .iter()
            .map(|one| decision(one.status, &one.decided_by, one.decided_at, &one.comment));
        let facts = [
            (
                "Decision",
                hit.decided_at.map_or("None yet.".into(), |at| {
                    decision(hit.status, &hit.decided_by, at, &hit.comment)
                }),
            ),
            ("Earlier decisions", Vec::from_iter(earlier).join("\n")),
            (
                "Listed as",
                format!("{} (entry {})", matched.matched_name.text, entry.id),
            ),
            ("Kind of list", matched.category.label().into()),
            ("Programmes", entry.programs.join(", ")),
            ("Edition of the list", editions(hit.edition.as_slice())),
            ("Name that was screened", hit.name.clone()),
            (
                "Likeness",
                format!(
                    "{:.1} of 100. {}",
                    matched.score,
                    matched.explanation.join(" ")
                ),
            ),
            ("Opened", self.time(hit.opened_at)),
        ];
        self.pdf.facts(&facts);
    }
}
