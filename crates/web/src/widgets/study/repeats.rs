//! Runs that several studies ask for. The scorecard repeats most of those of the figures.

use std::cell::RefCell;

thread_local! {
    /// Log entries under their numbers, each waiting for the next study that needs it.
    static KEPT: RefCell<Vec<(u32, Vec<u8>)>> = const { RefCell::new(Vec::new()) };
}

/// For each run of a study, the number that it has in common with its repeats, if it has any.
pub fn read(words: &str) -> Vec<Option<u32>> {
    words.split(' ').map(|word| word.parse().ok()).collect()
}

pub fn keep(number: u32, entry: Vec<u8>) {
    take(number);
    KEPT.with_borrow_mut(|kept| kept.push((number, entry)));
}

pub fn take(number: u32) -> Option<Vec<u8>> {
    KEPT.with_borrow_mut(|kept| {
        let place = kept.iter().position(|(known, _)| *known == number)?;
        Some(kept.swap_remove(place).1)
    })
}
