//! How a slider's position maps to a parameter's value.

use twinveil_engine::scenario::{Control, Parameter};
use twinveil_state::text;

/// A range wider than this ratio is covered in equal ratios, not equal steps.
const WIDE: f64 = 10.0;

#[derive(Clone, Copy)]
pub struct Scale {
    usual: [f64; 2],
    logarithmic: bool,
}

impl Scale {
    pub fn of(parameter: &Parameter) -> Self {
        let usual = match parameter.control {
            Control::Number { usual, .. } => usual,
            _ => [0.0, 1.0],
        };
        Self { usual, logarithmic: usual[0] > 0.0 && usual[1] > WIDE * usual[0] }
    }

    /// The positions of the two ends.
    pub fn ends(self) -> [f64; 2] {
        self.usual.map(|value| self.position_of(value))
    }

    pub fn span(self) -> f64 {
        self.ends()[1] - self.ends()[0]
    }

    pub fn position_of(self, value: f64) -> f64 {
        let value = value.max(self.usual[0]).min(self.usual[1]);
        if self.logarithmic { js_sys::Math::log10(value) } else { value }
    }

    /// Rounded to what a person would type.
    pub fn value_at(self, position: f64) -> f64 {
        if self.logarithmic {
            text::round_to(js_sys::Math::pow(10.0, position), 2)
        } else {
            (position * 1000.0).round() / 1000.0
        }
    }
}
