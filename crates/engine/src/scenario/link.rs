//! Scenarios in the fragment of an address: `scenario=` and percent-encoded JSON.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::{Experiment, Scenario, ScenarioError};
use crate::limits;

/// The name of the option that holds the scenario.
pub const LINK_KEY: &str = "scenario";
/// Browsers open addresses up to about this long, so links made elsewhere may reach it.
const LONGEST_READ: usize = 2 * 1024 * 1024;
/// Chat programs and Markdown leave these alone, and they keep links short.
const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b':').remove(b',');

/// Escapes text for the fragment of an address.
pub fn percent_encode(text: &str) -> String {
    utf8_percent_encode(text, ESCAPED).to_string()
}

/// Undoes [`percent_encode`], or any other percent-encoding.
pub fn percent_decode(text: &str) -> Result<String, ScenarioError> {
    let decoded = percent_decode_str(text).decode_utf8();
    decoded.map(Into::into).map_err(|_| ScenarioError::DamagedLink("it is not valid UTF-8"))
}

impl Experiment {
    /// What follows `#` in a link to this experiment.
    pub fn to_link(&self) -> Result<String, ScenarioError> {
        let Scenario { signal, network, .. } = &self.scenario;
        let series = signal.measurements.iter().flat_map(|recorded| recorded.series());
        let edges = network.edges.as_ref().map_or(0, Vec::len);
        if series.map(Vec::len).sum::<usize>() + edges > limits::LINK_CHARS {
            return Err(ScenarioError::TooLargeForLink);
        }
        let encoded = percent_encode(&self.to_compact_json());
        if encoded.len() > limits::LINK_CHARS {
            return Err(ScenarioError::TooLargeForLink);
        }
        Ok(format!("{LINK_KEY}={encoded}"))
    }

    /// Reads a whole address, or what follows its `#`. Without a scenario it gives the defaults.
    pub fn from_link(link: &str) -> Result<Self, ScenarioError> {
        Self::from_json(&json_in(link)?)
    }
}

impl Scenario {
    /// What follows `#` in a link to this scenario.
    pub fn to_link(&self) -> Result<String, ScenarioError> {
        Experiment::from(self.clone()).to_link()
    }

    /// As [`Experiment::from_link`], but it refuses a key that a scenario cannot hold.
    pub fn from_link(link: &str) -> Result<Self, ScenarioError> {
        Self::from_json(&json_in(link)?)
    }
}

fn json_in(link: &str) -> Result<String, ScenarioError> {
    let fragment = link.split_once('#').map_or(link, |(_, fragment)| fragment);
    let mut options = fragment.split('&').filter_map(|option| option.split_once('='));
    match options.find(|(key, _)| *key == LINK_KEY) {
        None => Ok("{}".to_owned()),
        Some((_, json)) if json.len() > LONGEST_READ => {
            Err(ScenarioError::DamagedLink("it passes the limit of 2 MB"))
        }
        Some((_, json)) => percent_decode(json),
    }
}
