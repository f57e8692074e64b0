//! Partial-private diffusion LMS, after Gogineni et al.: adapt alone, then run consensus rounds.
//!
//! In round j a node adds ρ^j n_j − ρ^(j−1) n_(j−1) to its state and sends a window of M entries.
//! Receivers fill the other entries with their own, which leaves those entries as they are.

use super::{Nodes, Profile, Stages};
use crate::links::{self, Combiner, Exchange};
use crate::math::{Matrix, vector};
use crate::privacy::{Budget, NoBudget, NoEpsilon};
use crate::random::Stream;
use crate::settings::Scenario;

pub const PROFILE: Profile = Profile {
    exchange,
    claim,
    can_share_data: false,
    masked: false,
    metropolis: true,
    caveat: Some(
        "After Gogineni et al., whose full text we lacked. The 40 rounds, the decay of 0.9 and the \
         noise deviation of 0.1 (unless changed) are ours, and the deviation decides any comparison.",
    ),
    ..Profile::diffusion(
        "Each node adapts alone, then all run many consensus rounds under noise that dies away.",
    )
};

fn claim(settings: &Scenario, _: u64) -> Result<Budget, NoEpsilon> {
    Err(NoBudget::NoMask.because(format!(
        "No formal guarantee for the messages: the first consensus round carries Gaussian noise of deviation {}, and \
         each later one {} times that of the round before, but no clip bounds the estimate under it.",
        settings.algorithm.own_noise_std, settings.algorithm.consensus.decay
    )))
}

fn exchange(stages: &mut Stages<'_>, combiner: Combiner<'_>) {
    let settings = &stages.settings.algorithm;
    let Nodes {
        estimate: state, adapted, sent, scratch: [noise, outgoing, combined, heard], ..
    } = stages.nodes;
    let (nodes, length) = (stages.graph.nodes(), adapted.width());
    let entries = settings.consensus.entries(length);
    state.copy_from(adapted);
    for (matrix, width) in [(&mut *sent, length), (noise, length), (outgoing, entries)] {
        matrix.reshape(nodes, width);
        matrix.flat_mut().fill(0.0);
    }
    combined.reshape(nodes, entries);

    stages.dice.restart(stages.noise, Stream::OwnNoise, stages.iteration);
    let mut std = settings.own_noise_std;
    heard.reshape(stages.links.probes.len(), length);
    heard.flat_mut().fill(0.0);
    let rounds = settings.consensus.rounds as u64;
    for turn in stages.iteration * rounds..(stages.iteration + 1) * rounds {
        let start = (turn * entries as u64 % length as u64) as usize;
        vector::add_multiple(state.flat_mut(), -1.0, noise.flat());
        read_window(state, start, outgoing);
        stages.links.traffic.signal_energy += links::energy(outgoing, stages.graph);
        stages.noise.fill(noise.flat_mut(), std);
        vector::add_multiple(state.flat_mut(), 1.0, noise.flat());
        std *= settings.consensus.decay;

        read_window(state, start, outgoing);
        stages.links.traffic.energy += links::energy(outgoing, stages.graph);
        let exchange = Exchange { sent: outgoing, kept: outgoing, recover: None, combiner };
        stages.links.exchange(stages.graph, exchange, combined);
        for (probe, heard) in stages.links.probes.iter_mut().zip(heard.rows_mut()) {
            write_window(&probe.received, start, heard);
            if turn == stages.iteration * rounds {
                state
                    .row(stages.graph.links()[probe.link].receiver)
                    .clone_into(&mut probe.first_round);
                write_window(&probe.received, start, &mut probe.first_round);
            }
        }
        for node in 0..nodes {
            write_window(combined.row(node), start, state.row_mut(node));
            // A listener keeps the latest value of each entry.
            write_window(outgoing.row(node), start, sent.row_mut(node));
        }
    }
    for (probe, heard) in stages.links.probes.iter_mut().zip(heard.rows()) {
        heard.clone_into(&mut probe.received);
        heard.clone_into(&mut probe.recovered);
    }
}

/// Copies the entries from `start` on, wrapping round the end, out of each row.
fn read_window(whole: &Matrix, start: usize, windows: &mut Matrix) {
    for (row, window) in whole.rows().zip(windows.rows_mut()) {
        let (head, tail) = window.split_at_mut(window.len().min(row.len() - start));
        head.copy_from_slice(&row[start..][..head.len()]);
        tail.copy_from_slice(&row[..tail.len()]);
    }
}

fn write_window(window: &[f64], start: usize, row: &mut [f64]) {
    let (head, tail) = window.split_at(window.len().min(row.len() - start));
    row[start..][..head.len()].copy_from_slice(head);
    row[..tail.len()].copy_from_slice(tail);
}
