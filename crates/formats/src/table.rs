//! A text table, and where its title ends.

use crate::cell::{self, Numbers};
use crate::error::{Error, Result, count, quoted};
use crate::rows::{self, Row, Rows, SPACES};
use crate::separator;

/// The rows that decide how a file is read, unless they have more cells than this.
const SAMPLE: usize = 100;
const SAMPLE_CELLS: usize = 400_000;

pub struct Table<'a> {
    all: Rows<'a>,
    pub separator: char,
    /// The first rows. There is at least one.
    pub head: Vec<Row<'a>>,
    /// The comment just above the first row, where NumPy puts a header.
    pub commented: Option<Row<'a>>,
    /// The usual number of cells in a row.
    pub width: usize,
}

impl<'a> Table<'a> {
    pub fn new(text: &'a str) -> Result<Self> {
        Self::with_most_columns(text, rows::COLUMNS)
    }

    pub fn with_most_columns(text: &'a str, most_columns: usize) -> Result<Self> {
        let (text, first_line, separator) = match separator::excel_hint(text) {
            Some((separator, rest)) => (rest, 2, separator),
            None => (text, 1, separator::find(text)),
        };
        let mut all = Rows::new(text, first_line, separator);
        (all.indent, all.most_columns) = (indent(text, separator), most_columns);
        let (mut head, mut cells) = (Vec::new(), 0);
        for row in all.clone().take(SAMPLE) {
            let row = row?;
            cells += row.width();
            head.push(row);
            if cells > SAMPLE_CELLS && head.len() > 2 {
                break;
            }
        }
        let first = head.first().ok_or_else(|| Error::new("The file holds no data."))?;
        let above = text.lines().zip(first_line..first.line);
        let commented = above
            .filter_map(|(line, number)| Some((rows::comment(line)?, number)))
            .last()
            .and_then(|(line, number)| Rows::new(line, number, separator).next()?.ok());
        let width = commonest(head.iter().map(Row::width));
        Ok(Self { all, separator, head, commented, width })
    }

    /// The rows from this place in [`Self::head`] to the end of the file.
    pub fn rows(&self, start: usize) -> Rows<'a> {
        let mut rows = self.all.clone();
        rows.by_ref().take(start).for_each(drop);
        rows
    }

    pub fn count_rows(&self, start: usize) -> usize {
        self.rows(start).count_lines()
    }

    /// Whether a row's first cell is the number of rows below it: `2⏎0 1⏎1 0`.
    pub fn is_row_count(&self, at: usize) -> bool {
        cell::whole(self.head[at].get(0)) == Some(self.count_rows(at + 1) as i64)
    }

    pub fn comments(&self) -> impl Iterator<Item = (&'a str, usize)> {
        self.all.comments()
    }

    pub fn numbers(&self) -> Numbers {
        // Spreadsheets use semicolons where the comma is the decimal mark.
        Numbers::new(self.separator == ';')
    }

    /// The first row that is not a title: the second in `Our lab⏎t,a,b⏎0,1,2`. A header may lack the
    /// cell above the row labels.
    pub fn top(&self) -> usize {
        let is_title = |row: &Row| {
            let misfits = row.width() + 1 < self.width
                || (row.width() == 1 && self.width > 1)
                || (self.separator == SPACES && row.width() > self.width);
            misfits && row.iter().any(cell::is_word)
        };
        self.head.iter().position(|row| !is_title(row)).unwrap_or(0)
    }

    /// The rows that could be a header, each with the place in [`Self::head`] of the row below it.
    pub fn near_top(&self) -> impl Iterator<Item = (&Row<'a>, usize)> {
        self.head.iter().zip(1..).take(40).chain(self.commented.iter().zip(0..))
    }

    /// Whether the rows start with the quoted names that R gives no title: `"a" "b"⏎"1" 5 7`.
    pub fn has_row_names(&self, header: &Row, start: usize) -> bool {
        let body = &self.head[start..];
        header.is_quoted(0)
            && !body.is_empty()
            && body.iter().all(|row| row.written == header.written + 1 && row.is_quoted(0))
            && rows::are_distinct(rows::column(body, 0))
    }

    /// Notes the comments and the rows before `start`, other than the header's line, as left out.
    pub fn note_skipped(&self, start: usize, header: Option<usize>, notes: &mut Vec<String>) {
        let above = self.head.iter().take(start).filter(|row| Some(row.line) != header);
        let skipped: Vec<_> = above.collect();
        if let Some(first) = skipped.first() {
            let (lines, line) = (count(skipped.len(), "line"), first.line);
            let text = quoted(&first.cells.join(" "));
            notes.push(format!("Skipped {lines} above the data, from line {line}: {text}."));
        }
        let mut comments = self.comments().filter(|&(_, line)| Some(line) != header);
        if let Some((text, line)) = comments.next() {
            let (lines, text) = (count(1 + comments.count(), "comment"), quoted(text.trim()));
            notes.push(format!("Skipped {lines}, from line {line}: {text}."));
        }
        if self.all.indent > 0 && self.separator != '|' {
            notes.push(format!("Skipped {} at the left.", count(self.all.indent, "empty column")));
        }
    }
}

/// How many separators start every row: 1 in `,a,b⏎,b,c`.
fn indent(text: &str, separator: char) -> usize {
    let mut least = None;
    for line in text.lines().filter(|line| separator != SPACES && rows::has_cells(line)) {
        let leading = line.chars().filter(|&c| c != ' ').take_while(|&c| c == separator).count();
        if *least.insert(leading.min(least.unwrap_or(leading))) == 0 {
            break;
        }
    }
    least.unwrap_or(0)
}

/// The value that occurs most often, or the latest of several.
pub fn commonest(values: impl Iterator<Item = usize> + Clone) -> usize {
    let all = values.clone();
    values.max_by_key(|&value| all.clone().filter(|&other| other == value).count()).unwrap_or(0)
}
