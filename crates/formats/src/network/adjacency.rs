//! A square matrix in which every entry other than zero is a link.

use super::builder::Links;
use super::claim::{Claim, Evidence, entry, numbers_start};
use super::model::{Format, Network};
use crate::cell;
use crate::columns::{Chosen, TableLayout};
use crate::error::{Error, Result, check_limit, count, quoted};
use crate::gap_codes;
use crate::hints::{Hints, Role};
use crate::margins::{self, Found, forgiven, is_margin};
use crate::names::Ids;
use crate::parts::Array;
use crate::rows::{self, Row};
use crate::table::Table;
use std::collections::{HashMap, HashSet};
use twinveil_engine::limits;

pub fn claim<'t>(table: &'t Table, chosen: &'t Chosen, is_forced: bool) -> Option<Claim<'t>> {
    let (evidence, mut layout) =
        match labelled(table).filter(|_| chosen.hints.header != Some(false)) {
            Some(found) => found,
            None => {
                let layout = unlabelled(table, chosen);
                (evidence(table, &layout).or(is_forced.then_some(Evidence::Possible))?, layout)
            }
        };
    layout.assign(Role::Ignored, chosen.all(Role::Ignored));
    let read = move |layout: &TableLayout, notes: &mut Vec<String>| {
        read(table, layout, chosen.hints, notes)
    };
    Some(Claim::new(evidence, Format::Adjacency, layout, read))
}

fn is_entry(text: &str) -> bool {
    cell::is_gap(text) || entry(text).is_some() || text.eq_ignore_ascii_case("x")
}

/// What labels are matched by. Letter case counts only where it tells the titles apart.
fn matcher<'c>(titles: impl Iterator<Item = &'c str>) -> impl Fn(&str) -> String {
    let mut seen = HashSet::new();
    let folds =
        titles.filter(|title| !title.is_empty()).all(|title| seen.insert(title.to_lowercase()));
    move |label| {
        let name = cell::name(label).unwrap_or_default();
        if folds { name.to_lowercase() } else { name }
    }
}

/// The layout below a header whose labels start the rows too, in any order: `,b,a⏎a,1,0⏎b,0,1`.
///
/// A few other columns may stand beside them, as in `node,floor,a,b,c,degree`.
fn labelled(table: &Table) -> Option<(Evidence, TableLayout)> {
    let fits = |(top, shift, id): (usize, usize, usize)| {
        let (header, body) = (&table.head[top], &table.head[top + 1..]);
        let first = body.first()?;
        if !(first.width()..=first.written).contains(&(header.width() + shift))
            && first.written != header.written + shift
        {
            return None;
        }
        let titles = || {
            header.iter().zip(shift..).filter(|&(title, column)| column > id && !title.is_empty())
        };
        let key = matcher(titles().map(|(title, _)| title));
        let columns: HashMap<_, _> = titles().map(|(title, column)| (key(title), column)).collect();
        let is_node = |row: &Row| {
            columns.contains_key(&key(row.get(id)))
                && !(margins::is_summary(row)
                    && header.iter().last() == Some(row.get(id))
                    && is_total(row, body))
        };
        let is_header = header.get(0).is_empty()
            || (columns.len() > 1
                && (!is_entry(header.get(0))
                    || shift == 1
                    || header.iter().skip(1).all(|title| !is_entry(title))));
        if !is_header || columns.len() < titles().count() || !is_node(first) {
            return None;
        }
        let (mut labels, mut strangers) = (HashSet::new(), 0);
        for row in table.rows(top + 1).flatten().take(columns.len() + 20) {
            let is_new_node = is_node(&row) && labels.insert(key(row.get(id)));
            strangers += usize::from(!is_new_node && !is_margin(&row));
        }
        let used: Vec<_> = labels.iter().map(|label| columns[label]).collect();
        let extras = columns.len() - used.len();
        // Columns of numbers without a row are more likely nodes whose rows are missing.
        let is_complete = extras * 2 <= used.len() || (extras < 4 && used.len() > 2);
        if !used.iter().all(|&column| is_entry(first.get(column)))
            || !is_complete
            || (strangers > 0 && (used.len() < 4 || strangers > 2))
        {
            return None;
        }
        let mut layout = TableLayout::new(table, Some(header), shift, top + 1);
        let last = used.iter().copied().max()?;
        let is_like_others = |&column: &usize| {
            let values: HashSet<_> =
                used.iter().flat_map(|&c| rows::column(body, c)).take(10_000).collect();
            (column < last
                || cell::whole(layout.title(column)).is_some()
                || layout.title(column).len() == layout.title(last).len())
                && rows::column(body, column).all(|text| values.contains(text))
                && rows::column(body, column).any(|text| entry(text) == Some(0.0))
        };
        let rowless: Vec<_> = columns
            .values()
            .copied()
            .filter(|column| !used.contains(column))
            .filter(is_like_others)
            .collect();
        layout.assign(Role::Value, used.into_iter().chain(rowless));
        layout.assign(Role::Id, [id]);
        Some((Evidence::Labelled, layout))
    };
    (0..table.head.len().min(20))
        .flat_map(|top| [(top, 0, 0), (top, 1, 0), (top, 0, 1)])
        .find_map(fits)
}

/// Whether a row holds the sums of the rows above it, and is no node called “Total”: `Total,2,2,3`.
fn is_total(row: &Row, body: &[Row]) -> bool {
    let sum = |column| {
        body.iter()
            .filter(|other| other.line < row.line)
            .filter_map(|other| entry(other.get(column)))
            .sum::<f64>()
    };
    let values = || (1..row.width()).filter_map(|column| Some((entry(row.get(column))?, column)));
    values().any(|(value, _)| value > 1.0)
        && (body.len() > 90
            || values().all(|(value, column)| (value - sum(column)).abs() <= 0.01 * value.abs()))
}

/// The layout of a matrix with labels on one side or none: `a,0,1⏎b,1,0` or `0,1⏎1,0`.
fn unlabelled(table: &Table, chosen: &Chosen) -> TableLayout {
    let mut start = numbers_start(table);
    let first = &table.head[start];
    let rows = || table.count_rows(start);
    let is_indexed =
        first.get(0).is_empty() && first.width() > 2 && rows::counts_up(first.iter().skip(1));
    let is_numbered = is_indexed || (first.counts_up() && rows() == first.width() + 1);
    let header = match chosen.hints.header {
        Some(false) => None,
        Some(true) if start == table.top() => Some(start),
        _ if is_numbered => Some(start),
        _ => table.head[..start].iter().rposition(|row| !row.iter().all(cell::is_gap)),
    };
    start = start.max(header.map_or(0, |header| header + 1));
    let body: Vec<_> = table.head[start..].iter().filter(|row| !is_margin(row)).collect();
    let header = header.map(|header| &table.head[header]);
    // A spreadsheet may leave zeros empty, and then only the separators show the width.
    let is_ragged = body.iter().any(|row| row.width() != table.width);
    let width = body
        .first()
        .filter(|_| is_ragged)
        .map_or(table.width, |row| row.written)
        .min(rows::COLUMNS);
    let is_text = |column| {
        body.iter().all(|row| cell::is_word(row.get(column)) && entry(row.get(column)).is_none())
    };
    let has_index = header.is_some_and(|row| {
        row.get(0).is_empty() || row.width() + 1 == width || body.len() + 1 == width
    }) && rows::counts_up(body.iter().map(|row| row.get(0)));
    let repeats_titles = |&column: &usize| {
        header.is_some_and(|titles| {
            body.iter().all(|row| titles.iter().any(|title| title == row.get(column)))
        })
    };
    let last = width.checked_sub(1).filter(|&column| is_text(column)).filter(repeats_titles);
    let id = chosen.or(Role::Id, (is_text(0) || has_index).then_some(0).or(last));
    let header =
        header.filter(|row| row.width() == width || (id.is_some() && row.width() + 1 == width));
    let mut layout =
        TableLayout::new(table, header, header.map_or(0, |row| width - row.width()), start);
    let is_remark = |column: usize| {
        column + 2 >= width
            && header.is_some()
            && body.iter().any(|row| !is_entry(row.get(column)))
            && body.iter().all(|row| entry(row.get(column)).is_none())
    };
    layout.assign(
        Role::Value,
        (0..width).filter(|&column| !is_remark(column) && chosen.role(column).is_none()),
    );
    layout.assign(Role::Id, id);
    layout
}

/// Narrow tables are matrices only if their entries say so: `0 5⏎5 0` is one, and `0 5⏎5 9` is links.
fn evidence(table: &Table, layout: &TableLayout) -> Option<Evidence> {
    let columns: Vec<_> = layout.all(Role::Value).collect();
    let body: Vec<_> = table.head[layout.start..].iter().filter(|row| !is_margin(row)).collect();
    let (side, last) = (columns.len(), *columns.last()?);
    let is_full = |row: &&Row| row.written > last && row.width() <= layout.roles.len();
    let is_wide = table.width > 4
        && body.iter().filter(|row| is_full(row)).count() * 2 > body.len()
        && columns
            .iter()
            .skip(1)
            .all(|&column| body.last().is_some_and(|row| is_entry(row.get(column))));
    let entries = |row: &&Row| {
        let value = |&column: &usize| {
            entry(row.get(column))
                .or((side > 2 && cell::is_gap(row.get(column))).then_some(f64::INFINITY))
        };
        columns.iter().map(value).collect::<Option<Vec<_>>>().filter(|_| is_full(row))
    };
    let Some(matrix) = body.iter().map(entries).collect::<Option<Vec<_>>>() else {
        return is_wide.then_some(Evidence::Likely);
    };
    let is_binary = matrix.iter().flatten().all(|&value| value == 0.0 || value == 1.0);
    let margins = table.head.len() - layout.start - body.len();
    let rows = table.count_rows(layout.start).saturating_sub(margins);
    if rows != side || matrix.len() > side {
        return (is_wide || (is_binary && side > 2 && matrix.len() > 1))
            .then_some(Evidence::Likely);
    }
    let seen = matrix.len();
    let is_hollow = (0..seen).all(|n| matrix[n][n] == 0.0 || matrix[n][n].is_infinite());
    let is_symmetric = (0..seen).all(|a| (0..a).all(|b| matrix[a][b] == matrix[b][a]));
    let has_fractional_ids = matrix.iter().any(|row| row[0].fract() != 0.0);
    if is_binary
        || is_hollow
        || (has_fractional_ids && side > 2)
        || (is_symmetric && (has_fractional_ids || side > 3))
    {
        return Some(Evidence::Patterned);
    }
    (side > 3).then_some(Evidence::Likely)
}

fn read(
    table: &Table,
    layout: &TableLayout,
    hints: &Hints,
    notes: &mut Vec<String>,
) -> Result<Network> {
    let (columns, id): (Vec<_>, _) = (layout.all(Role::Value).collect(), layout.get(Role::Id));
    let (side, width) = (columns.len(), layout.roles.len());
    check_limit(side, limits::NODES, "nodes")?;
    let sample = table.head[layout.start..]
        .iter()
        .flat_map(|row| columns.iter().filter_map(|&column| entry(row.get(column))));
    let (mut matrix, mut ids) =
        (Matrix::new(sample, table.head.len() - layout.start, hints), Ids::default());
    let mut numbers = table.numbers();
    // Entries wait under their columns' places until all rows have shown which node each is.
    let key = matcher(columns.iter().map(|&column| layout.title(column)));
    let places: HashMap<_, _> = columns
        .iter()
        .enumerate()
        .map(|(place, &column)| (key(layout.title(column)), place))
        .collect();
    let first = table.head.get(layout.start).zip(id).map(|(row, id)| key(row.get(id)));
    let is_labelled = layout.header.is_some()
        && places.len() == side
        && first.is_some_and(|label| places.contains_key(&label));
    let mut order = Vec::new();
    margins::each_row(table, layout.start, notes, |row, _| {
        let label = id.map(|id| row.name(id)).transpose()?;
        let place = match id {
            Some(id) if is_labelled => places.get(&key(row.get(id))).copied(),
            _ => Some(order.len()).filter(|&place| place < side),
        };
        let Some(place) = place else {
            let fault = match label.filter(|_| is_labelled && order.len() < side) {
                Some(label) => row.error(format!("No column has the label {}.", quoted(&label))),
                None => not_square(table.count_rows(layout.start), side),
            };
            return forgiven(is_margin(row), fault);
        };
        let is_short = columns.last().is_some_and(|&last| row.written <= last);
        let is_long = row.width() > width
            || (layout.header.is_none()
                && row.width() > columns.last().map_or(0, |last| last + 1)
                && hints.columns.is_empty());
        if is_short || is_long || (layout.header.is_some() && row.width() > layout.titles.len()) {
            let entries = row.width().saturating_sub(usize::from(id.is_some()));
            return Err(row.error(format!("This row has {entries} entries instead of {side}.")));
        }
        for (other, &column) in columns.iter().enumerate() {
            let value = match row.get(column) {
                "" | "0" => continue,
                "1" => 1.0,
                text if cell::number(text).is_some() => numbers.read(text, row.line, column)?,
                text if cell::is_gap(text) || hints.is_gap_word(text) => f64::NAN,
                "x" | "X" if is_labelled => 1.0,
                text => entry(text).map_or_else(|| numbers.read(text, row.line, column), Ok)?,
            };
            matrix.set(place, other, value)?;
        }
        // Beside an index, the header has the names.
        let is_index =
            label.as_ref().is_none_or(|label| !is_labelled && cell::whole(label).is_some());
        let title = (layout.header.is_some() && is_index)
            .then(|| cell::name(layout.title(columns[place])))
            .transpose()?;
        if let Some(name) = title.or(label)
            && (name.is_empty() || ids.find_or_add(name.clone())? != order.len())
        {
            return Err(row.error(format!("The name {} is empty or repeated.", quoted(&name))));
        }
        order.push(place);
        Ok(Found::Data)
    })?;
    if order.len() != side {
        return Err(not_square(order.len(), side));
    }
    numbers.finish(notes)?;
    if !order.is_sorted() {
        notes.push(
            "The columns are not in the order of the rows, so they were matched by label.".into(),
        );
    }
    let mut nodes = vec![0; side];
    order.iter().enumerate().for_each(|(node, &place)| nodes[place] = node);
    matrix.links = matrix.links.renumbered(&nodes);
    Ok(matrix.finish(side, Some(ids.list).filter(|names| !names.is_empty()), notes))
}

pub fn from_array(array: &Array, hints: &Hints, notes: &mut Vec<String>) -> Result<Network> {
    let side = array.rows;
    if side != array.columns {
        return Err(not_square(side, array.columns));
    }
    check_limit(side, limits::NODES, "nodes")?;
    let entries = |rows| {
        (0..rows)
            .flat_map(|row| (0..side).map(move |column| ([row, column], array.get(row, column))))
    };
    let sampled = if array.listed().is_some() { 0 } else { side.min(100) };
    let mut matrix = Matrix::new(entries(sampled).map(|(_, value)| value), sampled, hints);
    let set = |([row, column], value): ([usize; 2], f64)| matrix.set(row, column, value);
    match array.listed() {
        Some(listed) => listed.iter().copied().try_for_each(set)?,
        None => entries(side).try_for_each(set)?,
    }
    Ok(matrix.finish(side, None, notes))
}

fn not_square(rows: usize, columns: usize) -> Error {
    let (rows, columns) = (count(rows, "row"), count(columns, "column"));
    Error::new(format!("An adjacency matrix must be square, but this has {rows} and {columns}."))
}

#[derive(Default)]
struct Matrix {
    links: Links,
    is_weighted: bool,
    /// Numbers other than 0 that mean no link.
    codes: Vec<f64>,
    /// The first entry other than 0 that was no link.
    absent: Option<f64>,
}

impl Matrix {
    /// A matrix of distances may have a code for no link: `0 2 9999⏎2 0 4⏎9999 4 0`, or -1.
    fn new(sample: impl Iterator<Item = f64>, rows: usize, hints: &Hints) -> Self {
        let (mut zeros, mut values): (usize, Vec<_>) = (0, Vec::new());
        for value in sample {
            if value == 0.0 { zeros += 1 } else { values.push(value) }
        }
        let is_code = |&code: &f64| {
            let others = || values.iter().filter(|&&value| value != code);
            let stands_out =
                others().all(|&value| value > 0.0 && (code < 0.0 || value * 3.0 < code));
            (code == -1.0 || gap_codes::is_usual(code) || code >= 1e6)
                && others().next().is_some()
                && stands_out
                && (code != -1.0 || others().count() > rows)
        };
        let extremes = [f64::min, f64::max].map(|pick| values.iter().copied().reduce(pick));
        let suspected =
            || extremes.into_iter().flatten().filter(|_| zeros <= rows).filter(is_code).collect();
        Self { codes: hints.gap_numbers().unwrap_or_else(suspected), ..Self::default() }
    }

    fn set(&mut self, row: usize, column: usize, value: f64) -> Result<()> {
        if value == 0.0 || row == column {
            return Ok(());
        } else if !value.is_finite() || self.codes.contains(&value) {
            self.absent.get_or_insert(value);
            return Ok(());
        }
        self.is_weighted |= value != 1.0;
        self.links.add(row, column)
    }

    fn finish(self, side: usize, names: Option<Vec<String>>, notes: &mut Vec<String>) -> Network {
        match self.absent {
            Some(value) if value.is_nan() => notes.push("Took missing entries as no link.".into()),
            Some(value) => notes.push(format!("Took entries of {value} as no link.")),
            None => {}
        }
        if self.is_weighted {
            let others = if self.absent.is_some() { "other entry but" } else { "entry other than" };
            notes.push(format!("Every {others} 0 is a link; its size is not used."));
        }
        if self.links.are_one_way() {
            notes.push("The matrix is not symmetric; each link was made two-way.".into());
        }
        self.links.into_network(side, names)
    }
}
