//! Hands each strategy what crossed its link, and averages the results over her taps.

use super::{Intercept, Public};
use crate::algorithms::{KeyRule, Nodes};
use crate::gain::Gain;
use crate::math::{Matrix, vector};
use crate::network::{Edge, Graph};
use crate::random::{Dice, Normal, Stream};
use crate::settings::Scenario;
use crate::signal::Samples;

/// What she remembers from one iteration to the next.
#[derive(Clone, Debug)]
pub(crate) struct Notes {
    /// Her estimate from each tap.
    pub estimates: Matrix,
    /// Messages heard on each tap.
    heard: Vec<u64>,
}

pub(crate) struct Eavesdropper {
    pub taps: Vec<Edge>,
    pub notes: Notes,
    /// The mean of her estimates over the taps that have heard anything.
    pub estimate: Vec<f64>,
    /// The latest message from each tap.
    pub messages: Matrix,
    side: Vec<f64>,
    /// Her noise on the links, and on the side channel.
    noise: [Normal; 2],
    public: Public,
}

impl Eavesdropper {
    pub fn new(settings: &Scenario) -> Self {
        let (taps, length) = (settings.taps(), settings.signal.length);
        let zeros = Matrix::zeros(taps.len(), length);
        let keyed = settings.profile().keyed;
        Self {
            notes: Notes { estimates: zeros.clone(), heard: vec![0; taps.len()] },
            taps,
            estimate: vec![0.0; length],
            messages: zeros,
            side: vec![0.0; 2 * length + 1],
            noise: Default::default(),
            public: Public {
                typical_key: if keyed { settings.typical_gain() } else { 1.0 },
                wrap_width: settings.wrap_width(),
                gain: Gain::of(settings),
                levels: settings.quantised_hint(),
            },
        }
    }

    pub fn listen(
        &mut self,
        settings: &Scenario,
        (graph, nodes, samples): (&Graph, &Nodes, &Samples),
        (dice, iteration): (Dice, u64),
    ) {
        if self.taps.is_empty() || !settings.profile().cooperates {
            return;
        }
        let [link_noise, side_noise] = &mut self.noise;
        dice.restart(link_noise, Stream::EavesdropperLink, iteration);
        dice.restart(side_noise, Stream::EavesdropperSideChannel, iteration);
        let side_std = settings.algorithm.side_channel.noise_var.sqrt();
        let granted = &settings.eavesdropper;
        let (length, strategy) = (settings.signal.length, granted.strategy.profile());

        for (tap, &[sender, receiver]) in self.taps.iter().enumerate() {
            let message = self.messages.row_mut(tap);
            if graph.find([sender, receiver]).is_none() {
                message.fill(0.0);
                continue;
            }
            message.copy_from_slice(nodes.sent.row(sender));
            link_noise.add(message, settings.link_noise_var.sqrt());

            let (gradient, data) = self.side.split_at_mut(length);
            let sends_gradient = settings.key_rule() == Some(KeyRule::V2);
            let gradient = (strategy.taps_side_channel && sends_gradient).then(|| {
                gradient.copy_from_slice(nodes.side.row(sender));
                side_noise.add(gradient, side_std);
                &*gradient
            });
            let sends_data = settings.sends_raw_data();
            let data = (strategy.taps_side_channel && sends_data).then(|| {
                data[..length].copy_from_slice(samples.regressors.row(sender));
                data[length] = samples.targets[sender];
                side_noise.add(data, side_std);
                (&data[..length], data[length])
            });
            let intercept = Intercept {
                message,
                gradient,
                data,
                mask: (granted.knows_mask && settings.is_masked()).then(|| nodes.mask.row(sender)),
                key: (granted.knows_key && settings.profile().keyed)
                    .then(|| nodes.gain.row(sender)),
                heard: self.notes.heard[tap],
                public: &mut self.public,
            };
            (strategy.listen)(intercept, self.notes.estimates.row_mut(tap));
            self.notes.heard[tap] += 1;
        }
        self.pool();
    }

    /// Takes over notes made with the same taps.
    pub fn resume(&mut self, notes: Notes) {
        self.notes = notes;
        self.pool();
    }

    fn pool(&mut self) {
        let listening = self.notes.heard.iter().filter(|&&heard| heard > 0).count().max(1) as f64;
        self.estimate.fill(0.0);
        for row in self.notes.estimates.rows() {
            vector::update(&mut self.estimate, row, |mean, x| mean + x / listening);
        }
    }
}
