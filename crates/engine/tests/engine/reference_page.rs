//! Holds the tables of `docs/scenario.md` to the parameters that the engine has.

use std::path::Path;

use twinveil_engine::scenario::{Control, Effect, Group, Parameter};
use twinveil_engine::{Choice, Experiment, Scenario};

const MARKER: &str =
    "<!-- The rest is written by: UPDATE_DOCS=1 cargo test -p twinveil-engine reference -->\n";

fn number(value: f64) -> String {
    match value.abs() {
        9e15..1e16 => "2⁵³ − 1".to_owned(),
        0.0 | 1e-3..1e6 => value.to_string(),
        _ => format!("{value:e}"),
    }
}

fn row(parameter: &Parameter) -> String {
    let values = match parameter.control {
        Control::Switch => "`true`, `false`".to_owned(),
        Control::Menu(names) => {
            names.iter().map(|(id, _)| format!("`{id}`")).collect::<Vec<_>>().join(", ")
        }
        Control::Number { allowed, .. } => allowed.map(number).join(" to "),
        Control::Whole { allowed } => format!("whole, {}", allowed.map(number).join(" to ")),
        Control::Structured => "see its meaning".to_owned(),
    };
    let default = parameter.get(&Scenario::default());
    let default = if default.is_null() { "unset".to_owned() } else { format!("`{default}`") };
    let Parameter { path, label, symbol, unit, help, effect, .. } = parameter;
    let aside: Vec<&str> = [*symbol, *unit].into_iter().filter(|text| !text.is_empty()).collect();
    let aside = if aside.is_empty() { String::new() } else { format!(" ({})", aside.join(", ")) };
    let live = match (
        effect,
        parameter.effect_in(&Experiment::default().with("signal.map.side", 4).unwrap()),
    ) {
        (Effect::Live, _) => "yes",
        (_, Effect::Live) => "in a town",
        _ => "",
    };
    format!("| `{path}` | {default} | {values} | {live} | **{label}**{aside}. {help} |\n")
}

#[test]
fn the_reference_lists_every_parameter_as_it_is() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/scenario.md");
    let page = std::fs::read_to_string(&path).unwrap().replace('\r', "");
    let mut current = page.split_once(MARKER).unwrap().0.to_owned() + MARKER;
    for &group in Group::ALL {
        current += &format!("\n### {}\n\n", group.label());
        current += "| Key | Default | Values | Live | Meaning |\n|---|---|---|---|---|\n";
        current.extend(Parameter::all().iter().filter(|known| known.group == group).map(row));
    }
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, current).unwrap();
    } else {
        assert!(page == current, "docs/scenario.md is out of date. {MARKER}");
    }
}
