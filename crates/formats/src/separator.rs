//! Finds the character that separates the cells of a text table.

use crate::cell;
use crate::rows::{self, SPACES};

const SAMPLE: usize = 100;

/// The separator that a first line such as `sep=;` names, and the text after it.
pub fn excel_hint(text: &str) -> Option<(char, &str)> {
    let (line, rest) = text.split_once('\n')?;
    let (start, separator) = line.split_at_checked(4)?;
    start.eq_ignore_ascii_case("sep=").then_some((separator.parse().ok()?, rest))
}

/// The separator that most lines have. In order of precedence:
///
/// | Line | Separator |
/// |---|---|
/// | `a,b⇥1` | A tab, unless some lines have spaces in its place |
/// | `a \| b` | A bar |
/// | `a;1,5` | A semicolon |
/// | `a b,1` | A comma |
/// | `0,5 1,5` | Spaces |
pub fn find(text: &str) -> char {
    let mut lines = outside_quotes(text);
    // Closing remarks have no say.
    let is_divided = |line: &String| line.contains([',', ';', '\t', '|']);
    let remarks = lines
        .iter()
        .rev()
        .take_while(|line| !is_divided(line) && line.contains(char::is_alphabetic))
        .count();
    if remarks < lines.iter().filter(|line| is_divided(line)).count() {
        lines.truncate(lines.len() - remarks);
    }
    let has_spaced_links = are_spaced_links(&lines);
    // In “a,b;c” below “node,neighbours”, the semicolon is inside a cell.
    let commas = |line: &String| line.matches(',').count();
    let has_lists = lines.len() > 2
        && commas(&lines[0]) > 0
        && !lines[0].contains(';')
        && lines.iter().all(|line| commas(line) == commas(&lines[0]))
        && lines[1..].iter().all(|line| line.find(';').is_none_or(|at| line[..at].contains(',')))
        && lines[0].split(',').all(|title| !title.trim().contains(' '));
    // Titles and other prose come first, so the later lines are the better witnesses.
    let lines = &lines[lines.len() / 3..];
    let most = |test: &dyn Fn(&str) -> bool| {
        lines.iter().filter(|line| test(line)).count() * 2 > lines.len()
    };
    let words = |line: &str| line.split_whitespace().count();
    // An adjacency list may have a single node in most of its lines.
    let has_one_word_each = lines.iter().all(|line| words(line) == 1);
    let has_tab = |line: &str| line.trim().contains('\t');
    let is_indented = |line: &String| line.starts_with('\t');
    let indents_some = lines.iter().any(is_indented) && !lines.iter().all(is_indented);
    let tabs = |line: &String| line.matches('\t').count();
    let mixes_blanks = (lines
        .iter()
        .any(|line| !line.trim_start().contains('\t') && words(line) > 1 || tabs(line) == 0)
        || (indents_some && lines.iter().any(|line| tabs(line) != tabs(&lines[0]))))
        && lines.iter().all(|line| words(line) == words(&lines[0]));
    let has_decimal_commas = |line: &str| {
        let mut with_comma = line.split_whitespace().filter(|word| word.contains(','));
        words(line) > 1
            && with_comma.all(|word| !word.ends_with(',') && cell::number(word).is_some())
    };
    if most(&|line| has_tab(line) && !line.contains(",\t") && !line.contains(";\t")) {
        if mixes_blanks { SPACES } else { '\t' }
    } else if most(&|line| line.contains('|') && !line.contains([',', ';'])) {
        '|'
    } else if most(&|line| line.contains(';')) && !has_lists {
        ';'
    } else if most(&|line| line.contains(',') && !has_decimal_commas(line)) && !has_spaced_links {
        ','
    } else if most(&|line| line.contains('\t')) && !mixes_blanks {
        '\t'
    } else if has_one_word_each && lines.iter().any(|line| line.contains(';')) {
        ';'
    } else if has_one_word_each
        && lines.iter().any(|line| line.contains(',') && cell::number(line).is_none())
    {
        ','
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

/// The first rows, with `_` for each quoted cell: `_;1` for `"a,b";1`. Such a cell may hold line ends.
fn outside_quotes(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    let mut is_inside = false;
    for line in text.lines() {
        if !is_inside {
            if lines.len() == SAMPLE {
                break;
            } else if !rows::has_cells(line) {
                continue;
            }
            lines.push(String::new());
        }
        let Some(kept) = lines.last_mut() else { break };
        // A quotation mark within a cell, as for seconds of arc, opens nothing.
        let mut may_open = true;
        for c in if is_inside { line } else { rows::without_extras(line) }.chars() {
            if c == '"' && (is_inside || may_open) {
                is_inside = !is_inside;
                kept.extend((is_inside && kept.len() < 4096).then_some('_'));
                may_open = true;
            } else if !is_inside {
                may_open = c.is_whitespace() || ",;|".contains(c);
                kept.extend((kept.len() < 4096).then_some(c));
            }
        }
    }
    lines
}
