//! The columns of a table of measurements: which hold times, which values, and which text.

use super::header::{self, PARTS, time_title};
use super::nodes::Nodes;
use super::stamp::{Field, Stamp};
use crate::cell;
use crate::columns::{Chosen, TableLayout};
use crate::error::{Error, Result};
use crate::hints::Role;
use crate::margins;
use crate::names::Numbered;
use crate::rows::{self, Row};
use crate::table::{Table, commonest};
use crate::titles;

/// A table's layout, and what each of its columns of times holds.
pub struct Grid {
    pub layout: TableLayout,
    pub times: Vec<(usize, Field)>,
    /// The number of cells in a row.
    pub width: usize,
}

impl Grid {
    /// Gives the roles of times and of values. All other columns hold text.
    pub fn new(table: &Table, chosen: &Chosen, nodes: Nodes) -> Result<Self> {
        let (header, start) = match (chosen.hints.header, header::find(table, nodes)) {
            (Some(false), _) => (None, table.top()),
            (Some(true), (None, _)) => (table.head.get(table.top()), table.top() + 1),
            (_, found) => found,
        };
        // A row of units may have only dashes, and then no time either: `date,a,b⏎,-,-`.
        let is_blank = |header: &Row| {
            (header::is_clock(header.get(0))
                || table.head.get(start + 1).is_some_and(|row| cell::is_stamp(row.get(0))))
                && table.head.get(start).is_some_and(|row| row.iter().all(cell::is_gap))
        };
        let start = start + usize::from(header.is_some_and(is_blank));
        let body = sample(table, start);
        if body.is_empty() {
            return Err(Error::new("The table has no rows of numbers."));
        }
        // R gives its row names no title, and a date and a time may share one: `a b⏎1 0.5 2`.
        let is_short = |header: &Row| {
            body.iter().all(|row| {
                row.written == header.written + 1 && row.width() > header.width()
                    || table.has_row_names(header, start)
            }) && header::is_index(&table.head[start..][..body.len()])
        };
        let mut layout =
            TableLayout::new(table, header, usize::from(header.is_some_and(is_short)), start);
        if let (Some(header), [_, _, .., last]) = (header, &table.head[..start])
            && header::names_index(header, last)
        {
            layout.titles.splice(..last.width(), last.iter().map(str::to_owned));
        }
        let width = match header {
            Some(_) => layout.titles.len(),
            // A separator at the end of each line is not a column.
            None => commonest(body.iter().map(|row| row.written))
                .min(layout.roles.len().max(nodes.count)),
        };
        layout.roles = vec![Role::Ignored; width];
        let mut grid = Self { layout, times: Vec::new(), width };
        grid.find_times(&body, chosen, nodes);
        let is_text = |column: usize| {
            let is_known = |text: &&str| !cell::is_gap(text) && !chosen.hints.is_gap_word(text);
            let mut cells = body.iter().map(|row| row.get(column)).filter(is_known).peekable();
            cells.peek().is_some() && cells.all(|text| cell::number(text).is_none())
        };
        let is_value = |&column: &usize| {
            chosen.role(column).map_or_else(|| !is_text(column), |role| role == Role::Value)
        };
        let values: Vec<_> = grid.layout.all(Role::Ignored).filter(is_value).collect();
        grid.layout.assign(Role::Value, values);
        Ok(grid)
    }

    /// Finds times by their titles, `YEAR,MO,DY`, or by their values, `when⏎1 Mar 2024`.
    fn find_times(&mut self, body: &[&Row], chosen: &Chosen, nodes: Nodes) {
        let cells = |column| body.iter().map(move |row| row.get(column));
        let is_within = |column, range: std::ops::RangeInclusive<i64>| {
            cells(column).all(|text| cell::whole(text).is_some_and(|n| range.contains(&n)))
        };
        let has_moments = |column| {
            cells(column)
                .filter(|text| cell::number(text).is_none() && Stamp::of(text).is_some())
                .count()
                * 2
                > body.len()
        };
        let is_unnamed = |column| nodes.named([self.layout.title(column)].into_iter()) == 0;
        // Without known titles, a date may still be told by its values: `2024,2,28,…`.
        let starts_with_date = self.width > 3
            && (self.layout.header.is_some() || self.width != nodes.count)
            && body.len() > 2
            && [1900..=2100, 1..=12, 1..=31]
                .into_iter()
                .enumerate()
                .all(|(column, range)| is_within(column, range) && is_unnamed(column));
        let has_hours = starts_with_date
            && is_within(3, 0..=24)
            && body.windows(2).any(|pair| pair[0].cells.get(..3) == pair[1].cells.get(..3))
            && rows::are_distinct(cells(3).take(3));
        // An index without a title only counts rows, unless it has years: `,a,b⏎2001,1.5,2`.
        let has_years = |column| {
            is_within(column, 1900..=2100)
                && !Numbered::of(cells(column)).is_some_and(|ids| nodes.are_picked_by(&ids))
        };
        let (mut times, mut counters) = (Vec::<(usize, Field)>::new(), Vec::new());
        let near_ends = (0..self.width).filter(|&column| {
            column < 16 || column + 16 >= self.width || chosen.role(column).is_some()
        });
        for column in
            near_ends.filter(|&column| chosen.role(column).is_none_or(|role| role == Role::Time))
        {
            let title = self.layout.title(column);
            let has = |field| times.iter().any(|&(_, other)| other == field);
            let follows = times.last().is_some_and(|&(last, _)| last + 1 == column);
            let short = PARTS.iter().find(|&&(field, _, short)| {
                let fits = if field == Field::Year {
                    is_within(column, 1900..=2100)
                } else {
                    follows && has(Field::Year) && is_within(column, 0..=366)
                };
                !has(field) && titles::is(short, title) && fits && is_unnamed(column)
            });
            let by_value = [Field::Year, Field::Month, Field::Day, Field::Hour]
                .get(column)
                .filter(|_| starts_with_date && (column < 3 || has_hours));
            let titled = time_title(title, column).filter(|_| {
                self.layout.header.is_some() && (title.chars().count() > 2 || is_unnamed(column))
            });
            match titled
                .or(short.map(|&(field, ..)| Some(field)))
                .or(by_value.map(|&field| Some(field)))
            {
                _ if has_moments(column) => times.push((column, Field::Whole)),
                Some(Some(field)) => times.push((column, field)),
                _ if chosen.role(column).is_some() => times.push((column, Field::Whole)),
                Some(None) if title.is_empty() && has_years(column) => {
                    times.push((column, Field::Year))
                }
                Some(None) => counters.push(column),
                None => {}
            }
        }
        // Beside columns that name nodes, a first one that only rises or only falls is their time:
        // `czas,roof⏎10,1.5⏎20,2⏎40,1`.
        let first: Vec<_> = cells(0).filter_map(cell::number).collect();
        let is_steady = first.len() == body.len().max(3)
            && (first.is_sorted_by(|a, b| a < b) || first.is_sorted_by(|a, b| a > b));
        let others = self.layout.titles.iter().skip(1).map(String::as_str);
        if times.is_empty()
            && counters.is_empty()
            && is_steady
            && chosen.role(0).is_none()
            && cell::is_word(self.layout.title(0))
            && is_unnamed(0)
            && nodes.named(others) > 0
        {
            times.push((0, Field::Whole));
        }
        self.layout.assign(Role::Time, times.iter().map(|&(column, _)| column).chain(counters));
        // A chosen column of whole times stands alone.
        if times
            .iter()
            .any(|&(column, field)| field == Field::Whole && chosen.role(column).is_some())
        {
            times.retain(|&(column, _)| chosen.role(column).is_some());
        }
        times.sort_by_key(|&(_, field)| field != Field::Whole);
        self.times = times;
    }

    pub fn stamp(&self, row: &Row) -> Option<Stamp> {
        Stamp::joined(self.times.iter().map(|&(column, field)| (field, row.get(column))))
    }
}

/// The first rows of data, without closing totals and remarks such as `Mean,2,7` or `EOF`.
pub fn sample<'t, 'a>(table: &'t Table<'a>, start: usize) -> Vec<&'t Row<'a>> {
    let body = &table.head[start..];
    let is_margin = |row: &&Row| {
        margins::is_summary(row)
            || (row.width() < table.width && margins::is_remark(row))
            || (row.width() == 1 && table.width > 1 && cell::is_word(row.get(0)))
    };
    let margin = body.iter().rev().take_while(is_margin).count();
    body[..body.len() - margin].iter().collect()
}
