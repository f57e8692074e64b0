//! Reports as SVG, HTML, CSV and plain text.

pub mod html;
pub mod png;
pub mod svg;
pub mod text;

use serde_json::Value;
use twinveil_engine::Scenario;

use crate::StudyError;
use crate::model::Records;

/// Makes text safe between tags and inside double-quoted attributes.
fn escape(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '&' => safe.push_str("&amp;"),
            '<' => safe.push_str("&lt;"),
            '>' => safe.push_str("&gt;"),
            '"' => safe.push_str("&quot;"),
            '\n' => safe.push(letter),
            // XML has no way to write these.
            '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => safe.push(' '),
            _ => safe.push(letter),
        }
    }
    safe
}

/// The address that opens a scenario in Explore, ready for an attribute.
fn href(scenario: &Scenario) -> Option<String> {
    scenario.to_link().ok().map(|link| escape(&format!("#{link}")))
}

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
