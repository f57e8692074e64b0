//! Draws maps of the town.
