//! Reports as SVG, HTML, slides, CSV and plain text.

mod cut;
pub mod html;
pub mod png;
pub(crate) mod slide;
pub mod svg;
pub mod text;

use serde_json::Value;
use twinveil_engine::Experiment;
use twinveil_engine::text::escape;

pub use self::cut::Cut;
use crate::StudyError;
use crate::model::Records;

/// The address that opens an experiment in Explore, ready for an attribute.
fn href(experiment: &Experiment) -> Option<String> {
    experiment.to_link().ok().map(|link| escape(&format!("#{link}")).into_owned())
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
