//! LMS at each node alone: w_k = w_k + μ u_k (d_k − u_k·w_k).

use super::{Profile, Round};

pub const PROFILE: Profile = Profile {
    cooperates: false,
    can_share_data: false,
    masked: false,
    ..Profile::diffusion(iterate, "Each node learns from its own measurements and sends nothing.")
};

fn iterate(round: &mut Round<'_>) {
    round.gradient();
    round.adapt();
    round.nodes.estimate.copy_from(&round.nodes.adapted);
}
