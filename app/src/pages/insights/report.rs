//! The report for a period, and the rows behind each figure.

use chrono::{Datelike, Days, Months, NaiveDate};
use countersign::console::period_report::{PeriodReport, PeriodRow, ReportSection, SectionFigures};
use countersign::{Privilege, Result};
use leptos::prelude::*;

use super::charts::{SCOPE, format_duration, period_chip, scope_of};
use crate::{
    components::{
        Clock, Icon, List, card_with, column, console, date, empty_state, form_error, grouped,
        icon, mono, page_header, subject_link, text, text_or_dash, two_lines,
    },
    functions::dashboard,
    page::{Fields, Form, Reply, Visit},
    paths::PERIOD_REPORT,
    shared::tenant_filter,
};

pub const ROWS: &str = "/insights/report/rows";

pub async fn figures(mut visit: Visit) -> Result<Reply> {
    let merchants = match visit.caller.require(Privilege::ListReports)?.is_operator {
        true => tenant_filter::merchants().await?,
        false => Vec::new(),
    };
    let (report, refusal) =
        match dashboard::view_period_report(List::of(&visit, SCOPE).query()?).await {
            Ok(report) => (Some(report), Form::blank()),
            Err(error) => (None, Form::refused(Fields::default(), error)?),
        };
    if let Some(report) = &report {
        visit.query = visit.query.with("from", report.from).with("to", report.to);
    }
    let (list, scope, status) = (
        List::of(&visit, SCOPE),
        scope_of(&visit.query),
        refusal.status(),
    );
    let query = Fields::default().with(
        "query",
        serde_json::json!({ "filters": list.query()?.filters }),
    );
    let today = visit.now.with_timezone(&visit.time_zone).date_naive();
    let reply = console(&visit, "Period report", move || {
        let presets =
            [("Last month", 1), ("Last quarter", 3), ("Last year", 12)].map(|(label, months)| {
                period_chip(PERIOD_REPORT, &scope, label, last_whole(months, today))
            });
        let mut filters = list.filters().date("from", "From").date("to", "To");
        if !merchants.is_empty() {
            filters = filters.select("tenantId", "Merchant", merchants);
        }
        let workbook = report.as_ref().map(|_| view! { <a class="btn" href=format!("/api/v1/period-report/workbook?{}", query.to_query()) download>{icon(Icon::ArrowDown)} "Download workbook"</a> });
        let about = report.as_ref().map(|report| {
            format!(
                "{}, {} to {}. Each figure leads to its rows.",
                report.organisation,
                date(report.from),
                date(report.to)
            )
        });
        let cards = report.map(|report| {
            Vec::from_iter(
                report
                    .sections
                    .iter()
                    .map(|section| section_card(section, &report, &scope)),
            )
        });
        view! {
            {page_header("Period report").description(about.unwrap_or_default()).action(view! { <ul class="chips">{Vec::from(presets)}</ul> }).action(workbook).view()}
            {filters.view()} {form_error(&refusal)}
            <div class="period-report">{cards}</div>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

/// The last calendar period of so many months that has ended.
fn last_whole(months: u32, today: NaiveDate) -> (NaiveDate, NaiveDate) {
    let current = today - Days::new(today.day0().into()) - Months::new(today.month0() % months);
    (current - Months::new(months), current - Days::new(1))
}

fn section_card(section: &SectionFigures, report: &PeriodReport, scope: &Fields) -> AnyView {
    let all = scope.with("section", section.section);
    let link = |rows: &Fields, words: String| {
        view! { <a class="link" href=format!("{ROWS}?{}", rows.to_query())>{words}</a> }.into_any()
    };
    let line = |label: String, value: AnyView| {
        view! { <div><dt>{label}</dt><dd>{value}</dd></div> }.into_any()
    };
    let times = [
        ("Median", report.median_seconds_to_decision),
        (
            "Nine in ten within",
            report.ninetieth_percentile_seconds_to_decision,
        ),
    ];
    let times = times
        .into_iter()
        .filter(|_| section.section == ReportSection::Times);
    let mut lines = Vec::from_iter(times.filter_map(|(label, seconds)| {
        Some(line(label.into(), link(&all, format_duration(seconds?))))
    }));
    let counted = section.figures.iter().filter(|figure| figure.count > 0);
    lines.extend(counted.map(|figure| {
        line(
            figure.label.clone(),
            link(&all.with("figure", &figure.figure), grouped(figure.count)),
        )
    }));
    let (total, lines) = match section.total {
        0 => (view! { <span class="faint">"None"</span> }.into_any(), None),
        total => (
            link(&all, format!("{} in all", grouped(total))),
            Some(view! { <dl>{lines}</dl> }),
        ),
    };
    card_with(
        &section.title,
        total,
        view! { <p class="muted">{section.about.clone()}</p> {lines} },
    )
}

pub async fn rows(visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::ListReports)?;
    let section = visit
        .query
        .choice("section", ReportSection::parse)?
        .unwrap_or(ReportSection::Outcomes);
    let list = List::of(&visit, &["from", "to", "tenantId", "section", "figure"]);
    // With no filter bar to show a refusal under, it becomes the error page.
    let page = dashboard::list_period_rows(list.query()?).await?;
    let figure = section
        .figures()
        .into_iter()
        .find(|(figure, _)| *figure == visit.query.get("figure"));
    let title = figure.map_or(section.label().into(), |(_, label)| {
        format!("{}: {label}", section.label())
    });
    let day = |name| visit.query.get(name).parse().ok().map(date);
    let about = day("from")
        .zip(day("to"))
        .map(|(from, to)| format!("From {from} to {to}."));
    let (clock, back) = (
        Clock::of(&visit),
        format!("{PERIOD_REPORT}?{}", scope_of(&visit.query).to_query()),
    );
    Ok(console(&visit, section.label(), move || {
        let row = |row: PeriodRow| {
            let subject = match &row.subject {
                Some(subject) => two_lines(subject_link(subject), subject.kind.label()),
                None => view! { "Erased " {mono(row.subject_id.to_string())} }.into_any(),
            };
            let detail = row.seconds.map(format_duration).or(row.detail);
            vec![
                subject,
                text(row.figure),
                text_or_dash(row.by),
                view! { <span class="prose-cell">{text_or_dash(detail)}</span> }.into_any(),
                clock.relative(row.at),
            ]
        };
        let columns = [
            column("Name"),
            column("Counted as"),
            column("By"),
            column("Detail"),
            column("When").end(),
        ];
        let table = match page.paging.record_count {
            0 => view! { <div class="card">{empty_state(Icon::Search, "No rows", "Nothing was counted here.", ())}</div> }.into_any(),
            _ => list.table(&columns, page.records.into_iter().map(row).collect(), page.paging, ().into_any()),
        };
        (
            page_header(title)
                .back(back, "Period report")
                .description(about.unwrap_or_default())
                .view(),
            table,
        )
    }))
}

#[cfg(test)]
mod tests {
    use super::last_whole;

    #[test]
    fn the_presets_are_calendar_periods_that_have_ended() {
        let period = |months, today: &str| {
            let (from, to) = last_whole(months, today.parse().unwrap());
            format!("{from} {to}")
        };
        assert_eq!(period(1, "2028-03-31"), "2028-02-01 2028-02-29");
        assert_eq!(period(3, "2027-01-01"), "2026-10-01 2026-12-31");
        assert_eq!(period(3, "2027-06-30"), "2027-01-01 2027-03-31");
        assert_eq!(period(12, "2027-12-31"), "2026-01-01 2026-12-31");
    }
}
