//! Which panels and controls are on the stage. Links and lesson steps both choose them.

use crate::Options;

/// Panels go by their own names, and controls by `data-tool` in the markup or by any
/// parameter's path. `None` shows everything that Explore has.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout {
    pub panels: Option<Vec<String>>,
    pub controls: Option<Vec<String>>,
    /// The tab chosen among the detail panels. If that one is not shown, the first is.
    pub detail: String,
    /// What panels are asked to show, each under a key such as `plane.stage`.
    pub options: Options,
}

fn lists(names: &Option<Vec<String>>, name: &str) -> bool {
    names.as_ref().is_none_or(|names| names.iter().any(|listed| listed == name))
}

impl Layout {
    pub fn shows_panel(&self, name: &str) -> bool {
        lists(&self.panels, name)
    }

    pub fn shows_control(&self, name: &str) -> bool {
        lists(&self.controls, name)
    }

    /// The value of `panel.name`. The panel decides what it means, and reports one that it lacks.
    pub fn option(&self, panel: &str, name: &str) -> Option<&str> {
        self.options.get(&[panel, ".", name].concat())
    }
}
