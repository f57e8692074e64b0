//! Diffusion LMS with the correntropy gain: φ_k = w_k + μ g_k ⊙ p_k, eq. (1), sent without a key.

use super::Profile;

pub const PROFILE: Profile = Profile {
    uses_gain: true,
    choose_gain: Some(|stages| stages.gain_of_gradient()),
    ..Profile::diffusion(
        "Diffusion LMS in which a gain gives each entry its own step. The gain is not used as a key.",
    )
};
