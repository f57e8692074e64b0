//! Tables of bare numbers: which way the nodes run, and whether ids or times are among the values.

use super::axis::Ticks;
use super::model::{Measurements, check_size};
use super::nodes::{Nodes, paired};
use super::stamp::Stamp;
use super::turned;
use crate::error::Result;
use crate::hints::Hints;
use crate::names::Numbered;

/// With `is_upright`, each column is already known to be a series.
pub fn interpret(
    mut table: Measurements,
    is_upright: bool,
    hints: &Hints,
    nodes: Nodes,
) -> Result<Measurements> {
    let is_turned =
        !is_upright && ids(&table, nodes).is_none() && has_nodes_in_rows(&table, nodes)?;
    if is_turned {
        let rows = table.columns[0].len();
        check_size(table.columns.len(), rows)?;
        let row = |row| table.columns.iter().map(|column| column[row]).collect();
        table.columns = (0..rows).map(row).collect();
        table.notes.push(turned::NOTE.into());
    }
    if let Some(ids) = ids(&table, nodes).filter(|_| is_turned || hints.header != Some(false)) {
        table.columns.iter_mut().for_each(|column| drop(column.drain(..1)));
        table.titles = Some(ids);
        table.notes.push("Took the first number of each series as its node's id.".into());
    } else if table.starts_with_times(nodes.count) {
        let stamps = table.columns.remove(0).into_iter().map(Stamp::counted);
        table.notes.push("Took the first column as times.".into());
        if let Some(ticks) = Ticks::of(stamps.collect()) {
            ticks.arrange(&mut table.columns, &mut table.notes)?;
        }
    }
    Ok(table)
}

/// The side that is as long as the network has the nodes. If neither is, time is the longer one.
///
/// For 4 nodes, 4 × 3 and 5 × 80 have nodes in rows, 3 × 4 has them in columns, and 4 × 4 is refused.
fn has_nodes_in_rows(table: &Measurements, nodes: Nodes) -> Result<bool> {
    let (columns, rows) = (table.columns.len(), table.columns[0].len());
    let fitting = turned::fitting_side(
        rows == nodes.count && columns > 1,
        table.has_column_for_each(nodes.count),
        nodes,
    )?;
    Ok(fitting.unwrap_or(nodes.count > 0 && columns > rows))
}

impl Measurements {
    pub(super) fn has_column_for_each(&self, nodes: usize) -> bool {
        self.columns.len() == nodes || self.starts_with_times(nodes)
    }

    /// Whether one column too many only rises or only falls: `0.1 7 2⏎0.2 5 3` for two nodes.
    fn starts_with_times(&self, nodes: usize) -> bool {
        let first = &self.columns[0];
        nodes > 0
            && self.columns.len() == nodes + 1
            && (first.is_sorted_by(|a, b| a < b)
                || first.len() > 2 && first.is_sorted_by(|a, b| a > b))
    }
}

/// The first values of the series, if they are ids: `72,71⏎2.5,1.5` for nodes 71 and 72.
fn ids(table: &Measurements, nodes: Nodes) -> Option<Vec<String>> {
    let title = |column: &Vec<f64>| match column[..] {
        [id, _, ..] if id.fract() == 0.0 => Some(id.to_string()),
        // An empty column has no id either.
        _ => column.iter().all(|value| value.is_nan()).then(String::new),
    };
    let titles = table.columns.iter().map(title).collect::<Option<Vec<_>>>()?;
    let numbered =
        Numbered::of(titles.iter().map(String::as_str)).filter(Numbered::are_distinct)?;
    let ids = numbered.known().count();
    // `0,1` is too likely a pair of values to stand for nodes that have no numbers of their own.
    let is_telling = ids > 2 || nodes.names.is_some();
    let name_nodes = paired(&nodes.by_number(&numbered)) * 10 >= ids * 9
        || (ids > 2 && ids == nodes.count && numbered.are_a_count());
    let are_ids =
        (is_telling && name_nodes) || table.columns.iter().all(|column| starts_far_off(column));
    (ids > 1 && are_ids).then_some(titles)
}

/// Whether the first value is far from all that follow it: `773869, 64.4, 62.7, 64, 61.8`.
fn starts_far_off(series: &[f64]) -> bool {
    let Some((&first, rest)) = series.split_first() else { return false };
    let (low, high) =
        rest.iter().fold((f64::MAX, f64::MIN), |(low, high), &x| (low.min(x), high.max(x)));
    rest.len() > 3 && first > 0.0 && (first - high).max(low - first) > 5.0 * (high - low)
}
