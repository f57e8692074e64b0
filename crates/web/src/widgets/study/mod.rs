//! The runs of one figure or table, shared by the Paper view and by every slide that shows it.
