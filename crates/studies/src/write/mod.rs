//! Reports as SVG, HTML, CSV and plain text.

pub mod html;
pub mod png;
pub mod svg;
pub mod text;

use serde_json::Value;
use twinveil_engine::Scenario;
use twinveil_engine::text::escape;

use crate::StudyError;
use crate::model::Records;

/// The address that opens a scenario in Explore, ready for an attribute.
fn href(scenario: &Scenario) -> Option<String> {
    scenario.to_link().ok().map(|link| escape(&format!("#{link}")).into_owned())
}

/// A header, then a line for each row. A null is an empty field.
pub fn csv(records: &Records) -> Result<String, StudyError> {
    let field = |value: &Value| match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        // Iterations are whole, and should look it.
        Value::Number(number) => number.to_string().trim_end_matches(".0").to_owned(),
        other => other.to_string(),
    };
    let mut bytes = Vec::new();
    let mut writer = csv::Writer::from_writer(&mut bytes);
    writer.write_record(&records.columns)?;
    for row in &records.rows {
        writer.write_record(row.iter().map(field))?;
    }
    drop(writer);
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
