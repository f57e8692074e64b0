//! The few colours of a GIF frame.
//!
//! The stage is flat colours with soft edges. Quantisers made for photographs average colours,
//! which makes flat areas flicker from frame to frame, so this one picks among those present.

use std::cmp::Reverse;
use std::collections::HashMap;

pub type Colour = [u8; 3];

/// At most `most` colours, and for each colour of the pixels the index of the nearest.
pub fn choose(
    pixels: impl Iterator<Item = Colour>,
    most: usize,
) -> (Vec<Colour>, HashMap<Colour, u8>) {
    let mut counts: HashMap<Colour, u64> = HashMap::new();
    pixels.for_each(|colour| *counts.entry(colour).or_default() += 1);
    let entry = |(colour, count)| Entry { colour, count, nearest: 0, error: u64::from(u32::MAX) };
    let mut entries: Vec<Entry> = counts.into_iter().map(entry).collect();

    // Each pick is the colour that does the most harm so far. Ties go by value, never by hash.
    let harm = |entry: &&Entry| (entry.count * entry.error, Reverse(entry.colour));
    let mut chosen = Vec::new();
    while let Some(worst) = entries.iter().max_by_key(harm).filter(|worst| worst.error > 0) {
        let (pick, index) = (worst.colour, chosen.len() as u8);
        for entry in &mut entries {
            let error = squared_distance(entry.colour, pick);
            if error < entry.error {
                (entry.nearest, entry.error) = (index, error);
            }
        }
        chosen.push(pick);
        if chosen.len() == most {
            break;
        }
    }
    (chosen, entries.into_iter().map(|entry| (entry.colour, entry.nearest)).collect())
}

struct Entry {
    colour: Colour,
    count: u64,
    nearest: u8,
    error: u64,
}

fn squared_distance(a: Colour, b: Colour) -> u64 {
    let part = |channel: usize| u64::from(a[channel].abs_diff(b[channel])).pow(2);
    part(0) + part(1) + part(2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flat_areas_keep_their_exact_colour_and_rare_ones_stay_near() {
        let (flat, rare) = ([[250, 251, 252], [255; 3]], [184, 74, 0]);
        let greys = (0..=255).map(|level| [level; 3]);
        let pixels = flat.into_iter().cycle().take(10_000).chain(greys.clone()).chain([rare]);
        let (colours, indices) = choose(pixels, 32);
        let shown = |colour| colours[usize::from(indices[&colour])];
        assert_eq!((colours.len(), flat.map(shown), shown(rare)), (32, flat, rare));
        assert!(greys.into_iter().all(|grey| grey[0].abs_diff(shown(grey)[0]) <= 8));
    }
}
