//! The stylesheet's colours, for canvases.

use super::dom::{self, ElementExt};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Color(pub [u8; 3]);

impl Color {
    /// This colour, moved a share of the way to another.
    pub fn mix(self, other: Self, share: f64) -> Self {
        let share = if share > 0.0 { share.min(1.0) } else { 0.0 };
        let (from, to) = (self.0.map(f64::from), other.0.map(f64::from));
        Self(std::array::from_fn(|i| (from[i] + share * (to[i] - from[i])) as u8))
    }

    pub fn css(self) -> String {
        let [red, green, blue] = self.0;
        format!("#{red:02x}{green:02x}{blue:02x}")
    }
}

/// Named as in `www/styles/theme.css`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Palette {
    pub surface: Color,
    pub line: Color,
    pub outline: Color,
    pub ink: Color,
    pub muted: Color,
    pub honest: Color,
    pub reference: Color,
    pub eve: Color,
    pub insider: Color,
    pub ignorant: Color,
    pub danger: Color,
    pub overlays: [Color; 4],
    /// The scale of every map, from the cleanest air to the most polluted.
    pub air: [Color; 5],
}

impl Palette {
    /// The colours in force. Only an element's computed colour resolves the theme's variables.
    pub fn read() -> Self {
        let probe = dom::create("i");
        dom::find("body").append_child(&probe).ok();
        let color = |name: &str| {
            probe.set("style", &format!("color:var(--{name});forced-color-adjust:none"));
            let computed = computed_style(&probe, "color");
            let mut parts =
                computed.split(|c: char| !c.is_ascii_digit()).filter_map(|x| x.parse().ok());
            Color(std::array::from_fn(|_| parts.next().unwrap_or(128)))
        };
        let palette = Self {
            surface: color("surface"),
            line: color("line"),
            outline: color("outline"),
            ink: color("ink"),
            muted: color("muted"),
            honest: color("honest"),
            reference: color("reference"),
            eve: color("eve"),
            insider: color("insider"),
            ignorant: color("ignorant"),
            danger: color("danger"),
            overlays: ["overlay-1", "overlay-2", "overlay-3", "overlay-4"].map(color),
            air: ["air-1", "air-2", "air-3", "air-4", "air-5"].map(color),
        };
        probe.remove();
        palette
    }

    pub fn is_dark(&self) -> bool {
        self.surface.0[1] < self.ink.0[1]
    }
}

pub(super) fn computed_style(element: &web_sys::Element, property: &str) -> String {
    let style = dom::window().get_computed_style(element).ok().flatten();
    style.and_then(|style| style.get_property_value(property).ok()).unwrap_or_default()
}
