//! Every parameter. This table drives the reader, the writer, the drawer and the reference.

use super::Control::{Menu, Structured, Switch};
use super::Effect::{Cosmetic, Live, Restart};
use super::field::LARGEST_WHOLE;
use super::{Control, Group, Parameter, Scenario};
use crate::algorithms::{Algorithm, KeyRule};
use crate::choice::Choice;
use crate::eavesdropper::Strategy;
use crate::limits;
use crate::mask::{Distribution, Generator};
use crate::network::{Topology, Weights};
use crate::settings::Added;

/// A row's field: at its path in the scenario, under another name there, or among the added ones.
macro_rules! field {
    ($scenario:ident $added:ident $(. $key:ident)+) => { $scenario$(.$key)+ };
    ($scenario:ident $added:ident $(. $key:ident)+ in $field:ident) => { $scenario.$field };
    ($scenario:ident $added:ident $(. $key:ident)+ as $field:ident) => { $added.$field };
}

/// Each row is: path, effect, control, when it applies; then label, symbol, unit and help.
///
/// `path as field` names a field of [`Added`]. After `=>` comes a second condition for applying,
/// which looks at those fields.
macro_rules! table {
    ($($group:ident { $(
        $first:ident $(. $rest:ident)* $(in $field:ident)? $(as $added:ident)?,
        $effect:expr, $control:expr, $applies:expr $(=> $suits:expr)?,
        $label:literal, $symbol:literal, $unit:literal, $help:literal;
    )+ })+) => {
        &[$($(Parameter {
            path: concat!(stringify!($first) $(, ".", stringify!($rest))*),
            label: $label,
            symbol: $symbol,
            unit: $unit,
            help: $help,
            group: Group::$group,
            control: $control,
            effect: $effect,
            applies: $applies,
            suits: &[$($suits)?],
            is_added: !concat!("" $(, stringify!($added))?).is_empty(),
            field: |_scenario, _added| {
                &field!(_scenario _added.$first$(.$rest)* $(in $field)? $(as $added)?)
            },
            slot: |_scenario, _added| {
                &mut field!(_scenario _added.$first$(.$rest)* $(in $field)? $(as $added)?)
            },
        },)+)+]
    };
}

/// The parameters that a [`Scenario`] holds. [`Parameter::all`] has the newer ones too.
pub static PARAMETERS: &[Parameter] = {
    let mut held = 0;
    while !TABLE[held].is_added {
        held += 1;
    }
    TABLE.split_at(held).0
};

/// Within each group, in the order of the drawer and the reference. Added settings come last.
pub(super) static TABLE: &[Parameter] = table! {
    Algorithm {
        algorithm.kind, Live, Menu(Algorithm::NAMES), always,
        "Algorithm", "", "", "How the nodes learn and what they send.";
        algorithm.step_size, Live, number([1e-9, 1e6], [0.001, 20.0]), always,
        "Step size", "μ", "", "Larger steps learn faster, settle higher, and in the end diverge.";
        algorithm.share_data, Live, Switch, |s| s.profile().can_share_data,
        "Share raw data", "c = a", "", "Neighbours' measurements enter each gradient, as in the paper. They then cross the links unmasked.";
        algorithm.own_noise_std, Live, number([0.0, 1e6], [0.001, 10.0]), |s| s.profile().has_own_noise(),
        "Own noise", "σ", "deviation", "The noise that PP-DLMS and the homomorphic scheme add in place of the mask.";
        algorithm.consensus.rounds, Live, whole(1.0, 1000.0), runs_consensus,
        "Consensus rounds", "T", "per iteration", "PP-DLMS averages this many times after each step.";
        algorithm.consensus.decay, Live, number([0.0, 1.0], [0.0, 1.0]), runs_consensus,
        "Noise decay", "ρ", "per round", "What is left of PP-DLMS's noise after each round.";
        algorithm.consensus.fraction, Live, number([0.0, 1.0], [0.0, 1.0]), runs_consensus,
        "Entries sent", "M/L", "share", "The part of its vector that a PP-DLMS node sends in each round; at least one entry.";
    }
    Key {
        algorithm.key, Live, Menu(KeyRule::NAMES), |s| s.key_rule().is_some(),
        "Key rule", "ĝ", "", "The oracle is handed the key. Version 1 rebuilds it from raw data, at the sender's estimate or (local) its own. Version 2 rebuilds it from the gradient.";
        algorithm.gain.strength, Live, number([0.0, 1.0], [0.0, 1.0]), has_repaired_gain,
        "Key strength", "", "share", "At 0 the key is flat and hides nothing. At 1 it scrambles most, and is hardest to rebuild.";
        algorithm.gain.softening, Live, number([0.0, 10.0], [0.0, 3.0]), has_repaired_gain,
        "Softening", "", "× rms(p)", "Added to each magnitude in the gradient, so that tiny entries do not rule the key.";
        algorithm.gain.alpha, Live, number([0.5, 4.0], [0.5, 4.0]), has_gain,
        "Kernel shape", "α", "", "The exponent of the correntropy kernel. The typical gain is L to the power −1/α.";
        algorithm.gain.beta, Live, number([1e-100, 1e100], [0.1, 100.0]), has_gain,
        "Kernel width", "β", "", "The width of the correntropy kernel.";
        algorithm.gain.as_printed, Live, Switch, has_gain,
        "Gain as printed", "", "", "The paper's formula in magnitudes, without rescaling, strength or softening.";
        algorithm.side_channel.noise_var, Live, variance(1e-8), has_side_channel,
        "Side-channel noise", "σ²", "variance", "Noise on each number that helps to rebuild the key, and on the raw data that Eve taps.";
        algorithm.side_channel.normalize, Live, Switch, |s| sends_hint(s) && s.hint_levels.is_none(),
        "Normalise the gradient", "p / rms(p)", "", "Keeps Version 2's side channel above its noise as the gradient shrinks.";
        algorithm.side_channel.levels in hint_levels, Live, whole(2.0, 256.0), sends_hint,
        "Hint levels", "M", "per entry", "Ours, not the paper's. Version 2 sends each magnitude as one of this many symbols, so the key is exact unless one is misread. The symbols still track the size of each entry of the record. Unset, it sends the gradient.";
    }
    Mask {
        mask.enabled, Live, Switch, |s| s.profile().masked,
        "DP noise", "η", "", "Adds a mask to every message, against an outsider. It hides nothing from a neighbour who shares the seed.";
        mask.std, Live, number([0.0, 1e9], [0.01, 1e4]), has_added_mask,
        "Mask size", "σ", "deviation", "To hide a message, it must be far larger than the message's entries.";
        mask.shared, Live, Switch, Scenario::is_masked,
        "Neighbours share the seed", "", "", "They can then subtract the mask. Without it, this is classic noise injection.";
        mask.distribution, Live, Menu(Distribution::NAMES), has_added_mask,
        "Distribution", "", "", "The shape of the mask, at the same deviation.";
        mask.generator, Live, Menu(Generator::NAMES), has_added_mask,
        "Generator", "", "", "The source of the mask's bits. The paper proposes a shift register, which is predictable.";
        mask.clip, Live, number([1e-9, 1e9], [0.1, 100.0]), |s| s.profile().masked,
        "Clip", "B", "norm", "Shrinks any longer estimate to this norm before sending. Without it the messages have no ε.";
        mask.delta, Cosmetic, number([1e-300, 0.5], [1e-12, 0.1]), |s| (has_added_mask(s) && s.mask.clip.is_some()) || protects_records(s),
        "Slack", "δ", "", "Added to the promise that ε makes, for a Gaussian mask and for private records. It is not the chance that the promise fails.";
    }
    Eavesdropper {
        eavesdropper.strategy, Live, Menu(Strategy::NAMES), cooperates,
        "Strategy", "", "", "What Eve does with what she hears.";
        eavesdropper.knows_mask, Live, Switch, Scenario::is_masked,
        "Eve has the noise", "η", "", "She holds the seed, and subtracts the mask. The messages then have no ε.";
        eavesdropper.knows_key, Live, Switch, |s| s.profile().keyed,
        "Eve has the key", "g", "", "She is handed the sender's exact key.";
        eavesdropper.taps, Live, Structured, cooperates,
        "Taps", "", "", "A list of [sender, receiver]. Unset, she taps the first edge; empty, she is absent.";
    }
    Insider {
        insider.nodes, Live, Structured, always,
        "Curious nodes", "", "", "Ours, not the paper's. These nodes follow the protocol, and pool what they receive to read a neighbour's record. Empty, there is no insider.";
        insider.target, Live, Structured, has_insider,
        "Target", "", "", "The node that they watch: outside the coalition, and linked to a member. Unset, it is the lowest-numbered such node.";
        insider.audit, Live, Switch, |s| s.audit_obstacle().is_none(),
        "Audit", "", "", "A coin sets the target's gradient, and she must call it. Her score gives a lower bound on a record's ε. It needs a record clip, and no raw data on the links.";
        insider.picture, Live, Structured, |s| s.planting_obstacle().is_none() => |added| !has_map(added),
        "Planted record", "", "", "A picture, written like the secret's, that is the target's regressor in every iteration. It needs L = 256, and no map.";
    }
    Records {
        records.clip, Live, number([1e-9, 1e9], [0.01, 100.0]), always,
        "Record clip level", "B", "norm", "Ours, not the paper's. Shrinks any longer gradient to this norm. Unset, records have no protection, and neither noise is added.";
        records.noise, Live, number([0.0, 1e9], [0.01, 100.0]), protects_records,
        "Record noise", "n", "deviation, × B", "Each node adds this to its gradient, and nobody can subtract it. Without it a record has no ε.";
        records.pair_noise, Live, number([0.0, 1e9], [0.01, 100.0]), protects_records,
        "Pair noise", "m", "deviation, × B", "One end of each link adds this and the other subtracts it, so it costs little. Only what a node shares with honest neighbours protects it, so its ε depends on who is curious.";
    }
    Network {
        network.topology, Restart, Menu(Topology::NAMES), is_generated,
        "Topology", "", "", "Used where no edges are listed. The default has 16 nodes, and is random geometric at any other size.";
        network.nodes, Restart, whole(1.0, limits::NODES as f64), always,
        "Nodes", "N", "", "How many sensors there are.";
        network.radius, Restart, number([0.0, 2.0], [0.0, 1.0]), is_scattered,
        "Radio range", "", "of the side", "Random geometric nodes this close are linked. Unset, it is the least that connects them all.";
        network.seed, Restart, whole(0.0, LARGEST_WHOLE), is_scattered,
        "Network seed", "", "", "Picks the places of a random geometric network.";
        network.weights, Live, Menu(Weights::NAMES), |s| cooperates(s) && !s.profile().metropolis,
        "Weights", "a", "", "How a node weighs its neighbours' estimates.";
        link_noise_var, Live, variance(1e-6), cooperates,
        "Link noise", "σ²", "variance", "Noise on each entry of a message, new for each link and direction.";
        network.edges, Restart, Structured, always,
        "Edges", "", "", "Pairs of node indices, from 0. Repeats and self-loops are ignored.";
        network.cut, Live, Structured, always,
        "Cut links", "", "", "Edges that are down.";
        network.dropped, Live, Structured, always,
        "Dropped nodes", "", "", "Nodes that neither learn nor send, and do not count towards the MSD.";
        network.positions, Cosmetic, Structured, always,
        "Positions", "", "", "One [x, y] for each node, with y pointing down. In a town these are the homes, and may change in mid-run. Elsewhere they are for drawing only.";
        network.names, Cosmetic, Structured, always,
        "Names", "", "", "One name for each node.";
    }
    Signal {
        signal.length, Restart, whole(1.0, limits::LENGTH as f64), |s| s.signal.picture.is_none() && s.insider.picture.is_none() => |added| !has_map(added),
        "Length", "L", "entries", "The size of the secret vector.";
        signal.noise_var, Live, variance(1e-4), is_simulated,
        "Measurement noise", "σ²", "variance", "Noise on each measurement.";
        signal.regressor_var, Live, number([1e-9, 1e9], [0.01, 10.0]), is_simulated,
        "Regressor power", "σ²", "variance", "The variance of each entry of a regressor.";
        signal.impulses.probability, Live, number([0.0, 1.0], [0.0, 0.3]), is_simulated,
        "Impulses", "", "probability", "The chance that a measurement is hit by an outlier.";
        signal.impulses.variance, Live, number([0.0, 1e9], [1.0, 1e4]), |s| is_simulated(s) && s.signal.impulses.probability > 0.0,
        "Impulse size", "σ²", "variance", "The variance of an outlier.";
        signal.nonzero, Restart, whole(1.0, limits::LENGTH as f64), |s| is_simulated(s) && s.signal.picture.is_none(),
        "Sparse secret", "", "nonzero entries", "All other entries are zero. Unset, none is.";
        signal.change_at, Restart, whole(0.0, LARGEST_WHOLE), is_simulated,
        "Change the secret at", "", "iteration", "Draws a new secret just before this iteration, counted from 0.";
        signal.draw, Live, whole(0.0, 1e15), is_simulated,
        "Secret number", "", "", "Which of the seed's secrets is in force. Raising it mid-run changes the secret.";
        signal.picture, Restart, Structured, is_simulated,
        "Picture", "", "", "A 16 × 16 secret: heart, lock, smile, star, or one hexadecimal grey for each pixel. It sets L to 256.";
        signal.measurements, Restart, Structured, always,
        "Recorded series", "", "", "One list of values for each node, with null for a gap. They replace the simulated data.";
        signal.differences, Restart, Switch, |s| !is_simulated(s),
        "Take differences", "", "", "Learns from the changes between recorded values.";
    }
    Run {
        seed, Restart, whole(0.0, LARGEST_WHOLE), always,
        "Seed", "", "", "Fixes every random number of the run.";
        stop_at, Cosmetic, whole(1.0, LARGEST_WHOLE), always,
        "Stop at", "", "iteration", "The live run pauses here. Unset, it goes on.";
        iterations, Cosmetic, whole(1.0, limits::ITERATIONS as f64), always,
        "Iterations", "", "per run", "The length of each Monte Carlo run, and the width of the live plot.";
        runs, Cosmetic, whole(1.0, limits::RUNS as f64), always,
        "Runs", "", "", "How many runs the command line averages. The live page shows the first.";
    }
    Signal {
        signal.map.side as map_side, Restart, whole(2.0, 16.0), always,
        "Map detail", "", "bumps a side", "Ours, not the paper's. Makes the secret a town's pollution map, and each node a person who measures it near home. It sets L to this number squared. Unset, there is no town.";
        signal.map.roam as map_roam, Live, number([0.02, 1.0], [0.02, 1.0]), always => has_map,
        "Roaming", "", "of the town's width", "How far people stray from home, as a deviation along each axis.";
    }
};

const fn number(allowed: [f64; 2], usual: [f64; 2]) -> Control {
    Control::Number { allowed, usual }
}

const fn variance(usual_least: f64) -> Control {
    number([0.0, 1e9], [usual_least, 1.0])
}

const fn whole(least: f64, most: f64) -> Control {
    Control::Whole { allowed: [least, most] }
}

fn always(_: &Scenario) -> bool {
    true
}

fn has_map(added: &Added) -> bool {
    added.map_side.is_some()
}

fn cooperates(s: &Scenario) -> bool {
    s.profile().cooperates
}

fn runs_consensus(s: &Scenario) -> bool {
    s.algorithm.kind == Algorithm::PpDlms
}

fn has_gain(s: &Scenario) -> bool {
    s.profile().uses_gain
}

fn has_repaired_gain(s: &Scenario) -> bool {
    has_gain(s) && !s.algorithm.gain.as_printed
}

fn sends_hint(s: &Scenario) -> bool {
    s.key_rule() == Some(KeyRule::V2)
}

fn has_insider(s: &Scenario) -> bool {
    !s.insider.nodes.is_empty()
}

fn protects_records(s: &Scenario) -> bool {
    s.records.clip.is_some()
}

fn has_side_channel(s: &Scenario) -> bool {
    s.key_rule().is_some_and(|rule| rule != KeyRule::Oracle)
        || s.eavesdropper.strategy == Strategy::OwnLms
}

/// The sealed scheme's mask is uniform on the wrap, whatever these settings say.
fn has_added_mask(s: &Scenario) -> bool {
    s.is_masked() && s.algorithm.kind != Algorithm::Sealed
}

fn is_generated(s: &Scenario) -> bool {
    s.network.edges.is_none()
}

fn is_scattered(s: &Scenario) -> bool {
    is_generated(s) && s.network.resolved_topology() == Topology::RandomGeometric
}

fn is_simulated(s: &Scenario) -> bool {
    s.signal.measurements.is_none()
}
