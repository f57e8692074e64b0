//! LMS at each node alone: w_k = w_k + μ u_k (d_k − u_k·w_k).

use super::Profile;
use crate::privacy::NoBudget;

pub const PROFILE: Profile = Profile {
    cooperates: false,
    can_share_data: false,
    masked: false,
    exchange: |stages, _| stages.nodes.estimate.copy_from(&stages.nodes.adapted),
    claim: |_, _| Err(NoBudget::NoMask.because("No ε is needed for the messages: none is sent.")),
    ..Profile::diffusion("Each node learns from its own measurements and sends nothing.")
};
