//! Excel workbooks. Each sheet becomes the CSV that shows what its cells show, and is read as that.

use super::archive::{Member, damaged};
use super::file::{Body, File};
use crate::error::{Error, Result};
use crate::{rows, xml};
use calamine::{DataRef, ExcelDateTime, Reader, Style, Xlsx};
use std::collections::{BTreeMap, HashMap};
use std::io::Cursor;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// Checks the members that are read. Others may be anything, as Power Query's are UTF-16.
pub fn check_nesting(members: Vec<Member>) -> Result<()> {
    let is_read = |name: &str| {
        let tables = ["workbook.xml", "sharedStrings.xml", "styles.xml"];
        tables.iter().any(|table| name.ends_with(table))
            || (name.contains("worksheets/") && name.ends_with(".xml"))
    };
    for (_, bytes) in members.iter().filter(|(name, _)| is_read(name)) {
        xml::read(&String::from_utf8_lossy(bytes), |_| Ok(()))
            .map_err(|error| Error::new(format!("The workbook is damaged. {}", error.cause)))?;
    }
    Ok(())
}

pub fn read(bytes: &[u8]) -> Result<File<'static>> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut file = File::of("sheet", "sheets");
    let sheets = workbook.sheets_metadata().iter();
    let sheets = sheets.filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet);
    for name in sheets.map(|sheet| sheet.name.clone()).collect::<Vec<_>>() {
        let text = sheet(&mut workbook, &name, &mut file)?;
        if !text.is_empty() {
            file.add(&name, Ok(Body::Text(text.into())))?;
        }
    }
    Ok(file)
}

fn sheet(workbook: &mut Workbook, name: &str, file: &mut File) -> Result<String> {
    let merged = workbook.merge_cells_by_sheet_name(name).map_err(damaged)?;
    let last_rows: HashMap<_, _> = merged.iter().map(|area| (area.start, area.end.0)).collect();
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let mut csv = Csv::default();
    while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
        let (text, (row, column)) =
            (written(cell.get_value(), cells.styles().get(style)), cell.get_position());
        // Empty cells count too, as many sheets could share one long list of them.
        file.reserve(text.len().max(4))?;
        if text.is_empty() {
            continue;
        } else if row < csv.row {
            return Err(damaged(()));
        } else if row > csv.row {
            csv.end_row(row, file)?;
        }
        csv.cells.insert(column, (text, last_rows.get(&(row, column)).copied().unwrap_or(row)));
    }
    csv.end_row(u32::MAX, file)?;
    csv.finish(file)
}

#[derive(Default)]
struct Csv {
    /// Each finished row with its number, its text and the column that the text has reached.
    lines: Vec<(usize, String, usize)>,
    row: u32,
    /// By column, the cells of the present row, and the last row that each is merged with.
    cells: BTreeMap<u32, (String, u32)>,
}

impl Csv {
    /// A merged cell stays for each row that it covers, as pandas merges the repeats in an index.
    fn end_row(&mut self, next: u32, file: &mut File) -> Result<()> {
        let (mut line, mut reached) = (String::new(), 0);
        for (&column, (text, last_row)) in &self.cells {
            let commas = column as usize - std::mem::replace(&mut reached, column as usize);
            file.reserve(commas.saturating_add(if *last_row >= next { text.len() } else { 0 }))?;
            line.extend(std::iter::repeat_n(',', commas));
            line.push_str(text);
        }
        self.lines.extend((!line.is_empty()).then_some((self.row as usize, line, reached)));
        self.cells.retain(|_, (_, last_row)| *last_row >= next);
        self.row = next;
        Ok(())
    }

    fn finish(self, file: &mut File) -> Result<String> {
        let last_column = self.lines.iter().map(|&(.., reached)| reached).max().unwrap_or(0);
        let (mut text, mut lines) = (String::new(), 0);
        for (row, line, reached) in self.lines {
            file.reserve((row - lines).saturating_add(last_column - reached))?;
            text.extend(std::iter::repeat_n('\n', row - lines));
            text.push_str(&line);
            text.extend(std::iter::repeat_n(',', last_column - reached));
            lines = row;
        }
        Ok(text)
    }
}

fn written(value: &DataRef, style: Option<&Style>) -> String {
    let quoted = |text: &str| match text.trim().replace(char::is_control, " ") {
        comment if comment.starts_with("# ") && !comment.contains([',', '"']) => comment,
        text => rows::written(&text).into_owned(),
    };
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => {
            // Excel keeps 15 digits, so 9.029999999999999 is 9.03.
            let shown = format!("{number:.14e}").parse().unwrap_or(*number);
            format!("{shown:?}").trim_end_matches(".0").to_owned()
        }
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::SharedString(text) => quoted(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            quoted(text)
        }
        DataRef::DateTime(time) => moment(time, style),
        DataRef::Error(error) => error.to_string(),
    }
}

fn moment(time: &ExcelDateTime, style: Option<&Style>) -> String {
    const DAY: u64 = 86_400_000;
    const LAST_DAY: f64 = 2_958_465.0;
    let days = time.as_f64();
    if !(0.0..=LAST_DAY).contains(&days) {
        return format!("{days:?}");
    }
    let clock = |total: u64| {
        let clock =
            format!("{:02}:{:02}:{:02}", total / 3_600_000, total / 60_000 % 60, total / 1000 % 60);
        if total.is_multiple_of(1000) { clock } else { format!("{clock}.{:03}", total % 1000) }
    };
    let milliseconds = (days * DAY as f64).round() as u64;
    // A clock that is filled down runs on past midnight, and shows 1.25 as 06:00.
    let format = style.and_then(|style| style.number_format.as_ref());
    let hides_date = format.is_some_and(|format| {
        let code = format.format_code.rsplit(']').next().unwrap_or("");
        code.contains(':') && !code.contains(['d', 'D', 'y', 'Y'])
    });
    if time.is_duration() || days < 1.0 && !hides_date {
        return clock(milliseconds);
    } else if hides_date && days < 366.0 {
        return clock(milliseconds % DAY);
    }
    let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
    let seconds = (u64::from(hour) * 60 + u64::from(minute)) * 60 + u64::from(second);
    format!("{year}-{month:02}-{day:02}T{}", clock(seconds * 1000 + u64::from(milli)))
}
