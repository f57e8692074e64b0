//! Puts rows in the order of their times, evenly spaced, with room for the times that are missing.

use super::model::check_size;
use super::stamp::{DAY, ORDERS, Stamp, days, full_year, month_length};
use crate::error::{Result, count};
use std::collections::HashMap;

/// A step may be off by this share of its usual length, as a logger's clock is.
const JITTER: f64 = 0.25;

/// Times as numbers that grow evenly.
pub struct Ticks {
    pub values: Vec<f64>,
    /// No tick comes round again, as hours do each day, so rows can be sorted by them.
    are_dates: bool,
    note: Option<&'static str>,
}

impl Ticks {
    pub fn of(stamps: Vec<Stamp>) -> Option<Self> {
        Self::of_nodes(stamps, std::iter::repeat(0))
    }

    /// Each stamp belongs to a node. Of the ways to read dates such as `01/03/24⏎02/03/24`, this
    /// takes the one that leaves the fewest out.
    pub fn of_nodes(mut stamps: Vec<Stamp>, nodes: impl Iterator<Item = usize>) -> Option<Self> {
        if stamps.iter().all(|stamp| stamp.date.is_none() && stamp.unpacked().is_some()) {
            stamps.iter_mut().for_each(|stamp| *stamp = stamp.unpacked().unwrap_or(*stamp));
        }
        if stamps.iter().all(|stamp| stamp.date.is_none()) {
            let numbers = stamps.iter().map(|stamp| stamp.number).collect::<Option<Vec<_>>>();
            let values = numbers.or_else(|| {
                Some(unwrapped(
                    stamps.iter().map(|stamp| stamp.clock).collect::<Option<_>>()?,
                    nodes,
                ))
            })?;
            return Some(Self { values, are_dates: false, note: None });
        }
        let orders =
            if stamps.iter().all(|stamp| stamp.is_year_first) { &ORDERS[..1] } else { &ORDERS };
        let mut readings: Vec<_> =
            orders.iter().filter_map(|&order| Self::of_dates(&stamps, order)).collect();
        if readings.len() > 1 {
            readings.sort_by_cached_key(|ticks| {
                let span = spacing(&distinct(&ticks.values)).map_or(usize::MAX, |steps| {
                    steps.iter().fold(0, |sum, &n| sum.saturating_add(n))
                });
                let [rises, falls] = ticks.turns();
                (span, rises.min(falls))
            });
        }
        readings.into_iter().next()
    }

    /// Counts months for `01-31⏎02-29⏎03-31`, weekdays if all weekends are missing, and else seconds.
    fn of_dates(stamps: &[Stamp], order: [usize; 3]) -> Option<Self> {
        let date = |stamp: &Stamp| {
            let (date, order) = (stamp.date?, if stamp.is_year_first { ORDERS[0] } else { order });
            let [year, month, day] = order.map(|at| date[at]);
            Some([full_year(year), month, day])
        };
        let dates = stamps.iter().map(date).collect::<Option<Vec<_>>>()?;
        let days = dates.iter().map(|&date| days(date)).collect::<Option<Vec<_>>>()?;
        // Beside a date that repeats, a small number is the hour, or the hour and minute: 9 or 930.
        let most = stamps.iter().map(|stamp| stamp.number.unwrap_or(f64::MAX)).fold(0.0, f64::max);
        let is_clock = most <= 2400.0
            && stamps.iter().all(|stamp| stamp.clock.is_none())
            && days.windows(2).any(|pair| pair[0] == pair[1]);
        let from_number = |n: f64| {
            if most <= 24.0 { n * 3600.0 } else { (n / 100.0).floor() * 3600.0 + n % 100.0 * 60.0 }
        };
        let clock = |stamp: &Stamp| {
            stamp.clock.or(stamp.number.filter(|_| is_clock).map(from_number)).unwrap_or(0.0)
        };
        let is_daily = stamps.iter().all(|stamp| clock(stamp) == clock(&stamps[0]));
        let is_monthly = dates.iter().all(|date| date[2] == dates[0][2])
            || dates.iter().all(|&[year, month, day]| day == month_length(year, month));
        let span = days.iter().max()? - days.iter().min()?;
        let skips_weekends = span > 11
            && days.iter().all(|day| day % 7 < 5)
            && (0..5).all(|weekday| days.iter().any(|day| day % 7 == weekday));
        let (values, note) = if is_daily && is_monthly {
            (dates.iter().map(|date| f64::from(date[0] * 12 + date[1])).collect(), None)
        } else if is_daily && skips_weekends {
            (
                days.iter().map(|day| (day / 7 * 5 + day % 7) as f64).collect(),
                Some("There are only weekdays, so Monday follows Friday."),
            )
        } else {
            (
                days.iter()
                    .zip(stamps)
                    .map(|(day, stamp)| (day - days[0]) as f64 * DAY + clock(stamp))
                    .collect(),
                None,
            )
        };
        Some(Self { values, are_dates: true, note })
    }

    /// How often the time rises from one row to the next, and how often it falls.
    fn turns(&self) -> [usize; 2] {
        [f64::lt, f64::gt]
            .map(|test| self.values.windows(2).filter(|pair| test(&pair[0], &pair[1])).count())
    }

    /// Moves the values of each column to their times. The rows have one tick each.
    ///
    /// Times `3,2,1` are reversed and `2,4,1,5,3,6` are sorted, but `8,9,0,1` is a counter and stays.
    pub fn arrange(mut self, columns: &mut [Vec<f64>], notes: &mut Vec<String>) -> Result<()> {
        let [rises, falls] = self.turns();
        let mut order: Vec<_> = (0..self.values.len()).collect();
        let repeats = order.len() - distinct(&self.values).len();
        // One fall among numbers is a counter that starts again.
        let is_shuffled = rises.min(falls) > usize::from(!self.are_dates)
            && (repeats == 0 || (self.are_dates && falls * 10 > rises && rises * 10 > falls));
        if is_shuffled {
            order.sort_by(|&a, &b| self.values[a].total_cmp(&self.values[b]));
            notes.push("The rows were not in order, so they were sorted by time.".into());
        } else if falls > rises && (falls > 1 || rises == 0) {
            order.reverse();
            notes.push("The rows were newest first, so they were reversed.".into());
        }
        self.values = order.iter().map(|&row| self.values[row]).collect();
        if repeats > 0 {
            notes.push(format!(
                "Kept {} with a time that another row has too.",
                count(repeats, "row")
            ));
        }
        let slots = if self.values.is_sorted() && repeats * 10 <= order.len() {
            self.slots(&self.values, notes)
        } else {
            notes.push(
                "The times do not rise throughout, so the rows were taken as evenly spaced.".into(),
            );
            (0..order.len()).collect()
        };
        let length = slots.last().map_or(0, |last| last + 1);
        check_size(length, columns.len())?;
        for column in columns.iter_mut().filter(|_| length > order.len() || !order.is_sorted()) {
            let mut placed = vec![f64::NAN; length];
            order.iter().zip(&slots).for_each(|(&row, &slot)| placed[slot] = column[row]);
            *column = placed;
        }
        Ok(())
    }

    /// The place in a series of each of these sorted times.
    pub fn slots(&self, sorted: &[f64], notes: &mut Vec<String>) -> Vec<usize> {
        notes.extend(self.note.map(str::to_owned));
        let Some(mut steps) = spacing(sorted) else {
            notes.push("The times are not evenly spaced, but were taken as if they were.".into());
            return (0..sorted.len()).collect();
        };
        let missing = steps.iter().fold(0, |sum: usize, step| sum.saturating_add(step - 1));
        if missing > 1000 + 3 * sorted.len() {
            // Learning skips a long gap as it does a short one.
            steps.iter_mut().for_each(|step| *step = 2.min(*step));
            let pauses = count(steps.iter().filter(|&&step| step > 1).count(), "pause");
            notes.push(format!(
                "Most times are missing, so each of {pauses} became one row of gaps."
            ));
        } else if missing > 0 {
            notes.push(format!("Added gaps for {}.", count(missing, "missing time")));
        }
        let sums = steps.into_iter().scan(0, |sum, step| {
            *sum += step;
            Some(*sum)
        });
        [0].into_iter().chain(sums).take(sorted.len()).collect()
    }
}

/// Times of day, with a day added or taken where a node's clock passes midnight: `23:50⏎00:10`.
fn unwrapped(mut clocks: Vec<f64>, nodes: impl Iterator<Item = usize>) -> Vec<f64> {
    let Some(&first) = clocks.first().filter(|_| clocks.iter().all(|&clock| clock <= DAY)) else {
        return clocks;
    };
    let mut latest = HashMap::new();
    for (clock, node) in clocks.iter_mut().zip(nodes) {
        let before = latest.entry(node).or_insert(first);
        *clock -= ((*clock - *before) / DAY * 0.999).round() * DAY;
        *before = *clock;
    }
    clocks
}

pub fn distinct(values: &[f64]) -> Vec<f64> {
    let mut values = values.to_vec();
    values.sort_by(f64::total_cmp);
    values.dedup();
    values
}

/// The lengths above 0 between sorted times, the shortest first.
pub fn intervals(sorted: &[f64]) -> Vec<f64> {
    let mut lengths: Vec<_> =
        sorted.windows(2).map(|pair| pair[1] - pair[0]).filter(|&length| length > 0.0).collect();
    lengths.sort_by(f64::total_cmp);
    lengths
}

/// The steps between sorted times, if they have a step: 1 and 2 for `0, 61, 179`.
fn spacing(sorted: &[f64]) -> Option<Vec<usize>> {
    let lengths = intervals(sorted);
    let Some(last) = lengths.len().checked_sub(1) else {
        return Some(vec![1; sorted.len().saturating_sub(1)]);
    };
    let fits = |&(step, jitter): &(f64, f64)| {
        let is_off =
            |length: &&f64| (*length / step - (*length / step).round().max(1.0)).abs() > jitter;
        lengths.iter().filter(is_off).count() * 20 <= lengths.len()
    };
    // Where many times are missing, the step is not the usual interval but a short one.
    let (step, _) =
        [(lengths[last / 2], JITTER), (lengths[last / 5], 0.01)].into_iter().find(fits)?;
    Some(
        sorted
            .windows(2)
            .map(|pair| (((pair[1] - pair[0]) / step).round() as usize).max(1))
            .collect(),
    )
}
