//! The dialog's view of a table: the visitor's word on its layout, and its first rows with their roles.

use std::collections::BTreeMap;

use serde::Deserialize;
use twinveil_formats::{Hints, Preview, Role};
use twinveil_state::text::escape;

const NETWORK_ROLES: &[(Role, &str)] = &[
    (Role::Source, "Source"),
    (Role::Target, "Target"),
    (Role::Weight, "Weight"),
    (Role::Id, "Node id"),
    (Role::Label, "Name"),
    (Role::X, "x"),
    (Role::Y, "y"),
    (Role::Latitude, "Latitude"),
    (Role::Longitude, "Longitude"),
    (Role::Value, "Entry"),
    (Role::Ignored, "Not used"),
];
const MEASUREMENT_ROLES: &[(Role, &str)] = &[
    (Role::Time, "Time"),
    (Role::Id, "Node"),
    (Role::Value, "Value"),
    (Role::Ignored, "Not used"),
];

/// The fields of the dialog that become hints.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct TableChoices {
    part: String,
    header: String,
    nodes_in: String,
    pair_by: String,
    gap: String,
    /// By the number of the column, the name of its role, or nothing.
    roles: BTreeMap<String, String>,
}

fn roles(is_network: bool) -> &'static [(Role, &'static str)] {
    if is_network { NETWORK_ROLES } else { MEASUREMENT_ROLES }
}

impl TableChoices {
    pub fn hints(&self, is_network: bool) -> Hints {
        let given = |text: &str| Some(text.to_owned()).filter(|text| !text.is_empty());
        let role = |name: &str| Some(roles(is_network).iter().find(|(_, known)| *known == name)?.0);
        let mut hints = Hints::default();
        hints.columns = self
            .roles
            .iter()
            .filter_map(|(column, name)| Some((role(name)?, column.clone())))
            .collect();
        hints.part = given(&self.part);
        hints.header = given(&self.header).map(|answer| answer == "yes");
        hints.nodes_in_rows = given(&self.nodes_in).map(|answer| answer == "rows");
        hints.in_order = given(&self.pair_by).map(|answer| answer == "order");
        hints.gaps =
            given(self.gap.trim()).map(|gaps| gaps.split_whitespace().map(Into::into).collect());
        hints
    }

    /// The options of the menu of sheets, or nothing if there is no choice.
    pub fn parts(&self, preview: &Preview) -> String {
        let names = preview.parts.iter().map(String::as_str);
        if preview.parts.is_empty() {
            String::new()
        } else {
            options("Automatic", names, &self.part)
        }
    }

    /// The rows of an HTML table, or nothing if the file is no table.
    pub fn table(&self, preview: &Preview, is_network: bool) -> String {
        let roles = roles(is_network);
        let menu = |(role, column): (&Role, usize)| {
            let found = roles.iter().find(|(other, _)| other == role).map_or("", |(_, name)| name);
            let chosen = self.roles.get(&column.to_string()).map_or("", String::as_str);
            let options =
                options(&format!("{found} (auto)"), roles.iter().map(|&(_, name)| name), chosen);
            format!(
                r#"<td><select id="import-role-{column}" data-column="{column}" aria-label="Role of column {column}">{options}</select></td>"#
            )
        };
        let row = |cells: &Vec<String>, is_header: bool| {
            let cell = |(text, &role): (&String, &Role)| {
                let tag = if is_header && !text.is_empty() { "th" } else { "td" };
                let class = if role == Role::Ignored { r#" class="unused""# } else { "" };
                format!("<{tag}{class}>{}</{tag}>", escape(text))
            };
            format!("<tr>{}</tr>", cells.iter().zip(&preview.roles).map(cell).collect::<String>())
        };
        if preview.roles.is_empty() {
            return String::new();
        }
        let more = match preview.columns - preview.roles.len() {
            0 => String::new(),
            more => format!(r#"<td class="unused">and {more} more</td>"#),
        };
        let menus: String = preview.roles.iter().zip(1..).map(menu).collect();
        let titles =
            if preview.titles.is_empty() { String::new() } else { row(&preview.titles, true) };
        let rows: String = preview.rows.iter().map(|cells| row(cells, false)).collect();
        format!("<tr>{menus}{more}</tr>{titles}{rows}")
    }
}

fn options<'a>(automatic: &str, names: impl Iterator<Item = &'a str>, chosen: &str) -> String {
    let option = |name: &str| {
        let selected = if name == chosen { " selected" } else { "" };
        format!(r#"<option value="{0}"{selected}>{0}</option>"#, escape(name))
    };
    format!(r#"<option value="">{automatic}</option>{}"#, names.map(option).collect::<String>())
}

/// A reader's sentence without the command line's flags, for which the dialog has fields.
pub fn without_flags(sentence: &str) -> String {
    match sentence.rsplit_once(" (--") {
        Some((start, flags)) if flags.contains(").") => {
            [start, flags.split_once(')').map_or("", |(_, rest)| rest)].concat()
        }
        _ => sentence.to_owned(),
    }
}
