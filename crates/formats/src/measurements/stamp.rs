//! The time of one row, as it is written.

use crate::cell;

/// What a column says of the time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Field {
    /// A date, a time of day, both, or a plain number.
    Whole,
    Year,
    Month,
    Day,
    DayOfYear,
    Hour,
    Minute,
    Second,
}

/// Where the year, the month and the day may stand among a date's three numbers.
pub const ORDERS: [[usize; 3]; 3] = [[0, 1, 2], [2, 1, 0], [2, 0, 1]];
pub const DAY: f64 = 86_400.0;

const MONTHS: [&str; 12] = [
    "jan ene",
    "feb fév fev",
    "mar mär mrz",
    "apr avr abr",
    "may mai",
    "jun juin",
    "jul juil",
    "aug aoû aou ago",
    "sep",
    "oct okt",
    "nov",
    "dec dez déc dic",
];

#[derive(Clone, Copy, Default)]
pub struct Stamp {
    pub date: Option<[i32; 3]>,
    /// The year comes first for certain. Otherwise the other rows have to show the order.
    pub is_year_first: bool,
    /// Seconds since the start of the date, in UTC if there is an offset.
    pub clock: Option<f64>,
    pub number: Option<f64>,
}

impl Stamp {
    pub fn is_moment(&self) -> bool {
        self.date.is_some() || self.clock.is_some()
    }

    pub fn counted(number: f64) -> Self {
        Self { number: Some(number), ..Self::default() }
    }

    pub fn of(text: &str) -> Option<Self> {
        if let Some(number) = cell::number(text) {
            return Some(Self::counted(number));
        }
        let text = text.get(..text.len().min(60))?;
        let is_digit = |c: char| c.is_ascii_digit();
        let hour =
            text.find(':').map(|colon| (text[..colon].trim_end_matches(is_digit).len(), colon));
        let (date, clock) = match hour {
            Some((start, colon)) if colon - start < 8 => text.split_at(start),
            _ => (text, ""),
        };
        let mut stamp = match clock.rsplit_once(' ') {
            _ if date.trim().is_empty() => Self::default(),
            // C puts the year after the time.
            Some((_, year)) if year.len() == 4 && year.chars().all(is_digit) => {
                parse_date(&format!("{date} {year}"))?
            }
            _ => parse_date(date)?,
        };
        if !clock.is_empty() {
            // Workbooks and pandas write a plain date with 00:00:00, beside a column with the time.
            let is_plain_date = |seconds: &f64| {
                *seconds == 0.0 && stamp.date.is_some() && !clock.contains(['+', '-'])
            };
            stamp.clock = Some(parse_clock(clock)?).filter(|seconds| !is_plain_date(seconds));
        }
        stamp.is_moment().then_some(stamp)
    }

    /// One time from cells such as `2024,3,1,18` or `2024-03-01,18:00`. The earlier cell prevails.
    pub fn joined<'c>(cells: impl Iterator<Item = (Field, &'c str)>) -> Option<Self> {
        let (mut stamp, mut date, mut clock) = (Self::default(), [None; 3], None);
        for (field, text) in cells {
            let number = cell::number(text).filter(|number| number.abs() < 1e9);
            let mut add =
                |seconds: f64| clock = number.map(|n| n * seconds + clock.unwrap_or(0.0)).or(clock);
            match field {
                Field::Year => date[0] = number,
                Field::Month => date[1] = number.or_else(|| month(text).map(f64::from)),
                Field::Day => date[2] = number,
                Field::DayOfYear if date[2].is_none() => add(DAY),
                Field::DayOfYear => {}
                Field::Hour => add(3600.0),
                Field::Minute => add(60.0),
                Field::Second => add(1.0),
                Field::Whole => {
                    let Some(mut part) = Self::of(text) else { continue };
                    // After a date, 18.30.00 is a time of day.
                    if let (Some(_), Some([hour @ 0..=24, minute @ 0..60, second @ 0..60]), None) =
                        (stamp.date, part.date, part.clock)
                        && !part.is_year_first
                        && text.contains('.')
                    {
                        part.clock = Some(f64::from(hour * 3600 + minute * 60 + second));
                    }
                    if stamp.date.is_none() {
                        (stamp.date, stamp.is_year_first) = (part.date, part.is_year_first);
                    }
                    (stamp.clock, stamp.number) =
                        (stamp.clock.or(part.clock), stamp.number.or(part.number));
                }
            }
        }
        match (date, stamp.date.is_none() && stamp.number.is_none()) {
            ([Some(year), month, day], true) => {
                stamp.date =
                    Some([year, month.unwrap_or(1.0), day.unwrap_or(1.0)].map(|part| part as i32));
                stamp.is_year_first = true;
            }
            ([None, Some(month), None], true) => stamp.number = Some(month),
            ([None, month, Some(day)], true) => {
                let before = days([2001, month.unwrap_or(1.0) as i32, 1])? as f64;
                return Some(Self {
                    clock: Some((before + day) * DAY + stamp.clock.or(clock).unwrap_or(0.0)),
                    ..stamp
                });
            }
            _ => {}
        }
        stamp.clock = stamp.clock.or(clock);
        (stamp.is_moment() || stamp.number.is_some()).then_some(stamp)
    }

    /// The date that a number such as 20240301 or 202403011000 is.
    pub fn unpacked(self) -> Option<Self> {
        let number =
            self.number.filter(|number| number.fract() == 0.0 && (1e5..1e14).contains(number))?;
        let digits = format!("{number:.0}");
        let part = |from: usize, missing| {
            digits.get(from..from + 2).map_or(Some(missing), |part| part.parse().ok())
        };
        let date = [digits[..4].parse().ok()?, part(4, 1)?, part(6, 1)?];
        let [hour, minute, second] = [part(8, 0)?, part(10, 0)?, part(12, 0)?];
        let is_valid = digits.len() % 2 == 0
            && (1900..=2100).contains(&date[0])
            && hour <= 24
            && minute < 60
            && second < 60;
        let clock = if digits.len() > 8 {
            Some(f64::from(hour * 3600 + minute * 60 + second))
        } else {
            self.clock
        };
        (is_valid && days(date).is_some()).then_some(Self {
            date: Some(date),
            is_year_first: true,
            clock,
            number: None,
        })
    }
}

fn month(word: &str) -> Option<i32> {
    let word = word.to_lowercase();
    let found =
        MONTHS.iter().position(|starts| starts.split(' ').any(|start| word.starts_with(start)));
    found.map(|index| index as i32 + 1)
}

fn parse_date(text: &str) -> Option<Stamp> {
    let (mut numbers, mut named) = (Vec::with_capacity(3), None);
    for part in text.split(|c: char| !c.is_ascii_digit()).filter(|part| !part.is_empty()) {
        numbers.push((part.parse::<i32>().ok()?, part.len()));
    }
    for word in text.split(|c: char| !c.is_alphabetic()).filter(|word| word.len() > 2) {
        named = month(word).or(named);
    }
    let is_plain = text.trim_end_matches(['T', ' ']).chars().all(|c| !c.is_ascii_alphabetic());
    // Any further numbers are a time of day without colons.
    let is_packed = numbers.first().is_some_and(|&(_, digits)| digits == 8);
    let in_date = if is_packed { 1 } else { 3 - usize::from(named.is_some()) };
    let clock = match numbers.split_off(in_date.min(numbers.len()))[..] {
        [] => None,
        [(packed, 4)] => Some([packed / 100, packed % 100, 0]),
        [(packed, 6)] => Some([packed / 10_000, packed / 100 % 100, packed % 100]),
        [(hour, 1..=2)] => Some([hour, 0, 0]),
        [(hour, 1..=2), (minute, 2)] => Some([hour, minute, 0]),
        [(hour, 1..=2), (minute, 2), (second, 2)] => Some([hour, minute, second]),
        _ => return None,
    };
    let clock = clock.map(|[hour, minute, second]| f64::from(hour * 3600 + minute * 60 + second));
    let (date, is_year_first) = match (&numbers[..], named) {
        (&[(year, 4), (day, 1..=2)], Some(month))
        | (&[(day, 1..=2), (year, 2 | 4)], Some(month)) => ([full_year(year), month, day], true),
        (&[(year, 4)], Some(month)) => ([year, month, 1], true),
        (&[(year, 4), (month, 1..=2)] | &[(month, 1..=2), (year, 4)], None)
            if is_plain && month <= 12 =>
        {
            ([year, month, 1], true)
        }
        (&[(year, 4), (month, 1..=2), (day, 1..=2)], None) => ([year, month, day], true),
        (&[(a, 1..=2), (b, 1..=2), (c, 2 | 4)], None) => ([a, b, c], false),
        (&[(packed, 8)], None) if text.starts_with(['1', '2']) => {
            ([packed / 10_000, packed / 100 % 100, packed % 100], true)
        }
        _ => return None,
    };
    Some(Stamp { date: Some(date), is_year_first, clock, number: None })
}

/// `10:30`, `10:30:15.5`, `10:30 PM` or `10:30:00+01:00`, in seconds.
fn parse_clock(text: &str) -> Option<f64> {
    let (time, rest) = text.split_at(
        text.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c)).unwrap_or(text.len()),
    );
    let mut seconds = 0.0;
    for (part, unit) in time.split(':').zip([3600.0, 60.0, 1.0]) {
        seconds += cell::number(part).filter(|&part| part < 1e6)? * unit;
    }
    let rest = rest.trim_start().as_bytes();
    if let [half @ (b'a' | b'A' | b'p' | b'P'), b'm' | b'M' | b'.', ..] = rest {
        seconds =
            seconds % (DAY / 2.0) + if half.eq_ignore_ascii_case(&b'p') { DAY / 2.0 } else { 0.0 };
    }
    if let Some(at) = rest.iter().position(|byte| b"+-".contains(byte)) {
        let digits: Vec<_> = rest[at..]
            .iter()
            .filter(|byte| byte.is_ascii_digit())
            .map(|byte| f64::from(byte - b'0'))
            .collect();
        let offset: f64 = digits
            .iter()
            .zip(&[36_000.0, 3600.0, 600.0, 60.0][digits.len() % 2..])
            .map(|(digit, unit)| digit * unit)
            .sum();
        seconds += if rest[at] == b'+' { -offset } else { offset };
    }
    Some(seconds)
}

pub fn full_year(year: i32) -> i32 {
    match year {
        ..70 => year + 2000,
        70..100 => year + 1900,
        _ => year,
    }
}

/// Days from a Monday long ago to a year, month and day, if the calendar has that date.
pub fn days([year, month, day]: [i32; 3]) -> Option<i64> {
    if !(1..=9999).contains(&year)
        || !(1..=12).contains(&month)
        || !(1..=month_length(year, month)).contains(&day)
    {
        return None;
    }
    let (past, in_year) =
        (year - 1, (1..month).map(|month| month_length(year, month)).sum::<i32>());
    Some(i64::from(past * 365 + past / 4 - past / 100 + past / 400 + in_year + day - 1))
}

pub fn month_length(year: i32, month: i32) -> i32 {
    match month {
        2 => 28 + i32::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}
