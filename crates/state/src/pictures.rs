//! A picture in place of the secret, or of the target's record.

use twinveil_engine::signal::picture::{Picture, SIDE};

use crate::secret::{self, MAP_SIDE, USUAL_SIDE};
use crate::{Notice, State};

#[derive(Clone, Copy)]
pub enum Role {
    Secret,
    Record,
}

/// In a town, a picture as the secret is what the walkers map.
pub fn set(state: &mut State, role: Role, picture: Option<Picture>) {
    let mut wanted = state.experiment().clone();
    if let (Role::Secret, Some(_)) = (role, wanted.map()) {
        let side = if picture.is_some() { SIDE } else { USUAL_SIDE };
        wanted.set(MAP_SIDE, &side.into()).ok();
    }
    let settings = wanted.scenario_mut();
    let had_data = picture.is_some() && settings.signal.measurements.take().is_some();
    match role {
        Role::Secret => (settings.signal.picture, settings.signal.draw) = (picture, 0),
        Role::Record => settings.insider.picture = picture,
    }
    if secret::start(state, wanted) && had_data {
        state.notice = Some(Notice::undoable("The picture has replaced your measurements."));
    }
}
