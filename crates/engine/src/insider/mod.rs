//! A curious insider: nodes that follow the protocol, and try to read a neighbour's regressor.
//!
//! Her attack is a function of `Evidence` and nothing else. Only `coalition` sees the network, and
//! it hands over what her own nodes hold or received. None of this is in the paper.

mod attack;
mod coalition;
mod patient;
mod pin;
mod route;
mod scores;

pub use coalition::{Access, InsiderView, Neighbour};
pub(crate) use coalition::{Insider, Notes, Scene};
pub use patient::Patient;
pub use pin::{BELIEF_CELLS, Pin};
pub use route::Route;
pub use scores::InsiderScores;

pub use crate::privacy::AuditTally;

/// The mean |cosine| between a record of this length and a guess that owes nothing to it.
/// It is about √(2/(πL)). It does not apply in a town, where a home gives much of the record away.
pub fn blind_recovery(length: usize) -> f64 {
    // Two more dimensions multiply the mean by L / (L + 1).
    let (least, mean) = if length % 2 == 1 { (1, 1.0) } else { (2, std::f64::consts::FRAC_2_PI) };
    (least..length).step_by(2).fold(mean, |mean, size| mean * size as f64 / (size + 1) as f64)
}
