//! The HTML of a parameter's control.

use twinveil_engine::scenario::{Control, Effect, Parameter};
use twinveil_state::text::escape;

use super::{OWN_NETWORK, Scale};

/// A row of the drawer, with the symbol, the unit and the line of help.
pub fn setting(parameter: &Parameter) -> String {
    let Parameter { path, label, symbol, unit, help, .. } = parameter;
    let id = format!("setting-{path}");
    let between = if symbol.is_empty() || unit.is_empty() { "" } else { ", " };
    let restarts = if parameter.effect == Effect::Restart { " Restarts the run." } else { "" };
    format!(
        r#"<div class="setting"><label for="{id}">{label}<small> {symbol}{between}{unit}</small></label>{}<p class="help" id="{id}-help">{}{restarts}</p></div>"#,
        input(parameter, &format!(r#"id="{id}" aria-describedby="{id}-help""#)),
        escape(help),
    )
}

/// A compact control for a toolbar. `place` keeps its id apart from the same control elsewhere.
pub fn tool(parameter: &Parameter, place: &str) -> String {
    let Parameter { path, label, help, .. } = parameter;
    let id = format!("{place}-{path}");
    let wide = if matches!(parameter.control, Control::Number { .. }) { " wide" } else { "" };
    format!(
        r#"<div class="tool{wide}" data-help="{}"><label class="caption" for="{id}">{label}</label>{}</div>"#,
        escape(help),
        input(parameter, &format!(r#"id="{id}""#)),
    )
}

/// `naming` holds the attributes that tie the main input to its label.
fn input(parameter: &Parameter, naming: &str) -> String {
    let path = format!(r#"data-path="{}""#, parameter.path);
    let unset = if parameter.is_optional() { r#" placeholder="unset""# } else { "" };
    let typed = |naming: &str| {
        format!(
            r#"<input type="text" inputmode="decimal" autocomplete="off" {naming} {path}{unset}>"#
        )
    };
    match parameter.control {
        Control::Switch => format!(r#"<input type="checkbox" class="switch" {naming} {path}>"#),
        Control::Menu(choices) => {
            let option =
                |(id, label): &(&str, &str)| format!(r#"<option value="{id}">{label}</option>"#);
            let mut options: String = choices.iter().map(option).collect();
            if parameter.path == "network.topology" {
                options +=
                    &format!(r#"<option value="{OWN_NETWORK}" disabled>Listed edges</option>"#);
            }
            format!("<select {naming} {path}>{options}</select>")
        }
        Control::Number { .. } => {
            let [least, most] = Scale::of(parameter).ends();
            let exact = typed(&format!(r#"aria-label="{}, exact value""#, parameter.label));
            format!(
                r#"<div class="slider-row"><input type="range" min="{least}" max="{most}" step="any" {naming} {path}>{exact}</div>"#
            )
        }
        Control::Whole { .. } => format!(r#"<div class="slider-row">{}</div>"#, typed(naming)),
        Control::Structured => String::new(),
    }
}
