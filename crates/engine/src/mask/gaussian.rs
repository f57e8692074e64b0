//! The Gaussian mask.

use super::{Exposure, MaskSettings, Shape};
use crate::privacy::{Budget, NoEpsilon, gaussian_epsilon};
use crate::random::{box_muller, set_scaled};

pub(super) const SHAPE: Shape = Shape { sample, claim };

fn sample(words: &mut [u32], std: f64, masks: &mut [f64]) {
    let draws: &mut [f32] = bytemuck::cast_slice_mut(words);
    box_muller(draws.as_chunks_mut().0);
    set_scaled(masks, draws, std);
}

/// T messages compose as one with σ/√T.
fn claim(mask: &MaskSettings, exposure: Exposure) -> Result<Budget, NoEpsilon> {
    let ratio = exposure.sensitivity / mask.std;
    Ok(Budget {
        sensitivity: exposure.sensitivity,
        per_message: gaussian_epsilon(ratio, mask.delta),
        over_run: gaussian_epsilon(ratio * exposure.messages.sqrt(), mask.delta),
        delta: mask.delta,
    })
}
