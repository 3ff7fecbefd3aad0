//! Charts over a chosen period, and the rows behind each bar.

use chrono::{Days, NaiveDate};
use countersign::console::exports::ListName;
use countersign::console::insights::{Chart, Insights, Measure};
use countersign::verification::records::RequestOutcome;
use countersign::{Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        Clock, Icon, LinkedBar, List, Status, Tone, bars, card_with, columns, columns_with_end,
        console, date, empty_state, form_error, grouped, page_header, subject_link, text,
    },
    functions::dashboard,
    page::{Fields, Form, Reply, Visit},
    shared::tenant_filter,
};

pub const CHARTS: &str = "/insights";
pub const ROWS: &str = "/insights/rows";
/// These select the rows of one bar. The first four select its chart, and the first three all charts.
const BAR_FILTERS: &[&str] = &["from", "to", "tenantId", "measure", "bucket"];
const CHART_FILTERS: &[&str] = BAR_FILTERS.split_at(4).0;
pub const SCOPE: &[&str] = BAR_FILTERS.split_at(3).0;

pub async fn charts(mut visit: Visit) -> Result<Reply> {
    let merchants = match visit.caller.require(Privilege::ListReports)?.is_operator {
        true => tenant_filter::merchants().await?,
        false => Vec::new(),
    };
    let (insights, refusal) = match dashboard::view_insights(List::of(&visit, SCOPE).query()?).await
    {
        Ok(insights) => (Some(insights), Form::blank()),
        Err(error) => (None, Form::refused(Fields::default(), error)?),
    };
    if let Some(insights) = &insights {
        visit.query = visit
            .query
            .with("from", insights.from)
            .with("to", insights.to);
    }
    let (list, scope, status) = (
        List::of(&visit, SCOPE),
        scope_of(&visit.query),
        refusal.status(),
    );
    let today = visit.now.with_timezone(&visit.time_zone).date_naive();
    let reply = console(&visit, "Insights", move || {
        let preset = |(days, label): (u64, _)| {
            period_chip(CHARTS, &scope, label, (today - Days::new(days - 1), today))
        };
        let presets = Vec::from(
            [
                (1, "Today"),
                (7, "7 days"),
                (30, "30 days"),
                (90, "90 days"),
                (365, "A year"),
            ]
            .map(preset),
        );
        let mut filters = list.filters().date("from", "From").date("to", "To");
        if !merchants.is_empty() {
            filters = filters.select("tenantId", "Merchant", merchants);
        }
        let charts = insights.map(|insights| {
            insights
                .charts
                .iter()
                .map(|chart| chart_card(chart, &insights, &scope))
                .collect::<Vec<_>>()
        });
        view! {
            {page_header("Insights").description("Each bar leads to the cases that it counts.").action(view! { <ul class="chips">{presets}</ul> }).view()}
            {filters.view()} {form_error(&refusal)}
            <div class="insights">{charts}</div>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

/// A link to the page at `path` for another period.
pub fn period_chip(
    path: &str,
    scope: &Fields,
    label: &'static str,
    (from, to): (NaiveDate, NaiveDate),
) -> AnyView {
    let period = scope.with("from", from).with("to", to);
    let current = (period.get("from") == scope.get("from") && period.get("to") == scope.get("to"))
        .then_some("true");
    view! { <li class="chip"><a href=format!("{path}?{}", period.to_query()) aria-current=current>{label}</a></li> }.into_any()
}

pub fn scope_of(query: &Fields) -> Fields {
    query.filter(|name, value| SCOPE.contains(&name) && !value.is_empty())
}

fn chart_card(chart: &Chart, insights: &Insights, scope: &Fields) -> AnyView {
    let (measure, all) = (chart.measure, scope.with("measure", chart.measure));
    let linked = chart.bars.iter().map(|bar| LinkedBar {
        label: bar.label.clone(),
        count: bar.count,
        href: format!("{ROWS}?{}", all.with("bucket", &bar.bucket).to_query()),
        tone: match (measure, bar.bucket.as_str()) {
            (Measure::RequestOutcomes, outcome) => {
                outcome.parse().map_or(Tone::Info, RequestOutcome::tone)
            }
            (_, "cleared" | "finished") => Tone::Success,
            (Measure::Outcomes | Measure::Reasons, _) => Tone::Danger,
            (Measure::DropOut, _) | (Measure::Backlog, "3" | "4") => Tone::Warning,
            _ => Tone::Info,
        },
    });
    let total: i64 = chart.bars.iter().map(|bar| bar.count).sum();
    let summary = match (measure, insights.median_seconds_to_decision) {
        (Measure::TimeToDecision, Some(seconds)) => format!("Median {}", format_duration(seconds)),
        (Measure::Backlog, _) => format!("{} waiting now", grouped(total)),
        (Measure::Volume, _) => format!("{} in all, by {}", grouped(total), insights.unit),
        _ => format!("{} in all", grouped(total)),
    };
    let body = match measure {
        Measure::Volume => columns(linked.collect()),
        _ if total == 0 => view! { <p class="muted">"None."</p> }.into_any(),
        _ => bars(linked.collect()),
    };
    card_with(
        measure.label(),
        view! { <a class="link" href=format!("{ROWS}?{}", all.to_query())>{summary}</a> },
        body,
    )
}

pub fn format_duration(seconds: f64) -> String {
    match seconds {
        ..90.0 => format!("{seconds:.0} s"),
        ..5400.0 => format!("{:.0} min", seconds / 60.0),
        _ => format!("{:.1} h", seconds / 3600.0),
    }
}

pub async fn rows(mut visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::ListReports)?;
    let measure = visit
        .query
        .choice("measure", Measure::parse)?
        .unwrap_or(Measure::Outcomes);
    visit.query = visit.query.with("measure", measure);
    let chart = List::of(&visit, CHART_FILTERS);
    let insights = dashboard::view_insights(chart.query()?).await?;
    let list = List::of(&visit, BAR_FILTERS);
    // With no filter bar to show a refusal under, it becomes the error page.
    let page = dashboard::list_insight_rows(list.query()?).await?;
    let bar = insights
        .charts
        .iter()
        .flat_map(|chart| &chart.bars)
        .find(|bar| bar.bucket == visit.query.get("bucket"));
    let title = bar.map_or(measure.label().into(), |bar| {
        format!("{}: {}", measure.label(), bar.label)
    });
    let about = match measure {
        Measure::Backlog => "Waiting now.".into(),
        _ => format!("From {} to {}.", date(insights.from), date(insights.to)),
    };
    let (clock, back) = (
        Clock::of(&visit),
        format!("{CHARTS}?{}", scope_of(&visit.query).to_query()),
    );
    Ok(console(&visit, measure.label(), move || {
        let rows = page.records.iter().map(|row| {
            vec![
                subject_link(&row.subject),
                text(row.subject.kind.label()),
                text(&row.subject.status),
                clock.relative(row.at),
            ]
        });
        let headings = columns_with_end(["Name", "Kind", "Status now", "When"]);
        let table = match page.paging.record_count {
            0 => view! { <div class="card">{empty_state(Icon::Search, "No rows", "Nothing was counted here.", ())}</div> }.into_any(),
            _ => list.table(&headings, rows.collect(), page.paging, ().into_any()),
        };
        (
            page_header(title)
                .back(back, "Insights")
                .description(about)
                .action(list.export(ListName::Insights))
                .view(),
            table,
        )
    }))
}
