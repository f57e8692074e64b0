//! Parts that several panels or views use.

pub mod chart;
pub mod controls;
pub mod help;
pub mod on_demand;
pub mod roving;
pub mod script;
pub mod sheet;
pub mod study;
pub mod theory;
pub mod town;
pub mod vectors;
