//! Finds the separator of a text table, and where its title ends.

use crate::cell::{self, Numbers};
use crate::error::{Error, Result, count, quoted};
use crate::rows::{self, Row, Rows, SPACES};

/// The rows that decide how a file is read.
const SAMPLE: usize = 100;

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
        let (text, first_line, separator) = match excel_hint(text) {
            Some((separator, rest)) => (rest, 2, separator),
            None => (text, 1, find_separator(text)),
        };
        let all = Rows::new(text, first_line, separator);
        let head = all.clone().take(SAMPLE).collect::<Result<Vec<_>>>()?;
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

    pub fn numbers(&self) -> Numbers {
        // Spreadsheets use semicolons where the comma is the decimal mark.
        Numbers::new(self.separator == ';')
    }

    /// The first row that is not a title. A header may lack the cell above the row labels.
    pub fn top(&self) -> usize {
        let is_title = |row: &Row| {
            let misfits = row.width() + 1 < self.width
                || (row.width() == 1 && self.width > 1)
                || (self.separator == SPACES && row.width() > self.width);
            misfits && row.iter().any(cell::is_word)
        };
        self.head.iter().position(|row| !is_title(row)).unwrap_or(0)
    }

    /// Notes the rows before `start`, other than the header, as left out.
    pub fn note_skipped(&self, start: usize, header: Option<&Row>, notes: &mut Vec<String>) {
        let is_header = |row: &Row| header.is_some_and(|header| header.line == row.line);
        let skipped: Vec<_> = self.head.iter().take(start).filter(|row| !is_header(row)).collect();
        if let Some(first) = skipped.first() {
            let lines = count(skipped.len(), "line");
            let text = quoted(&first.cells.join(" "));
            notes
                .push(format!("Skipped {lines} above the data, from line {}: {text}.", first.line));
        }
    }
}

/// The value that occurs most often, or the latest of several.
pub fn commonest(values: impl Iterator<Item = usize> + Clone) -> usize {
    let all = values.clone();
    values.max_by_key(|&value| all.clone().filter(|&other| other == value).count()).unwrap_or(0)
}

/// The separator that a first line such as `sep=;` names, and the text after it.
fn excel_hint(text: &str) -> Option<(char, &str)> {
    let (line, rest) = text.split_once('\n')?;
    let (start, separator) = line.split_at_checked(4)?;
    start.eq_ignore_ascii_case("sep=").then_some((separator.parse().ok()?, rest))
}

fn find_separator(text: &str) -> char {
    let outside_quotes = |line: &str| {
        let parts = rows::without_extras(line).split('"').step_by(2);
        parts.flat_map(|part| ['_'].into_iter().chain(part.chars())).skip(1).take(4096).collect()
    };
    let lines: Vec<String> = text
        .lines()
        .filter(|line| rows::has_cells(line))
        .take(SAMPLE)
        .map(outside_quotes)
        .collect();
    let has_spaced_links = are_spaced_links(&lines);
    // Titles and other prose come first, so the later lines are the better witnesses.
    let lines = &lines[lines.len() / 3..];
    let most = |test: &dyn Fn(&str) -> bool| {
        lines.iter().filter(|line| test(line)).count() * 2 > lines.len()
    };
    let words = |line: &str| line.split_whitespace().count();
    let has_tab = |line: &str| line.trim().contains('\t');
    let mixes_blanks = lines.iter().any(|line| !line.contains('\t'))
        && lines.iter().all(|line| words(line) == words(&lines[0]));
    let has_decimal_commas = |line: &str| {
        let mut with_comma = line.split_whitespace().filter(|word| word.contains(','));
        words(line) > 1
            && with_comma.all(|word| !word.ends_with(',') && cell::number(word).is_some())
    };
    if most(&|line| has_tab(line) && !line.contains(",\t") && !line.contains(";\t")) {
        if mixes_blanks { SPACES } else { '\t' }
    } else if most(&|line| line.contains(';')) {
        ';'
    } else if most(&|line| line.contains(',') && !has_decimal_commas(line)) && !has_spaced_links {
        ','
    } else if most(&|line| line.contains('\t')) && !mixes_blanks {
        '\t'
    } else {
        SPACES
    }
}

/// Whether lines such as `0 1 red,blue` start with a link, and have commas only in later columns.
fn are_spaced_links(lines: &[String]) -> bool {
    fn start(line: &str) -> Option<[&str; 3]> {
        let mut words = line.split(',').next()?.split_whitespace();
        Some([words.next()?, words.next()?, words.next()?])
    }
    let body = &lines[usize::from(lines.len() > 2)..];
    let Some(starts) = body.iter().map(|line| start(line)).collect::<Option<Vec<_>>>() else {
        return false;
    };
    let is_year = |word: &&str| cell::whole(word).is_some_and(|year| (1900..2100).contains(&year));
    let is_numbered = |[a, b, _]: &[&str; 3]| cell::whole(a).and(cell::whole(b)).is_some();
    let goes_on = |[_, b, _]: &[&str; 3]| starts.iter().any(|[a, ..]| a == b);
    let are_dates = starts.iter().all(|words| words.iter().any(is_year));
    !are_dates
        && (starts.iter().all(is_numbered)
            || starts.iter().filter(|words| goes_on(words)).count() * 3 > starts.len())
}
