//! Splits text into rows of cells, one row at a time.
//!
//! A CSV crate would not do: these files also have runs of spaces as separators, several kinds of
//! comment, spaces before quotes, and networkx's unquoted dictionaries.

use crate::cell;
use crate::error::{Error, Result, check_limit};
use std::borrow::Cow;
use std::collections::HashSet;
use twinveil_engine::limits;

/// One column for each node, and a few for times and labels.
pub const COLUMNS: usize = limits::NODES + 16;

/// Stands for any run of spaces and tabs.
pub const SPACES: char = ' ';

#[derive(Clone, Debug, Default)]
pub struct Row<'a> {
    pub line: usize,
    /// Trimmed, and without the empty cells at the end.
    pub cells: Vec<Cow<'a, str>>,
    /// The number of cells, with those at the end.
    pub written: usize,
}

impl Row<'_> {
    pub fn get(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(|cell| &**cell)
    }

    pub fn width(&self) -> usize {
        self.cells.len()
    }

    pub fn name(&self, column: usize) -> Result<String> {
        cell::name(self.get(column)).map_err(|error| error.at(self.line))
    }

    pub fn error(&self, cause: impl Into<String>) -> Error {
        Error::new(cause).at(self.line)
    }

    pub fn is_quoted(&self, column: usize) -> bool {
        matches!(self.cells.get(column), Some(Cow::Owned(_)))
    }

    pub fn has_number(&self) -> bool {
        self.iter().any(|text| cell::number(text).is_some())
    }

    /// Whether the cells count up in ones from 0 or from 1, as pandas titles its columns.
    pub fn counts_up(&self) -> bool {
        counts_up(self.iter())
    }
}

pub fn counts_up<'c>(cells: impl Iterator<Item = &'c str>) -> bool {
    is_count(cells.map(cell::whole))
}

/// Whether the numbers count up in ones from 0 or from 1.
pub fn is_count(numbers: impl Iterator<Item = Option<i64>>) -> bool {
    let mut numbers = numbers.peekable();
    let first = numbers.peek().copied().flatten().unwrap_or(0).clamp(0, 1);
    numbers.zip(first..).all(|(number, n)| number == Some(n))
}

pub fn column<'r>(rows: &'r [Row], column: usize) -> impl Iterator<Item = &'r str> + Clone {
    rows.iter().map(move |row| row.get(column))
}

pub fn are_distinct<'c>(mut cells: impl Iterator<Item = &'c str>) -> bool {
    let mut seen = HashSet::new();
    cells.all(|text| seen.insert(text))
}

/// A cell as text that splits back into it, whatever the separator.
pub fn written(cell: &str) -> Cow<'_, str> {
    if cell.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-+".contains(&byte))
        && cell != "---"
    {
        return cell.into();
    }
    format!("\"{}\"", cell.replace('"', "\"\"").replace('\n', " ")).into()
}

pub fn is_spreadsheet_error(text: &str) -> bool {
    let errors = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"];
    errors
        .iter()
        .any(|error| text.get(..error.len()).is_some_and(|t| t.eq_ignore_ascii_case(error)))
}

/// The text of a comment line.
pub fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let text = ["#", "%", "//", "```"].iter().find_map(|mark| line.strip_prefix(mark))?;
    (!is_spreadsheet_error(line)).then_some(text)
}

/// Whether a line is a rule such as `---+---`, as below the header of a printed table.
fn is_rule(line: &str) -> bool {
    line.chars().all(|c| "-=+|: \t".contains(c)) && (line.contains("---") || line.contains("==="))
}

pub fn has_cells(line: &str) -> bool {
    line.contains(|c: char| !c.is_whitespace() && !",;\"".contains(c))
        && comment(line).is_none()
        && !is_rule(line)
}

/// The line without a closing comment or a dictionary: `0 1 # main` or `0 1 {'weight': 4}`.
pub fn without_extras(line: &str) -> &str {
    let outside_quotes = |at: &usize| line[..*at].matches('"').count().is_multiple_of(2);
    let remark = line.find('#').filter(|&at| {
        line[..at].ends_with([' ', '\t']) && line[at + 1..].starts_with(' ') && outside_quotes(&at)
    });
    let line = &line[..remark.unwrap_or(line.len())];
    if !line.trim_end().ends_with('}') {
        return line;
    }
    let dictionary = line.find('{').filter(|&at| line[at + 1..].starts_with(['\'', '"', '}']));
    &line[..dictionary.filter(outside_quotes).unwrap_or(line.len())]
}

/// The rows that hold something. It ends after an error.
#[derive(Clone)]
pub struct Rows<'a> {
    rest: &'a str,
    line: usize,
    separator: char,
    /// The empty cells that start every row, and are left out.
    pub indent: usize,
    pub most_columns: usize,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, first_line: usize, separator: char) -> Self {
        Self { rest: text, line: first_line - 1, separator, indent: 0, most_columns: COLUMNS }
    }

    /// How many rows are left, without the cost of splitting them.
    pub fn count_lines(&self) -> usize {
        self.rest.lines().filter(|line| has_cells(line)).count()
    }

    /// The comments that are left, with their lines.
    pub fn comments(&self) -> impl Iterator<Item = (&'a str, usize)> {
        self.rest.lines().zip(self.line + 1..).filter(|(line, _)| comment(line).is_some())
    }

    fn next_line(&mut self) -> Option<&'a str> {
        if self.rest.is_empty() {
            return None;
        }
        let (line, rest) = self.rest.split_once('\n').unwrap_or((self.rest, ""));
        self.rest = rest;
        self.line += 1;
        Some(line)
    }

    fn separates(&self, c: char) -> bool {
        c == self.separator || (self.separator == SPACES && c.is_whitespace())
    }

    fn split(&mut self, mut line: &'a str) -> Result<Row<'a>> {
        let mut row = Row { line: self.line, ..Row::default() };
        line = line.splitn(self.indent + 1, self.separator).last().unwrap_or(line);
        loop {
            line = line.trim_start_matches(|c: char| {
                c.is_whitespace() && (self.separator == SPACES || c != self.separator)
            });
            if self.separator == SPACES && line.is_empty() {
                return Ok(row);
            }
            let inside = match line.strip_prefix('"') {
                Some(opened) => {
                    line = opened;
                    Some(self.read_quoted(&mut line)?)
                }
                None => None,
            };
            let end = line.split_once(|c| self.separates(c));
            let bare = end.map_or(line, |(bare, _)| bare).trim_end();
            let cell = match inside {
                Some(inside) => Cow::Owned((inside + bare).trim().to_owned()),
                None => Cow::Borrowed(bare),
            };
            row.written += 1;
            if !cell.is_empty() {
                check_limit(row.written, self.most_columns, "columns")?;
                row.cells.resize(row.written - 1, Cow::Borrowed(""));
                row.cells.push(cell);
            }
            match end {
                Some((_, rest)) => line = rest,
                None => return Ok(row),
            }
        }
    }

    /// Reads up to the closing quote, which may be on a later line.
    fn read_quoted(&mut self, line: &mut &'a str) -> Result<String> {
        let mut text = String::new();
        loop {
            let Some((part, rest)) = line.split_once('"') else {
                text.extend([*line, "\n"]);
                let next = self.next_line();
                *line = next.ok_or_else(|| Error::new("A quotation mark is never closed."))?;
                continue;
            };
            text.push_str(part);
            *line = rest.strip_prefix('"').unwrap_or(rest);
            if line.len() == rest.len() {
                return Ok(text);
            }
            text.push('"');
        }
    }
}

impl<'a> Iterator for Rows<'a> {
    type Item = Result<Row<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let line = self.next_line()?;
            if comment(line).is_some() || is_rule(line) {
                continue;
            }
            let number = self.line;
            match self.split(without_extras(line)) {
                Ok(row) if row.cells.is_empty() => {}
                Ok(row) => return Some(Ok(row)),
                Err(error) => {
                    self.rest = "";
                    return Some(Err(error.at(number)));
                }
            }
        }
    }
}
