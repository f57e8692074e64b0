//! The model behind Twinveil. It has no DOM, files, clock or global state.

pub mod limits;
