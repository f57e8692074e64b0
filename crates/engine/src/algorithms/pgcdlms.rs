//! Diffusion LMS with the correntropy gain: φ_k = w_k + μ g_k ⊙ p_k, eq. (1), sent without a key.

use super::{Profile, Round};

pub const PROFILE: Profile = Profile {
    uses_gain: true,
    ..Profile::diffusion(
        iterate,
        "Diffusion LMS in which a gain gives each entry its own step. The gain is not used as a key.",
    )
};

fn iterate(round: &mut Round<'_>) {
    round.gradient();
    round.gain_of_gradient();
    round.adapt_with_gain();
    round.send();
    round.receive_and_combine();
}
