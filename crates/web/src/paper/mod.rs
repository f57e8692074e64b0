//! The Paper view, which fills `#paper`.

pub fn mount() {}
