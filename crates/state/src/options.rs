//! The `key=value&…` that follows `#` in a link.

use twinveil_engine::scenario::{percent_decode, percent_encode};

/// A link's options, decoded, in order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options(Vec<(String, String)>);

impl Options {
    pub fn parse(fragment: &str) -> Self {
        let pairs = fragment.trim_start_matches('#').split('&').filter(|pair| !pair.is_empty());
        let pairs = pairs.map(|pair| pair.split_once('=').unwrap_or((pair, "1")));
        let decode = |text: &str| percent_decode(text).unwrap_or_default();
        Self(pairs.map(|(key, value)| (decode(key), decode(value))).collect())
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.iter().find(|(known, _)| known == key).map(|(_, value)| value.as_str())
    }

    pub fn is_on(&self, key: &str) -> bool {
        self.get(key).is_some_and(|value| value != "0")
    }

    /// The names in a value such as `network,plot`.
    pub fn list(&self, key: &str) -> Option<Vec<String>> {
        let names = self.get(key)?.split(',').filter(|name| !name.is_empty());
        Some(names.map(str::to_owned).collect())
    }

    pub fn set(&mut self, key: &str, value: Option<&str>) {
        self.0.retain(|(known, _)| known != key);
        self.0.extend(value.map(|value| (key.to_owned(), value.to_owned())));
    }

    /// Removes and returns those meant for a panel, whose keys have a dot.
    pub(crate) fn take_for_panels(&mut self) -> Self {
        let (dotted, plain) = self.0.drain(..).partition(|(key, _)| key.contains('.'));
        self.0 = plain;
        Self(dotted)
    }

    /// Each option with `&` before it.
    pub fn encoded(&self) -> String {
        let encode = |(key, value): &(String, String)| {
            format!("&{}={}", percent_encode(key), percent_encode(value))
        };
        self.0.iter().map(encode).collect()
    }
}
