//! Draws one vector, as bars or as a picture.

use twinveil_engine::math::vector;
use twinveil_engine::signal::picture::SIDE;
use twinveil_state::text;

use crate::browser::canvas::{Bitmap, Canvas};
use crate::browser::palette::{Color, Palette};

const BLACK: Color = Color([11, 31, 58]);
const WHITE: Color = Color([250, 251, 253]);

pub struct Figure<'a> {
    pub values: &'a [f64],
    /// The true values, to mark over the bars. They also set the least scale.
    pub truth: Option<&'a [f64]>,
    pub color: Color,
}

impl Figure<'_> {
    /// Fills the canvas. The scale moves in steps, so that it holds still from frame to frame.
    pub fn draw_bars(&self, canvas: &Canvas, palette: &Palette) {
        let own_scale = self.truth.map_or(0.0, vector::peak) * 1.15;
        let reach = vector::peak(self.values);
        let scale = if reach <= own_scale { own_scale } else { round_up(reach) };
        let signed = self.values.iter().chain(self.truth.unwrap_or_default()).any(|&x| x < 0.0);
        self.draw_bars_within(canvas, palette, scale, signed);
        if scale.is_normal() && scale > own_scale * 2.0 && self.truth.is_some() {
            canvas.set_font(12, false, "left");
            canvas.label(
                &format!("±{}", text::short(scale)),
                [1.0, 7.0],
                palette.muted,
                palette.surface,
            );
        }
    }

    /// With `scale` at the top of the canvas, and zero in the middle if `signed` or else at the foot.
    pub fn draw_bars_within(&self, canvas: &Canvas, palette: &Palette, scale: f64, signed: bool) {
        if !scale.is_normal() {
            return;
        }
        let zero = if signed { canvas.height / 2.0 } else { canvas.height - 1.0 };
        let height_of =
            |value: f64| if value.is_finite() { value / scale * (zero - 1.0) } else { 0.0 };
        let pitch = canvas.width / self.values.len() as f64;
        let width = if pitch > 3.0 { (pitch * 0.72).min(28.0) } else { pitch };
        let left = |index: usize| index as f64 * pitch + (pitch - width) / 2.0;

        canvas.segment([0.0, zero], [canvas.width, zero]);
        canvas.stroke(palette.line, 1.0);
        for (index, &value) in self.values.iter().enumerate() {
            canvas.rectangle([left(index), zero], [width, -height_of(value)]);
        }
        canvas.fill(self.color);
        for (index, &value) in self.truth.unwrap_or_default().iter().enumerate() {
            canvas
                .rectangle([left(index) - 0.5, zero - height_of(value) - 0.75], [width + 1.0, 1.5]);
        }
        canvas.fill(palette.ink);
    }

    /// As a picture, as large as the canvas allows.
    pub fn draw_picture(&self, canvas: &Canvas, bitmap: &mut Bitmap) {
        let (side, pixels) = (canvas.width.min(canvas.height), SIDE as f64);
        bitmap.paint(SIDE, &mut greys(self.values));
        canvas.blit(
            bitmap,
            [0.0, 0.0, pixels, pixels],
            [0.0, (canvas.height - side) / 2.0],
            [side; 2],
        );
    }
}

/// Black for −1 and white for 1. A louder vector is dimmed to fit, as anyone could do.
pub fn greys(values: &[f64]) -> impl Iterator<Item = Color> {
    let gain = 0.5 / vector::rms(values).max(1.0);
    values.iter().map(move |value| BLACK.mix(WHITE, 0.5 + gain * value))
}

/// The next of 1, 2, 5, 10, 20… at or above a positive number.
pub fn round_up(value: f64) -> f64 {
    let decade = js_sys::Math::pow(10.0, js_sys::Math::log10(value).floor());
    [1.0, 2.0, 5.0]
        .map(|lead| lead * decade)
        .into_iter()
        .find(|&x| x >= value)
        .unwrap_or(10.0 * decade)
}
