//! The parts of a file, and the choice among them.

use super::array::Array;
use crate::error::{Error, Result, check_limit, listed, quoted};
use crate::hints::Hints;
use crate::preview::Account;
use std::borrow::Cow;
use twinveil_engine::limits;

const PARTS: usize = 1_000;

pub enum Body<'a> {
    Text(Cow<'a, str>),
    Array(Array<'a>),
}

pub struct Part<'a> {
    pub name: String,
    pub body: Body<'a>,
}

impl Part<'_> {
    /// Whether this is a field of a struct, or an element of a cell array.
    pub fn is_nested(&self) -> bool {
        matches!(self.body, Body::Array(_)) && self.name.contains(['.', '{'])
    }

    /// The struct that this is a field of, if any: `G` for `G.coords`.
    pub fn owner(&self) -> &str {
        self.name.rsplit_once('.').filter(|_| self.is_nested()).map_or("", |(owner, _)| owner)
    }

    fn size(&self) -> usize {
        match &self.body {
            Body::Text(text) => text.len(),
            Body::Array(array) => array.rows * array.columns,
        }
    }
}

#[derive(Default)]
pub struct File<'a> {
    /// What one part is called, and several. A file that can have only one has no word for it.
    nouns: Option<[&'static str; 2]>,
    pub parts: Vec<Part<'a>>,
    /// Parts that cannot be read, and why.
    unusable: Vec<(String, Error)>,
    unpacked: usize,
}

impl<'a> File<'a> {
    pub fn single(body: Body<'a>) -> Self {
        Self { parts: vec![Part { name: String::new(), body }], ..Self::default() }
    }

    pub fn of(one: &'static str, several: &'static str) -> Self {
        Self { nouns: Some([one, several]), ..Self::default() }
    }

    /// Counts bytes that are about to be unpacked against the limit on a file's size.
    pub fn reserve(&mut self, bytes: usize) -> Result<()> {
        self.unpacked = self.unpacked.saturating_add(bytes);
        check_limit(self.unpacked, limits::FILE_BYTES, "bytes in the unpacked file")
    }

    pub fn add(&mut self, name: &str, body: Result<Body<'a>>) -> Result<()> {
        check_limit(self.parts.len() + self.unusable.len() + 1, PARTS, "sheets or variables")?;
        let name = name.chars().take(limits::NAME_CHARS).collect();
        match body {
            Ok(body) => self.parts.push(Part { name, body }),
            Err(error) => self.unusable.push((name, error)),
        }
        Ok(())
    }

    /// Adds an array, unless it is a single number.
    pub fn add_array(&mut self, name: &str, array: Result<Array<'a>>) -> Result<()> {
        match &array {
            Ok(array) if array.rows * array.columns < 2 => return Ok(()),
            // A reader may visit every place, so the zeros count a little.
            Ok(array) if array.listed().is_some() => self.reserve(array.rows * array.columns)?,
            _ => {}
        }
        self.add(name, array.map(Body::Array))
    }

    /// Reads the part that the user named, or else those of the highest rank, which must agree.
    pub fn read<T, R: Ord>(
        &self,
        hints: &Hints,
        account: &mut Account,
        rank: impl Fn(&Part) -> R,
        read: impl Fn(&Body, &mut Account) -> Result<T>,
        agree: impl Fn(&T, &T) -> bool,
    ) -> Result<(T, &Part<'a>)> {
        let Some([one, several]) = self.nouns else {
            if hints.part.is_some() {
                return Err(Error::new("The file has no sheets or variables to choose from."));
            }
            return Ok((read(&self.parts[0].body, account)?, &self.parts[0]));
        };
        if self.parts.len() > 1 {
            account.preview.parts = self.parts.iter().map(|part| part.name.clone()).collect();
        }
        let before = account.clone();
        let (mut found, mut failed): (Option<(&Part<'a>, T)>, Vec<_>) = (None, Vec::new());
        let candidates = self.candidates(hints, one, rank)?;
        for (n, &part) in candidates.iter().enumerate() {
            let mut own = before.clone();
            match (read(&part.body, &mut own), &found) {
                (Ok(result), None) => (found, *account) = (Some((part, result)), own),
                (Ok(result), Some((first, known)))
                    if first.name != part.name && agree(known, &result) => {}
                (Ok(_), Some(_)) => {
                    let names =
                        listed(&candidates.iter().map(|part| &part.name).collect::<Vec<_>>());
                    let cause =
                        format!("The file has several {several}: {names}. Choose one (--sheet).");
                    return Err(Error::new(cause));
                }
                (Err(error), _) => {
                    if n == 0 {
                        *account = own;
                    }
                    failed.push((quoted(&part.name), error));
                }
            }
        }
        let Some((used, result)) = found else {
            let (name, error) = failed.swap_remove(0);
            let cause = format!("In the {one} {name}: {}", error.cause);
            return Err(if self.parts.len() > 1 { Error { cause, ..error } } else { error });
        };
        let failure = |(name, error): &(String, Error)| format!("{name} was not used. {error}");
        account.notes.extend(failed.first().map(failure));
        Ok((result, used))
    }

    /// Starts the notes with the parts that were used, and those that were not.
    pub fn note_used(&self, used: &[&Part], notes: &mut Vec<String>) {
        let Some([one, _]) = self.nouns else { return };
        let used: Vec<_> = used.iter().map(|part| &part.name).collect();
        let names = self.parts.iter().map(|part| &part.name);
        let names = names.chain(self.unusable.iter().map(|(name, _)| name));
        let others: Vec<_> = names.filter(|name| !used.contains(name)).collect();
        let rest = if others.is_empty() {
            String::new()
        } else {
            format!(", and not {}", listed(&others))
        };
        let plural = if used.len() > 1 { "s" } else { "" };
        notes.insert(0, format!("Used the {one}{plural} {}{rest}.", listed(&used)));
    }

    /// At least one part, the largest first.
    fn candidates<R: Ord>(
        &self,
        hints: &Hints,
        noun: &str,
        rank: impl Fn(&Part) -> R,
    ) -> Result<Vec<&Part<'a>>> {
        let is_wanted =
            |name: &str| hints.part.as_ref().is_none_or(|part| part.eq_ignore_ascii_case(name));
        let mut parts: Vec<_> = self.parts.iter().filter(|part| is_wanted(&part.name)).collect();
        if parts.iter().any(|part| hints.part.as_ref() == Some(&part.name)) {
            parts.retain(|part| hints.part.as_ref() == Some(&part.name));
        }
        if parts.len() > 1 {
            let ranks: Vec<_> = parts.iter().map(|part| rank(part)).collect();
            let (best, mut each) = (ranks.iter().max(), ranks.iter());
            parts.retain(|_| each.next() == best);
            parts.sort_by_key(|part| std::cmp::Reverse(part.size()));
        }
        if !parts.is_empty() {
            return Ok(parts);
        }
        Err(match (self.unusable.iter().find(|(name, _)| is_wanted(name)), &hints.part) {
            (Some((name, error)), _) => Error {
                cause: format!("In the {noun} {}: {}", quoted(name), error.cause),
                ..*error
            },
            (None, Some(wanted)) if !self.parts.is_empty() => {
                let names = listed(&self.parts.iter().map(|part| &part.name).collect::<Vec<_>>());
                Error::new(format!("There is no {noun} {}. The file has {names}.", quoted(wanted)))
            }
            _ => Error::new(format!("The file has no {noun} with a table or a real matrix.")),
        })
    }
}
