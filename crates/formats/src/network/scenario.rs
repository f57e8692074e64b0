//! Moves networks into and out of scenarios.

use super::model::Network;
use twinveil_engine::Scenario;
use twinveil_engine::network::canonical;
use twinveil_engine::scenario::NetworkSettings;

impl Network {
    /// The network of valid settings as the page draws it, with cut links and dropped nodes.
    pub fn of(settings: &NetworkSettings) -> Self {
        Self {
            nodes: settings.nodes,
            edges: canonical(&settings.edge_list()),
            names: settings.names.clone(),
            positions: Some(settings.layout()),
        }
    }

    /// Returns a note if settings that named the old network's links and nodes had to go.
    pub fn put_into(self, scenario: &mut Scenario) -> Option<String> {
        let (old, taps) = (&scenario.network, &mut scenario.eavesdropper.taps);
        let had_taps = taps.take_if(|taps| !taps.is_empty()).is_some();
        let lost = had_taps || !old.cut.is_empty() || !old.dropped.is_empty();
        scenario.network = NetworkSettings {
            nodes: self.nodes,
            edges: Some(self.edges),
            positions: self.positions,
            names: self.names,
            weights: old.weights,
            ..Scenario::default().network
        };
        let had_insiders = !std::mem::take(&mut scenario.insider).nodes.is_empty();
        let insiders = if had_insiders { "insiders, " } else { "" };
        (lost || had_insiders).then(|| {
            format!("The scenario's {insiders}taps, cut links and dropped nodes were reset.")
        })
    }
}
