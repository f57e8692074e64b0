//! The experiments. To add one, write its report function and list it in [`crate::Exhibit`].

pub mod curves;
pub mod epsilon;
pub mod heat_map;
pub mod levels;
pub mod privacy;
mod scheme;
pub mod sweeps;
pub mod town;
pub mod trade_off;
pub mod traffic;
