//! The report as an Excel workbook: a sheet of figures, each linked to its rows on the sheet of its section.

use chrono_tz::Tz;
use rust_xlsxwriter::{ExcelDateTime, Format, Url, Workbook, Worksheet, XlsxError};
use sqlx::PgConnection;

use super::rows::{Fact, named};
use super::{FILTERS, Period, PeriodReport, PeriodRow, SectionFigures, figures};
use crate::kernel::dates::day;
use crate::platform::audit::{Action, Entry};
use crate::platform::listing::ListQuery;
use crate::{Caller, Error, Member, Platform, Privilege, Result};

/// A sheet has room for 1,048,576 rows, and a section with more goes on in another.
const SHEET_ROWS: i64 = 1_000_000;
/// Each with its width in characters.
const COLUMNS: [(&str, u8); 9] = [
    ("Counted as", 34),
    ("When", 20),
    ("Name", 30),
    ("Kind", 16),
    ("Status now", 20),
    ("By", 24),
    ("Minutes", 10),
    ("Detail", 50),
    ("Id", 27),
];

pub struct PeriodWorkbook {
    pub file_name: String,
    pub bytes: Vec<u8>,
}

/// It takes the filters of [`super::view_period_report`]. Audited, like any export.
pub async fn export_period_report(
    platform: &Platform,
    caller: &Caller,
    query: ListQuery,
) -> Result<PeriodWorkbook> {
    caller.require(Privilege::ListReports)?;
    query.allow_filters(&FILTERS)?;
    let (member, period) = Period::of(platform, caller, &query).await?;
    // One snapshot, so that each figure is the number of its rows.
    let mut tx = platform
        .db
        .begin_with("begin isolation level repeatable read, read only")
        .await?;
    let report = figures(&mut tx, platform, &period).await?;
    let mut workbook = Workbook::new();
    write_figures(
        workbook.add_worksheet(),
        &report,
        platform.settings.time_zone,
    )
    .map_err(Error::internal)?;
    for section in &report.sections {
        write_section(&mut tx, platform, member, &period, section, &mut workbook).await?;
    }
    tx.rollback().await?;
    let saving = tokio::task::spawn_blocking(move || workbook.save_to_buffer());
    let bytes = saving
        .await
        .map_err(Error::internal)?
        .map_err(Error::internal)?;
    Entry::by(member, Action::ListExported, member.tenant)
        .with_detail(format!("The report from {} to {}.", period.from, period.to))
        .record(&mut *platform.db.acquire().await?, platform)
        .await?;
    Ok(PeriodWorkbook {
        file_name: format!("report-{}-to-{}.xlsx", period.from, period.to),
        bytes,
    })
}

/// The sheet and the row, counted from 0, of a section's row at this position.
fn place_of(section: &SectionFigures, position: i64) -> (String, u32) {
    let name = match position / SHEET_ROWS {
        0 => section.title.clone(),
        sheet => format!("{} {}", section.title, sheet + 1),
    };
    (name, (position % SHEET_ROWS) as u32 + 1)
}

fn write_figures(sheet: &mut Worksheet, report: &PeriodReport, zone: Tz) -> Result<(), XlsxError> {
    let bold = Format::new().set_bold();
    sheet
        .set_name("Figures")?
        .set_column_width(0, 52)?
        .set_column_width(2, 14)?;
    sheet.write_string_with_format(
        0,
        0,
        format!(
            "{}: {} to {}",
            report.organisation,
            day(report.from),
            day(report.to)
        ),
        &bold,
    )?;
    sheet.write_string(1, 0, format!("Times are in the zone {zone}."))?;
    let mut row = 3;
    let times = [
        (
            "Median minutes to a decision",
            report.median_seconds_to_decision,
        ),
        (
            "Nine in ten were decided within, in minutes",
            report.ninetieth_percentile_seconds_to_decision,
        ),
    ];
    for (label, seconds) in times
        .into_iter()
        .filter_map(|(label, seconds)| Some((label, seconds?)))
    {
        sheet
            .write_string(row, 0, label)?
            .write_number(row, 1, minutes(seconds))?;
        row += 1;
    }
    for section in &report.sections {
        sheet
            .write_string_with_format(row + 1, 0, &section.title, &bold)?
            .write_number_with_format(row + 1, 1, section.total as f64, &bold)?;
        sheet.write_string_with_format(row + 2, 0, &section.about, &Format::new().set_italic())?;
        row += 3;
        let mut position = 0;
        for figure in &section.figures {
            sheet
                .write_string(row, 0, &figure.label)?
                .write_number(row, 1, figure.count as f64)?;
            if figure.count > 0 {
                let (name, first) = place_of(section, position);
                sheet.write_url(
                    row,
                    2,
                    Url::new(format!("internal:'{name}'!A{}", first + 1)).set_text("See the rows"),
                )?;
            }
            (row, position) = (row + 1, position + figure.count);
        }
    }
    Ok(())
}

fn minutes(seconds: f64) -> f64 {
    (seconds / 6.0).round() / 10.0
}

/// In the order of the figures, so that each one's rows stand together.
async fn write_section(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    period: &Period,
    section: &SectionFigures,
    workbook: &mut Workbook,
) -> Result<()> {
    let order = Vec::from_iter(section.figures.iter().map(|figure| figure.figure.as_str()));
    let cursor = sqlx::query(
        "declare facts no scroll cursor for select * from period_facts($1, $2, $3, $4) where section = $5
         order by array_position($6, figure), happened_at, subject_id",
    );
    let cursor = cursor
        .persistent(false)
        .bind(period.merchant)
        .bind(period.identities_of)
        .bind(period.since)
        .bind(period.until);
    cursor
        .bind(section.section.as_str())
        .bind(order)
        .execute(&mut *conn)
        .await?;
    let mut position = 0;
    loop {
        let batch = sqlx::query("fetch 1000 from facts")
            .persistent(false)
            .fetch_all(&mut *conn)
            .await?;
        if batch.is_empty() {
            break;
        }
        let facts = batch.iter().map(Fact::of).collect::<Result<_>>()?;
        for row in named(conn, platform, member, section.section, facts).await? {
            write_row(
                workbook,
                place_of(section, position),
                row,
                platform.settings.time_zone,
            )
            .map_err(Error::internal)?;
            position += 1;
        }
    }
    sqlx::query("close facts")
        .persistent(false)
        .execute(conn)
        .await?;
    Ok(())
}

/// Every text is written as a string, so no name is ever taken for a formula.
fn write_row(
    workbook: &mut Workbook,
    (name, at): (String, u32),
    row: PeriodRow,
    zone: Tz,
) -> Result<(), XlsxError> {
    if at == 1 {
        let sheet = workbook
            .add_worksheet_with_constant_memory()?
            .set_name(&name)?
            .set_freeze_panes(1, 0)?;
        for ((heading, width), column) in COLUMNS.into_iter().zip(0..) {
            sheet
                .set_column_width(column, width)?
                .write_string_with_format(0, column, heading, &Format::new().set_bold())?;
        }
    }
    let sheet = workbook.worksheet_from_name(&name)?;
    let when = ExcelDateTime::from_timestamp(
        row.at
            .with_timezone(&zone)
            .naive_local()
            .and_utc()
            .timestamp(),
    )?;
    let (name, kind, status) = row
        .subject
        .map_or(("Erased".into(), "", String::new()), |subject| {
            (subject.name, subject.kind.label(), subject.status)
        });
    sheet
        .write_string(at, 0, row.figure)?
        .write_datetime_with_format(
            at,
            1,
            when,
            &Format::new().set_num_format("d mmm yyyy hh:mm"),
        )?;
    sheet
        .write_string(at, 2, name)?
        .write_string(at, 3, kind)?
        .write_string(at, 4, status)?
        .write_string(at, 5, row.by.unwrap_or_default())?;
    sheet.write(at, 6, row.seconds.map(minutes))?;
    sheet
        .write_string(at, 7, row.detail.unwrap_or_default())?
        .write_string(at, 8, row.subject_id.to_string())?;
    Ok(())
}
