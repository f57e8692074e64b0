//! A picture in place of the secret, or of the target's record.

use twinveil_engine::Scenario;
use twinveil_engine::signal::picture::{PIXELS, Picture};

use crate::{Notice, State, text};

/// At L = 256 the key multiplies a message by about 40, and the mask must drown that.
const MASK_STD: f64 = 1000.0;

#[derive(Clone, Copy)]
pub enum Role {
    Secret,
    Record,
}

/// Going between numbers and pictures changes L, so the mask and the step must follow.
pub fn set(state: &mut State, role: Role, picture: Option<Picture>) {
    let (mut settings, usual) = (state.settings().clone(), Scenario::default());
    match role {
        Role::Secret => (settings.signal.picture, settings.signal.draw) = (picture, 0),
        Role::Record => settings.insider.picture = picture,
    }
    let has_picture = |s: &Scenario| s.signal.picture.is_some() || s.insider.picture.is_some();
    if has_picture(&settings) != has_picture(state.settings()) {
        let (length, std) = if has_picture(&settings) {
            (PIXELS, MASK_STD)
        } else {
            (usual.signal.length, usual.mask.std)
        };
        let signal = &mut settings.signal;
        (signal.length, signal.nonzero, signal.measurements) = (length, None, None);
        settings.mask.std = std;
        // A clipped gradient is short at any L, so its step needs no change.
        if settings.records.clip.is_none() {
            let plain_step = usual.algorithm.step_size * usual.algorithm.gain.flat(length);
            settings.algorithm.step_size = text::round_to(plain_step / settings.typical_gain(), 2);
        }
    }
    let had_data = state.settings().signal.measurements.is_some();
    if state.replace_settings(settings) {
        state.run.playing = true;
        state.notice =
            had_data.then(|| Notice::undoable("The picture has replaced your measurements."));
    }
}
