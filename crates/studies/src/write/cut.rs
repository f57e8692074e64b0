//! Which parts of a figure or table a slide shows.

use serde::{Deserialize, Serialize};

use crate::StudyError;

/// Each field lists names between commas, and an empty one means all.
///
/// Case and punctuation do not count, and a part of a name will do if only one name has it:
/// "one-bit" picks "One-bit hint (ours)".
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Cut {
    /// The curves or rows that are there.
    pub show: String,
    /// Those among them that stand out.
    pub lit: String,
    /// A table's columns after the first. Naming any brings a figure's table in place of its picture.
    pub columns: String,
}

/// How a slide draws a curve or a row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Emphasis {
    Hidden,
    Faded,
    Plain,
    Lit,
}

impl Emphasis {
    /// Its `data-emphasis`, which the stylesheet acts on.
    pub fn id(self) -> &'static str {
        ["hidden", "faded", "plain", "lit"][self as usize]
    }
}

impl Cut {
    /// One for each of `names`, which are those of a `kind` of thing such as "curve".
    pub(super) fn emphases(
        &self,
        kind: &'static str,
        names: &[String],
    ) -> Result<Vec<Emphasis>, StudyError> {
        let (shown, lit) = (pick(kind, &self.show, names)?, pick(kind, &self.lit, names)?);
        let emphasis = |place: usize| match lit.contains(&place) {
            true => Emphasis::Lit,
            false if !shown.is_empty() && !shown.contains(&place) => Emphasis::Hidden,
            false if lit.is_empty() => Emphasis::Plain,
            false => Emphasis::Faded,
        };
        Ok((0..names.len()).map(emphasis).collect())
    }
}

/// The place among `names` of each entry of a list.
pub(super) fn pick(
    kind: &'static str,
    list: &str,
    names: &[String],
) -> Result<Vec<usize>, StudyError> {
    let known: Vec<String> = names.iter().map(|name| plain(name)).collect();
    let find = |wanted: &str| {
        let words = plain(wanted);
        let mut holders = (0..known.len()).filter(|&place| known[place].contains(&words));
        let only = holders.next().filter(|_| holders.next().is_none());
        known.iter().position(|name| *name == words).or(only).ok_or_else(|| {
            let known = names.iter().map(|name| name.replace(',', "")).collect::<Vec<_>>();
            StudyError::Unknown { kind, name: wanted.to_owned(), known: known.join(", ") }
        })
    };
    list.split(',').map(str::trim).filter(|name| !name.is_empty()).map(find).collect()
}

/// Lower-case words with a space on each side, so that only whole words match.
fn plain(name: &str) -> String {
    let is_gap = |letter: char| !letter.is_alphanumeric() && letter != '.';
    let words = name.split(is_gap).filter(|word| !word.is_empty());
    words.fold(" ".to_owned(), |all, word| all + &word.to_ascii_lowercase() + " ")
}

#[cfg(test)]
mod tests {
    use super::pick;

    #[test]
    fn a_name_is_found_whole_or_by_words_that_no_other_has() {
        let names = ["PGCDLMS", "DLMS", "PP-DLMS, M = L", "PP-DLMS, M = 0.8L"].map(String::from);
        let pick = |list| pick("curve", list, &names).map_err(|error| error.to_string());
        assert_eq!(pick("dlms, 0.8L,, m = l"), Ok(vec![1, 3, 2]));
        for unclear in ["PP-DLMS", "PGC"] {
            assert!(pick(unclear).unwrap_err().ends_with("PP-DLMS M = L, PP-DLMS M = 0.8L"));
        }
    }
}
