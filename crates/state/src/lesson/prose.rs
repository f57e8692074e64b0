//! A teacher's text as markup. It stays text, apart from `*bold*`, `{a.setting}` and MathML.

use twinveil_engine::Experiment;

use crate::text::escape;

const MARKS: [(&str, &str); 3] = [("<math", "</math>"), ("*", "*"), ("{", "}")];

pub fn of_settings(text: &str, settings: &Experiment) -> Result<String, String> {
    markup(text, &|path| setting(path, settings))
}

/// `value` gives the text that stands for a name in braces.
pub fn markup(
    text: &str,
    value: &dyn Fn(&str) -> Result<String, String>,
) -> Result<String, String> {
    let (mut html, mut rest) = (String::new(), text);
    while let Some(first) = rest.chars().next() {
        let Some(&(open, close)) = MARKS.iter().find(|(open, _)| rest.starts_with(open)) else {
            let (plain, after) = rest.split_at(first.len_utf8());
            html += &escape(plain);
            rest = after;
            continue;
        };
        let Some((inside, after)) = rest[open.len()..].split_once(close) else {
            return Err(format!("this {open} has no closing {close}"));
        };
        match open {
            "*" => html.extend(["<b>", &markup(inside, value)?, "</b>"]),
            "{" => html += &escape(&value(inside)?),
            _ => html.extend([open, inside, close]),
        }
        rest = after;
    }
    Ok(html)
}

fn setting(path: &str, settings: &Experiment) -> Result<String, String> {
    let value = settings.get(path).map_err(|error| error.to_string())?;
    Ok(value.as_str().map_or_else(|| value.to_string(), str::to_owned))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_bold_settings_and_formulas_become_markup() {
        let text = "<img> *{network.nodes} nodes* – <math><mo>*</mo></math>";
        let expected = "&lt;img&gt; <b>16 nodes</b> – <math><mo>*</mo></math>";
        assert_eq!(of_settings(text, &Experiment::default()).unwrap(), expected);
    }
}
