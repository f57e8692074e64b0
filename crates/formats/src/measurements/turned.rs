//! Tables with a row for each node and a column for each time.

use super::axis::Ticks;
use super::body::each_row;
use super::header::{Frame, sample};
use super::model::{Measurements, Nodes, check_size};
use super::stamp::Stamp;
use crate::cell;
use crate::columns::Chosen;
use crate::error::Result;
use crate::hints::{Hints, Role};
use crate::rows;
use crate::table::Table;
use crate::titles::{self, LABELS, NODES};
use twinveil_engine::limits;

/// The time that a title gives, also as `t3` or `day 3`.
fn stamp(title: &str) -> Option<Stamp> {
    Stamp::of(title).or_else(|| {
        Stamp::of(title.trim_start_matches(|c: char| c.is_alphabetic() || " _=".contains(c)))
    })
}

/// Gives the frame the roles of such a table, if it is one.
pub fn claim(table: &Table, frame: &mut Frame, chosen: &Chosen, nodes: Nodes) -> bool {
    let (layout, body) = (&frame.layout, sample(table, frame.layout.start));
    let cells = |column| body.iter().map(move |row| row.get(column));
    let is_free = |column: usize| chosen.role(column).is_none();
    let is_titled = |&column: &usize| {
        titles::is(NODES, layout.title(column)) || titles::is(LABELS, layout.title(column))
    };
    let has_words = |&column: &usize| {
        cells(column).all(cell::is_word)
            && !frame.times.iter().any(|&(time, _)| {
                time == column && cells(column).all(|text| Stamp::of(text).is_some())
            })
    };
    let leading = || {
        (0..frame.width.min(4))
            .filter(|&column| is_free(column) && rows::are_distinct(cells(column)))
    };
    let named =
        leading().find(|&column| nodes.named(cells(column)) * 2 > body.len().min(nodes.count));
    let values: Vec<_> = layout.all(Role::Value).collect();
    let titled_with = |test: &dyn Fn(Stamp) -> bool| {
        values.iter().filter(|&&column| stamp(layout.title(column)).is_some_and(test)).count() * 2
            > values.len()
    };
    let (has_moments, is_numbered) =
        (titled_with(&|stamp| stamp.is_moment()), titled_with(&|_| true));
    let has_own_times =
        frame.times.iter().any(|&(column, _)| cells(column).all(|text| Stamp::of(text).is_some()));
    let id =
        chosen.get(Role::Id).or(named).or(leading().find(is_titled)).or(leading().find(has_words));
    let is_flat =
        values.len() > table.rows(layout.start).count_lines() && values.len() != nodes.count;
    let is_turned = chosen.hints.nodes_in_rows.unwrap_or_else(|| {
        let names_columns = || nodes.named(values.iter().map(|&column| layout.title(column))) > 0;
        let speaks_for_rows = |id: usize| {
            named.is_some()
                || chosen.role(id).is_some()
                || (is_titled(&id) && (is_numbered || is_flat))
                || (is_flat && (is_numbered || layout.header.is_none()))
        };
        let is_listed = id.is_some_and(|id| rows::are_distinct(cells(id)) && speaks_for_rows(id));
        let is_too_wide = layout.header.is_none() && values.len() > limits::NODES + 1;
        !has_own_times
            && values.len() > 1
            && (has_moments || is_too_wide || (is_listed && !names_columns()))
    });
    if !is_turned {
        return false;
    }
    let counter = layout.all(Role::Time).next().filter(|_| !has_own_times);
    let id = id.or(counter).or(Some(0).filter(|_| has_moments && stamp(layout.title(0)).is_none()));
    let is_time = |&column: &usize| {
        Some(column) != id
            && (!is_free(column) || !is_numbered || stamp(layout.title(column)).is_some())
    };
    let times: Vec<_> = values.into_iter().filter(is_time).collect();
    frame.times.clear();
    frame.layout.roles.fill(Role::Ignored);
    frame.layout.assign(Role::Value, times);
    frame.layout.assign(Role::Id, id);
    true
}

pub fn read(table: &Table, frame: &Frame, hints: &Hints) -> Result<Measurements> {
    let layout = &frame.layout;
    let (kept, id): (Vec<_>, _) = (layout.all(Role::Value).collect(), layout.get(Role::Id));
    check_size(kept.len(), table.rows(layout.start).count_lines())?;
    let mut notes = vec!["Took each row as a node, and each column as a time.".to_owned()];
    let (mut titles, mut columns) = (Vec::new(), Vec::new());
    each_row(table, frame, hints, &mut notes, |row, values| {
        titles.extend(id.map(|id| row.name(id)).transpose()?);
        columns
            .push(kept.iter().map(|&column| values.read(row, column)).collect::<Result<Vec<_>>>()?);
        Ok(())
    })?;
    let stamps = kept.iter().map(|&column| stamp(layout.title(column))).collect::<Option<Vec<_>>>();
    if let Some(ticks) = stamps.and_then(Ticks::of) {
        ticks.arrange(&mut columns, &mut notes)?;
    }
    Ok(Measurements { titles: id.map(|_| titles), columns, notes })
}
