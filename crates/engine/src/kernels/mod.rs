//! The inner loops of the algorithms, in explicit vector code.
//!
//! Each is a plain function that says which formula it computes, so that `algorithms` reads as
//! mathematics and knows nothing of instruction sets.

pub mod copies;
pub mod key_errors;
pub mod messages;
pub mod symbols;
pub mod updates;
