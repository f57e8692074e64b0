//! `twinveil example`

use anyhow::Result;
use twinveil_engine::Scenario;

use crate::output;

pub fn run() -> Result<()> {
    output::print(&Scenario::default().to_json())
}
