//! Numbers, names and messages as the page writes them.

use std::fmt::Display;

use twinveil_engine::network::Edge;
use twinveil_engine::scenario::NetworkSettings;

pub use twinveil_engine::text::{MISSING, count, escape, fixed, round_to, short};

/// Longer names are cut short wherever they must share a line.
const NAME_SHOWN: usize = 14;

/// A level with its sign: "+25.2 dB".
pub fn db(level: f64) -> String {
    format!("{}{} dB", if level >= 0.05 { "+" } else { "" }, fixed(level, 1))
}

/// An error as a sentence. One that begins with a setting's path keeps its case.
pub fn sentence(message: &dyn Display) -> String {
    let mut text = message.to_string();
    let is_path = text.split(' ').next().is_some_and(|word| word.contains(['.', '_']));
    if let Some(first) = text.get_mut(..1).filter(|_| !is_path) {
        first.make_ascii_uppercase();
    }
    if !text.ends_with(['.', '?']) {
        text.push('.');
    }
    text
}

pub fn power_level(power: f64) -> String {
    if power.is_normal() { db(twinveil_engine::decibels(power)) } else { MISSING.to_owned() }
}

/// A node's name, without the id in `label (id)` if that makes it too long.
pub fn short_name(network: &NetworkSettings, node: usize) -> String {
    let name = network.name(node);
    let label = name.rfind('(').filter(|&at| at > 1 && name.chars().count() > NAME_SHOWN);
    shortened(name[..label.unwrap_or(name.len())].trim_end(), NAME_SHOWN)
}

pub fn shortened(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => [text[..end].trim_end(), "…"].concat(),
        None => text.to_owned(),
    }
}

pub fn link_name(network: &NetworkSettings, [sender, receiver]: Edge) -> String {
    format!("{} → {}", short_name(network, sender), short_name(network, receiver))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_well_and_never_show_nan() {
        assert_eq!([db(25.24), db(-24.11), db(-0.01)], ["+25.2 dB", "−24.1 dB", "0.0 dB"]);
        assert_eq!(power_level(0.0), MISSING);
    }
}
