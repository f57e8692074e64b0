//! Partial-private diffusion LMS, after Gogineni et al.: adapt alone, then run consensus rounds.
//!
//! In round j a node adds ρ^j n_j − ρ^(j−1) n_(j−1) to its state and sends a window of M entries.
//! Receivers fill the other entries with their own, which leaves those entries as they are.

use super::{Nodes, Profile, Round};
use crate::links::{self, Exchange};
use crate::math::{Matrix, vector};
use crate::random::Stream;

pub const PROFILE: Profile = Profile {
    can_share_data: false,
    masked: false,
    metropolis: true,
    caveat: Some(
        "After Gogineni et al., whose full text we lacked. The 40 rounds, the decay of 0.9 and the \
         noise deviation of 0.1 (unless changed) are ours, and the deviation decides any comparison.",
    ),
    ..Profile::diffusion(
        iterate,
        "Each node adapts alone, then all run many consensus rounds under noise that dies away.",
    )
};

fn iterate(round: &mut Round<'_>) {
    round.gradient();
    round.adapt();

    let settings = &round.settings.algorithm;
    let Nodes { estimate: state, adapted, sent, scratch: [noise, outgoing, combined, _], .. } =
        round.nodes;
    let (nodes, length) = (round.graph.nodes(), adapted.width());
    let entries = settings.consensus.entries(length);
    state.copy_from(adapted);
    for (matrix, width) in [(&mut *sent, length), (noise, length), (outgoing, entries)] {
        matrix.reshape(nodes, width);
        matrix.flat_mut().fill(0.0);
    }
    combined.reshape(nodes, entries);

    round.dice.restart(round.noise, Stream::OwnNoise, round.iteration);
    let mut std = settings.own_noise_std;
    let mut heard = vec![0.0; if round.links.probe.link.is_some() { length } else { 0 }];
    let rounds = settings.consensus.rounds as u64;
    for turn in round.iteration * rounds..(round.iteration + 1) * rounds {
        let start = (turn * entries as u64 % length as u64) as usize;
        vector::update(state.flat_mut(), noise.flat(), |x, old| x - old);
        read_window(state, start, outgoing);
        round.links.traffic.signal_energy += links::energy(outgoing, round.graph);
        round.noise.fill(noise.flat_mut(), std);
        vector::update(state.flat_mut(), noise.flat(), |x, new| x + new);
        std *= settings.consensus.decay;

        read_window(state, start, outgoing);
        let exchange = Exchange { sent: outgoing, kept: outgoing, recover: None };
        round.links.exchange(round.graph, exchange, combined);
        for node in 0..nodes {
            write_window(combined.row(node), start, state.row_mut(node));
            // A listener keeps the latest value of each entry.
            write_window(outgoing.row(node), start, sent.row_mut(node));
        }
        if !heard.is_empty() {
            write_window(&round.links.probe.received, start, &mut heard);
        }
    }
    round.links.probe.received.clone_from(&heard);
    round.links.probe.recovered = heard;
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
