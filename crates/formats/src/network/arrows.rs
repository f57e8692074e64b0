//! Links that are typed with a sign between their nodes: `a -> b`, `1-2` or `a: b, c`.

use crate::cell;
use crate::rows;
use std::collections::HashSet;

/// Where one starts as another does, the longer comes first.
const ARROWS: [&str; 14] =
    ["<-->", "<->", "<=>", "-->", "<--", "->", "<-", "=>", "→", "↔", "←", "⟶", " --- ", " -- "];
/// These occur in names too, so they count only in a line that has no other separator.
const DASHES: [&str; 6] = ["--", " - ", " – ", " — ", "–", "-"];

/// The text on each side of the first sign, and whether that is a colon. `Saint-Malo` has no sign.
fn split(line: &str) -> Option<(&str, &str, bool)> {
    let has_separator = |text: &str| text.trim().contains([',', ';', '\t']);
    let at = |sign: &&str| line.split_once(*sign);
    let arrow = ARROWS.iter().filter_map(at).min_by_key(|(left, _)| left.len());
    let dash = || {
        let is_one_word = line.split_whitespace().count() == 1;
        let is_link = |(sign, (left, right)): &(&&str, (&str, &str))| {
            let are_numbers = [left, right].iter().all(|end| end.trim().parse::<u32>().is_ok());
            sign.starts_with(' ') || (is_one_word && (**sign != "-" || are_numbers))
        };
        let found = DASHES.iter().filter_map(|sign| Some((sign, at(sign)?))).find(is_link);
        found.filter(|_| !has_separator(line.trim_end_matches(';'))).map(|(_, sides)| sides)
    };
    let colon = || {
        let (left, right) = line.split_once(':')?;
        (!right.contains(':') && (right.is_empty() || right.starts_with([' ', '\t', '['])))
            .then_some((left, right))
    };
    let (left, right, is_colon) = match arrow.or_else(dash) {
        Some((left, right)) => (left, right, false),
        None => colon().map(|(left, right)| (left, right, true))?,
    };
    let bullet = ["- ", "* ", "• "].iter().find_map(|mark| left.trim().strip_prefix(mark));
    let (left, right) = (bullet.unwrap_or(left).trim(), right.trim());
    let starts_with_link = left.split_whitespace().take(2).filter_map(cell::number).count() == 2;
    let is_quoted = left.matches('"').count() % 2 == 1;
    (!left.is_empty() && !has_separator(left) && !starts_with_link && !is_quoted)
        .then_some((left, right, is_colon))
}

fn bare(name: &str) -> &str {
    name.trim().trim_matches(['"', '\''])
}

/// What follows a sign, without attributes or the brackets of a list.
fn trimmed(right: &str) -> &str {
    let right = right.trim_end_matches([';', ',', ' ']);
    match right.strip_prefix(['[', '{']) {
        Some(list) => list.trim_end_matches([']', '}']),
        None if right.ends_with(']') => right.split(" [").next().unwrap_or(right),
        None => right,
    }
}

/// The text as rows with tabs, if most lines have a sign, and whether they list neighbours: `a: b, c`.
pub fn as_rows(text: &str) -> Option<(String, bool)> {
    let lines = || text.lines().filter(|line| rows::has_cells(line)).map(rows::without_extras);
    let sample: Vec<_> = lines().take(100).map(|line| (line, split(line.trim()))).collect();
    let signed = || sample.iter().filter_map(|(_, sides)| *sides);
    let is_table_row = |(line, sides): &(&str, Option<_>)| {
        sides.is_none() && line.trim().contains([',', ';', '\t'])
    };
    if signed().count() * 2 <= sample.len()
        || sample.iter().any(is_table_row)
        || signed().all(|(_, right, _)| right.is_empty())
    {
        return None;
    }
    let are_lists = signed().filter(|&(.., is_colon)| is_colon).count() * 2 > signed().count();
    // A space separates nodes if its two sides are known as nodes, and not the whole.
    let lefts: HashSet<_> =
        lines().filter_map(split).map(|(left, ..)| bare(left)).take(200_000).collect();
    let rights =
        || signed().map(|(_, right, _)| trimmed(right)).filter(|right| right.contains(' '));
    let starts_with_node = |right: &str| {
        right
            .split([' ', ':'])
            .next()
            .is_some_and(|word| lefts.contains(word) || cell::number(word).is_some())
    };
    let splits_at_spaces =
        !lefts.iter().any(|left| left.contains(' ')) && rights().any(starts_with_node);
    let separates = |c: char| ",;\t".contains(c) || (splits_at_spaces && c == ' ');

    let mut table = String::new();
    let mut write = |cells: &mut dyn Iterator<Item = &str>| {
        let cells =
            cells.map(|cell| bare(cell.trim_end_matches(':'))).filter(|cell| !cell.is_empty());
        table += &(cells.map(rows::written).collect::<Vec<_>>().join("\t") + "\t\n");
    };
    for line in text.lines() {
        let sides = split(rows::without_extras(line).trim())
            .filter(|&(.., is_colon)| rows::has_cells(line) && is_colon == are_lists);
        let Some((mut left, mut right, _)) = sides else {
            write(&mut [line].into_iter().filter(|line| rows::has_cells(line)));
            continue;
        };
        // A chain gives a row for each of its links.
        let sign =
            ARROWS.iter().chain(&DASHES[1..2]).find(|sign| !are_lists && right.contains(**sign));
        for next in
            sign.into_iter().flat_map(|sign| right.split(*sign)).collect::<Vec<_>>().windows(2)
        {
            write(&mut [left, next[0]].into_iter());
            (left, right) = (next[0], next[1].trim());
        }
        write(&mut [left].into_iter().chain(trimmed(right).split(separates)));
    }
    Some((table, are_lists))
}
