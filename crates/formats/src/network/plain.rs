//! Rewrites the ways in which people type and paste networks as plain tables, line for line.

use super::opening;
use crate::cell;
use crate::rows::{self, Row, SPACES};
use crate::separator;
use crate::table::Table;
use std::borrow::Cow;
use std::collections::HashSet;

pub fn rewritten(text: &str) -> Cow<'_, str> {
    let rewrites = [
        without_row_numbers,
        without_brackets,
        with_tuples_quoted,
        without_line_marks,
        with_hashed_names_quoted,
    ];
    rewrites.iter().fold(text.into(), |text, rewrite| rewrite(&text).map_or(text, Cow::Owned))
}

/// A matrix as R prints it, without `[,1]` above its columns and `[1,]` before its rows.
fn without_row_numbers(text: &str) -> Option<String> {
    fn cells(line: &str) -> Option<&str> {
        let (number, rest) = line.trim_start().strip_prefix('[')?.split_once(",]")?;
        number.parse::<usize>().ok().map(|_| rest)
    }
    text.lines().take(3).find_map(cells)?;
    let is_titles = |line: &str| line.trim_start().starts_with("[,1]");
    let line =
        |line| format!("{}\n", if is_titles(line) { "" } else { cells(line).unwrap_or(line) });
    Some(text.lines().map(line).collect())
}

/// The rows of a pasted literal: `A = [0 1; 1 0]`, `[[0, 1], [1, 0]]` or `array([[0, 1], …])`.
fn without_brackets(text: &str) -> Option<String> {
    let (before, inside) = text.split_once('[')?;
    let (inside, after) = inside.rsplit_once(']')?;
    let before = before.trim();
    let opens =
        before.is_empty() || (before.ends_with(['=', '(']) && !before.contains(['\n', '"']));
    let is_plain = |c: char| c.is_ascii_digit() || c.is_whitespace() || "[](),;.+-eE".contains(c);
    if !opens || before.len() > 80 || after.trim().contains('\n') || !inside.chars().all(is_plain) {
        return None;
    }
    // NumPy wraps long rows, so with inner brackets only they end a row.
    let is_nested = inside.contains(']');
    let plain = |c| match c {
        ']' | ')' | ';' => '\n',
        '\n' if is_nested => ' ',
        '[' | '(' | ',' => ' ',
        other => other,
    };
    Some(inside.chars().map(plain).collect())
}

/// The text with quotes around nodes such as `(0, 1)`, which networkx writes bare for a grid.
fn with_tuples_quoted(text: &str) -> Option<String> {
    let first = text.lines().find(|line| rows::has_cells(line))?;
    let quote = |line| rows::without_extras(line).replace('(', "\"(").replace(')', ")\"") + "\n";
    (first.starts_with('(') && first.contains(") (")).then(|| text.lines().map(quote).collect())
}

/// Rows such as `1 2 0.5;` from MATLAB, or `('a', 'b'),` from Python, without their marks.
fn without_line_marks(text: &str) -> Option<String> {
    fn unended(line: &str) -> Option<Cow<'_, str>> {
        let code = line.split(" %").next()?.split("\t%").next()?.trim();
        let row = code.strip_suffix(';').filter(|row| !row.contains([';', '"']))?;
        row.contains([' ', '\t', ',']).then_some(row.into())
    }
    fn unwrapped(line: &str) -> Option<Cow<'_, str>> {
        let inside = line.trim().strip_prefix(['(', '['])?.trim_start_matches(['(', '[']);
        let inside = inside.trim_end_matches([',', ';']).strip_suffix([')', ']'])?;
        let inside = inside.trim_end_matches([')', ']']);
        (inside.contains(',') && !inside.contains([')', ']']))
            .then(|| inside.replace('\'', "\"").into())
    }
    let sample = || text.lines().filter(|line| rows::has_cells(line)).take(100);
    type Strip = fn(&str) -> Option<Cow<'_, str>>;
    let strips: [Strip; 2] = [unwrapped, unended];
    // In a table with semicolons, a row with one cell ends in one too.
    let is_marked =
        |line: &str| line.contains(';') && unended(line).is_none() && unwrapped(line).is_none();
    let strip = strips.into_iter().find(|strip| {
        sample().filter_map(strip).count() * 2 > sample().count()
            && !sample().any(|line| is_marked(line) && line.trim() != "];")
    })?;
    Some(text.lines().map(|line| strip(line).unwrap_or(line.into()).into_owned() + "\n").collect())
}

/// Quotes a name at the start of a line, if the file shows it to be no comment: `a,#2⏎#2,b`.
fn with_hashed_names_quoted(text: &str) -> Option<String> {
    let is_hashed = |name: &str| {
        let rest = name.strip_prefix('#').unwrap_or("");
        rest.starts_with(char::is_alphanumeric) && !rows::is_spreadsheet_error(name)
    };
    text.lines().find(|line| is_hashed(line.trim_start()))?;
    let separator = separator::find(&text.replace('#', "_").replace("\n_ ", "\n# "));
    let cells =
        |line| str::split(line, move |c| c == separator || (separator == SPACES && c == '\t'));
    let cells =
        |line| cells(line).map(str::trim).filter(|cell| separator != SPACES || !cell.is_empty());
    let lines =
        || text.lines().filter(|line| rows::has_cells(line) || is_hashed(line.trim_start()));
    let later: HashSet<_> = lines()
        .flat_map(|line| cells(line).skip(1))
        .filter(|name| is_hashed(name))
        .take(10_000)
        .collect();
    let width = lines().next_back().map_or(0, |line| cells(line).count());
    let is_second = |line| cells(line).nth(1).is_some_and(is_hashed);
    let are_all_names = separator != SPACES
        && (lines().any(is_second) || lines().skip(1).all(|line| !rows::has_cells(line)));
    // Below a header, a word that no other row names is no link that was commented out.
    let mut titles = lines().next().into_iter().flat_map(cells);
    let is_titled = separator != SPACES
        && titles.next().zip(titles.next()).is_some_and(|(a, b)| opening::are_ends(a, b));
    let plain: HashSet<_> = lines()
        .filter(|line| is_titled && rows::has_cells(line))
        .flat_map(|line| cells(line).take(2))
        .take(400_000)
        .collect();
    let is_unknown = |name: &str| {
        is_titled
            && cell::is_word(&name[1..])
            && !name.contains(' ')
            && !plain.contains(&name[1..])
            && !opening::are_ends(name, "target")
    };
    let rewrite = |line| match cells(line).next().filter(|name| is_hashed(name)) {
        Some(name)
            if later.contains(name)
                || is_second(line)
                || ((are_all_names || is_unknown(name)) && cells(line).count() == width) =>
        {
            line.replacen(name, &format!("\"{name}\""), 1) + "\n"
        }
        _ => format!("{line}\n"),
    };
    Some(text.lines().map(rewrite).collect())
}

/// The transpose of a table with all sources in one row and all targets in the next: `0 0 1 2⏎1 2 2 3`.
pub fn links_turned(table: &Table, is_labelled: impl Fn(&str, &str) -> bool) -> Option<String> {
    let ([sources, targets] | [sources, targets, _]) = &table.head[..] else { return None };
    let is_link = |(a, b): (&str, &str)| a != b && cell::whole(a).and(cell::whole(b)).is_some();
    let known: HashSet<_> = sources.iter().collect();
    let are_numbered = table.head.len() == 2
        && sources.iter().zip(targets.iter()).all(is_link)
        && targets.iter().any(|target| known.contains(target));
    let fits = sources.width() > 3
        && table.head.iter().all(|row| row.width() == sources.width())
        && (are_numbered || is_labelled(sources.get(0), targets.get(0)));
    let line = |column| {
        let cell = |row: &Row| rows::written(row.get(column)).into_owned();
        table.head.iter().map(cell).collect::<Vec<_>>().join("\t") + "\n"
    };
    fits.then(|| (0..sources.width()).map(line).collect())
}
