//! Adapt-then-combine diffusion LMS (Lopes and Sayed): φ_k = w_k + μ p_k, then w_k = Σ a[l,k] φ_l.

use super::{Profile, Round};

pub const PROFILE: Profile = Profile::diffusion(
    iterate,
    "Plain diffusion LMS: each node takes a gradient step, then averages with its neighbours.",
);

fn iterate(round: &mut Round<'_>) {
    round.gradient();
    round.adapt();
    round.send();
    round.receive_and_combine();
}
