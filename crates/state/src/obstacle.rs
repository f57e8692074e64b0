//! Why a parameter makes no difference just now.

use serde_json::Value;
use twinveil_engine::scenario::Parameter;
use twinveil_engine::{Choice, Experiment};

/// The setting that stands in a parameter's way, in a sentence, or `None` if it applies.
///
/// It is found by putting the defaults back one by one, so a new parameter needs nothing here.
pub fn obstacle(parameter: &Parameter, settings: &Experiment) -> Option<String> {
    if parameter.applies_to(settings) {
        return None;
    }
    let (usual, mut trial) = (Experiment::default(), settings.clone());
    let culprit = settings.differences(&usual).find(|other| {
        trial.set(other.path, &other.value_in(&usual)).is_ok() && parameter.applies_to(&trial)
    });
    let settings = settings.scenario();
    let (algorithm, summary) = (settings.algorithm.kind.label(), settings.profile().summary);
    Some(match culprit {
        None => "This has no effect at the present settings.".to_owned(),
        Some(other) if other.path == "algorithm.kind" => {
            format!("This has no effect with the algorithm “{algorithm}”. {summary}")
        }
        Some(other) => {
            let state = match other.value_in(&usual) {
                Value::Bool(true) => "off",
                Value::Bool(false) => "on",
                Value::Null => "in use",
                _ => "as it is now",
            };
            format!("This has no effect while “{}” is {state}.", other.label)
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn why(path: &str, json: &str) -> Option<String> {
        obstacle(Parameter::find(path).unwrap(), &Experiment::from_json(json).unwrap())
    }

    #[test]
    fn the_reason_names_the_setting_that_is_in_the_way() {
        let plain = r#"{"algorithm": {"kind": "dlms"}, "mask": {"enabled": false}}"#;
        assert!(why("algorithm.key", plain).unwrap().contains("“DLMS”"));
        assert!(why("eavesdropper.knows_mask", plain).unwrap().ends_with("“DP noise” is off."));
        assert_eq!(why("algorithm.step_size", plain), None);
    }
}
