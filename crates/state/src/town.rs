//! The town as the page shows it.
