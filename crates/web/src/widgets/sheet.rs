//! A panel whose markup is a file in `www/panels/`, fetched when it is first shown.
//!
//! The words stay in that file, and so out of the first view. The panel fills each `data-fact`, and
//! picks which of the passages marked `data-if` are shown.

use std::cell::RefCell;

use twinveil_state::State;
use web_sys::Element;

use super::on_demand;
use crate::app::{self, Frame};
use crate::browser::canvas::{Bitmap, Canvas};
use crate::browser::dom::{self, ElementExt};

pub struct Sheet {
    name: &'static str,
    /// In the order of the markup.
    pub canvases: Vec<Canvas>,
    pub bitmap: Bitmap,
}

thread_local! {
    static FILES: RefCell<Vec<String>> = RefCell::default();
}

/// Fetches the words of every such panel now, for a talk that may lose its network.
pub fn fetch_all() {
    FILES.with_borrow(|files| files.iter().for_each(|path| drop(on_demand::text(path))));
}

/// Calls `render` in each frame that has something new, while the panel is in sight.
pub fn mount(name: &'static str, render: fn(&mut Sheet, &State, &Frame)) {
    let (root, path) = (dom::find(&format!("#{name}")), format!("panels/{name}.html"));
    FILES.with_borrow_mut(|files| files.push(path.clone()));
    let mut sheet = Sheet { name, canvases: Vec::new(), bitmap: Bitmap::default() };
    app::add_panel(move |state, frame| {
        if !frame.redraw || root.has_attribute("hidden") || !on_demand::fill(&root, &path) {
            return;
        }
        if sheet.canvases.is_empty() {
            sheet.canvases = sheet.all("canvas").map(app::watch_canvas).collect();
        }
        if frame.changed {
            for tool in sheet.all("[data-tool]") {
                tool.flag("hidden", !state.layout.shows_control(&tool.attribute("data-tool")));
            }
        }
        render(&mut sheet, state, frame);
    });
}

impl Sheet {
    fn all(&self, selector: &str) -> impl Iterator<Item = Element> + use<> {
        dom::all(&format!("#{} {selector}", self.name))
    }

    pub fn fact(&self, name: &str, text: &str) {
        self.all(&format!("[data-fact={name}]")).for_each(|place| place.set_text(text));
    }

    /// Shows the passages whose conditions, separated by spaces, are all among these.
    pub fn show(&self, conditions: &[(&str, bool)]) {
        for passage in self.all("[data-if]") {
            let holds = |name: &str| conditions.contains(&(name, true));
            let is_met =
                |name: &str| name.strip_prefix('!').map_or(holds(name), |name| !holds(name));
            passage.flag("hidden", !passage.attribute("data-if").split(' ').all(is_met));
        }
    }

    /// Sets the length, from 0 to 1, that the stylesheet gives a bar or a mark.
    pub fn share(&self, name: &str, share: f64) {
        let style = format!("--share:{share:.3}");
        self.all(&format!("[data-share={name}]")).for_each(|bar| bar.set("style", &style));
    }

    /// Gives a readout its number, or takes it away.
    pub fn value(&self, id: &str, value: Option<f64>) {
        let readout = dom::find(id);
        match value {
            Some(value) => readout.set("data-value", &value.to_string()),
            None => readout.flag("data-value", false),
        }
    }
}
