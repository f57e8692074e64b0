//! Excel workbooks. Each sheet becomes CSV, with a line for each of its rows.

use super::archive::{Member, damaged};
use super::file::{Body, File};
use crate::error::{Result, check_limit};
use calamine::{DataRef, ExcelDateTime, Reader, Xlsx};
use quick_xml::events::Event;
use std::io::Cursor;
use twinveil_engine::limits;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub fn check_nesting(members: Vec<Member>) -> Result<()> {
    for (_, bytes) in members.iter().filter(|(name, _)| name.ends_with(".xml")) {
        let (mut reader, mut depth) = (quick_xml::Reader::from_reader(&bytes[..]), 0_usize);
        loop {
            match reader.read_event().map_err(damaged)? {
                Event::Start(_) => depth += 1,
                Event::End(_) => depth = depth.saturating_sub(1),
                Event::Eof if depth > 0 => return Err(damaged(())),
                Event::Eof => break,
                _ => {}
            }
            check_limit(depth, limits::NESTING, "levels of nesting")?;
        }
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
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    // Each row has its number, its text and the column that the text has reached.
    let mut rows: Vec<(usize, String, usize)> = Vec::new();
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (row, column) = (cell.get_position().0 as usize, cell.get_position().1 as usize);
        let text = written(cell.get_value());
        // Empty cells count too, as many sheets could share one long list of them.
        file.reserve(text.len().max(4))?;
        if text.is_empty() {
            continue;
        }
        match rows.last() {
            Some(&(last, _, reached)) if (row, column) <= (last, reached) => {
                return Err(damaged(()));
            }
            Some(&(last, ..)) if last == row => {}
            _ => rows.push((row, String::new(), 0)),
        }
        if let Some((_, line, reached)) = rows.last_mut() {
            file.reserve(column - *reached)?;
            line.extend(std::iter::repeat_n(',', column - *reached));
            line.push_str(&text);
            *reached = column;
        }
    }
    let last_column = rows.iter().map(|&(.., reached)| reached).max().unwrap_or(0);
    let (mut text, mut lines) = (String::new(), 0);
    for (row, line, reached) in rows {
        file.reserve((row - lines).saturating_add(last_column - reached))?;
        text.extend(std::iter::repeat_n('\n', row - lines));
        text.push_str(&line);
        text.extend(std::iter::repeat_n(',', last_column - reached));
        lines = row;
    }
    Ok(text)
}

fn written(value: &DataRef) -> String {
    let quoted = |text: &str| match text.trim().replace(char::is_control, " ") {
        text if text.is_empty() || (text.starts_with("# ") && !text.contains([',', '"'])) => text,
        text => format!("\"{}\"", text.replace('"', "\"\"")),
    };
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => format!("{number:?}").trim_end_matches(".0").to_owned(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::SharedString(text) => quoted(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            quoted(text)
        }
        DataRef::DateTime(time) => moment(time),
        DataRef::Error(error) => error.to_string(),
    }
}

fn moment(time: &ExcelDateTime) -> String {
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
    if time.is_duration() || days < 1.0 {
        return clock((days * 86_400_000.0).round() as u64);
    }
    let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
    let seconds = (u64::from(hour) * 60 + u64::from(minute)) * 60 + u64::from(second);
    format!("{year}-{month:02}-{day:02}T{}", clock(seconds * 1000 + u64::from(milli)))
}
