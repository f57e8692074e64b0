//! The Twinveil page and its worker.
//!
//! Both binaries link this library, and each keeps only what it reaches. Code that only [`jobs`]
//! calls therefore stays out of the first view's download.

pub mod browser;
pub mod jobs;
pub mod workers;
