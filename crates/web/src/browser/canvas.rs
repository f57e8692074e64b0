//! A canvas that stays sharp at any size and pixel ratio, and grows with the page's type.

use std::cell::Cell;
use std::f64::consts::TAU;

use twinveil_state::plane::Area;
use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, Element, HtmlCanvasElement, ImageData, MouseEvent};

use super::dom::{self, ElementExt};
use super::palette::{Color, computed_style};

/// Drawings are made for type of this many pixels, and scale with it.
const DESIGN_FONT: f64 = 14.0;
/// Nothing useful fits in less, and margins would turn negative.
const LEAST_SIDE: f64 = 12.0;

thread_local! {
    /// Stands in for the screen's pixel ratio, so that a recording is the same on every screen.
    pub static FIXED_RATIO: Cell<Option<f64>> = const { Cell::new(None) };
}

/// In a canvas's own units: CSS pixels at the usual type size.
pub type Point = [f64; 2];

pub struct Canvas {
    pub element: HtmlCanvasElement,
    pub context: CanvasRenderingContext2d,
    pub width: f64,
    pub height: f64,
    /// Device pixels per unit.
    pub density: f64,
}

impl Canvas {
    pub fn new(element: Element) -> Self {
        let element: HtmlCanvasElement = element.unchecked_into();
        let context = element.get_context("2d").ok().flatten().expect_throw("a 2D context");
        Self { element, context: context.unchecked_into(), width: 0.0, height: 0.0, density: 1.0 }
    }

    /// Matches the bitmap to the element. It forces a layout, so call it only after a change.
    pub fn measure(&mut self) {
        let ratio = FIXED_RATIO.get().unwrap_or_else(|| dom::window().device_pixel_ratio());
        let zoom = zoom(&self.element);
        let bounds = self.element.get_bounding_client_rect();
        let [width, height] = [bounds.width(), bounds.height()].map(|x| (x * ratio).round());
        if [self.element.width(), self.element.height()] != [width as u32, height as u32] {
            self.element.set_width(width as u32);
            self.element.set_height(height as u32);
        }
        self.density = zoom * ratio;
        (self.width, self.height) = (width / self.density, height / self.density);
    }

    pub fn area(&self) -> Area {
        Area::at([0.0; 2], [self.width, self.height])
    }

    pub fn is_visible(&self) -> bool {
        self.width.min(self.height) >= LEAST_SIDE
    }

    /// Starts a new picture on an opaque ground, so that it also exports well.
    pub fn clear(&self, ground: Color) {
        self.context.set_transform(self.density, 0.0, 0.0, self.density, 0.0, 0.0).ok();
        self.context.set_line_join("round");
        self.context.set_text_baseline("middle");
        self.context.set_fill_style_str(&ground.css());
        self.context.fill_rect(0.0, 0.0, self.width + 1.0, self.height + 1.0);
    }

    /// An unseen canvas of the same size, for what is drawn once and shown often.
    pub fn twin(&self, reuse: Option<Self>) -> Self {
        let twin = reuse.unwrap_or_else(|| Self::new(dom::create("canvas")));
        twin.element.set_width(self.element.width());
        twin.element.set_height(self.element.height());
        Self { width: self.width, height: self.height, density: self.density, ..twin }
    }

    pub fn copy(&self, twin: &Self) {
        let (image, width, height) = (&twin.element, self.width, self.height);
        self.context
            .draw_image_with_html_canvas_element_and_dw_and_dh(image, 0.0, 0.0, width, height)
            .ok();
    }

    /// Sets the text alternative.
    pub fn describe(&self, finding: &str) {
        self.element.set("aria-label", finding);
    }

    /// Adds to the path that the next [`Self::stroke`] or [`Self::fill`] paints.
    pub fn segment(&self, [x0, y0]: Point, [x1, y1]: Point) {
        self.context.move_to(x0, y0);
        self.context.line_to(x1, y1);
    }

    pub fn circle(&self, [x, y]: Point, radius: f64) {
        self.context.move_to(x + radius, y);
        self.context.arc(x, y, radius, 0.0, TAU).ok();
    }

    pub fn rectangle(&self, [x, y]: Point, [width, height]: Point) {
        self.context.rect(x, y, width, height);
    }

    pub fn rounded(&self, area: Area, radius: f64) {
        let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(|it| area.point(it));
        self.context.move_to(corners[0][0], area.centre[1]);
        for (index, [x, y]) in corners.into_iter().enumerate() {
            let [next_x, next_y] = corners[(index + 1) % 4];
            self.context.arc_to(x, y, next_x, next_y, radius).ok();
        }
        self.context.close_path();
    }

    /// A line through some points. Filling it closes it.
    pub fn polyline(&self, points: &[Point]) {
        let Some((&[x, y], rest)) = points.split_first() else { return };
        self.context.move_to(x, y);
        rest.iter().for_each(|&[x, y]| self.context.line_to(x, y));
    }

    /// Lets what is behind show through all that `draw` paints.
    pub fn faded(&self, opacity: f64, draw: &dyn Fn()) {
        self.context.set_global_alpha(opacity);
        draw();
        self.context.set_global_alpha(1.0);
    }

    /// Keeps all that `draw` paints inside the path so far.
    pub fn clipped(&self, draw: &dyn Fn()) {
        self.context.save();
        self.context.clip();
        self.context.begin_path();
        draw();
        self.context.restore();
    }

    pub fn stroke(&self, color: Color, width: f64) {
        self.context.set_stroke_style_str(&color.css());
        self.context.set_line_width(width);
        self.context.stroke();
        self.context.begin_path();
    }

    pub fn stroke_dashed(&self, color: Color, width: f64, pattern: &[f64]) {
        self.set_dash(pattern, 1.0);
        self.stroke(color, width);
        self.set_dash(&[], 1.0);
    }

    pub fn set_dash(&self, pattern: &[f64], scale: f64) {
        let lengths: js_sys::Array = pattern.iter().map(|x| JsValue::from(x * scale)).collect();
        self.context.set_line_dash(&lengths).ok();
    }

    pub fn fill(&self, color: Color) {
        self.context.set_fill_style_str(&color.css());
        self.context.fill();
        self.context.begin_path();
    }

    /// `align` is "left", "center" or "right".
    pub fn set_font(&self, size: u32, bold: bool, align: &str) {
        let weight = if bold { 600 } else { 400 };
        self.context.set_font(&format!("{weight} {size}px system-ui, sans-serif"));
        self.context.set_text_align(align);
    }

    pub fn text(&self, text: &str, [x, y]: Point, color: Color) {
        self.context.set_fill_style_str(&color.css());
        self.context.fill_text(text, x, y).ok();
    }

    /// Text with a halo that keeps it readable over lines.
    pub fn label(&self, text: &str, at: Point, color: Color, halo: Color) {
        self.context.set_stroke_style_str(&halo.css());
        self.context.set_line_width(4.0);
        self.context.stroke_text(text, at[0], at[1]).ok();
        self.text(text, at, color);
    }

    pub fn text_width(&self, text: &str) -> f64 {
        self.context.measure_text(text).map_or(0.0, |metrics| metrics.width())
    }

    /// Stretches `[x, y, width, height]` of a bitmap over a rectangle, with hard pixels.
    pub fn blit(&self, bitmap: &Bitmap, from: [f64; 4], corner: Point, size: Point) {
        self.stretch(bitmap, from, Area::at(corner, size), false);
    }

    /// As [`Self::blit`], and with `smooth` the pixels blend into each other.
    pub fn stretch(&self, bitmap: &Bitmap, from: [f64; 4], over: Area, smooth: bool) {
        let ([x, y], [width, height]) = (over.corner(), over.size());
        self.context.set_image_smoothing_enabled(smooth || from[3] > height * self.density);
        self.context
            .draw_image_with_html_canvas_element_and_sw_and_sh_and_dx_and_dy_and_dw_and_dh(
                &bitmap.canvas.element,
                from[0],
                from[1],
                from[2],
                from[3],
                x,
                y,
                width,
                height,
            )
            .ok();
    }
}

/// CSS pixels per unit.
pub fn zoom(element: &Element) -> f64 {
    let size = js_sys::parse_float(&computed_style(element, "font-size"));
    if size > 0.0 { size / DESIGN_FONT } else { 1.0 }
}

/// Where a pointer event happened on a canvas, and the canvas's size, in its own units.
pub fn locate(canvas: &Element, event: &MouseEvent) -> (Point, Point) {
    let (bounds, zoom) = (canvas.get_bounding_client_rect(), zoom(canvas));
    let (x, y) = (f64::from(event.client_x()), f64::from(event.client_y()));
    let at = [x - bounds.left(), y - bounds.top()];
    (at.map(|x| x / zoom), [bounds.width() / zoom, bounds.height() / zoom])
}

/// Pixels computed in Rust, ready to be drawn at any size.
pub struct Bitmap {
    canvas: Canvas,
    bytes: Vec<u8>,
}

impl Default for Bitmap {
    fn default() -> Self {
        Self { canvas: Canvas::new(dom::create("canvas")), bytes: Vec::new() }
    }
}

impl Bitmap {
    /// Replaces the contents by whole rows of `width` pixels.
    pub fn paint(&mut self, width: usize, pixels: &mut dyn Iterator<Item = Color>) {
        self.bytes.clear();
        for Color([red, green, blue]) in pixels {
            self.bytes.extend_from_slice(&[red, green, blue, u8::MAX]);
        }
        self.upload(width);
    }

    /// As [`Self::paint`], in one colour whose opacity runs from 0 to 1.
    pub fn tint(&mut self, width: usize, color: Color, opacities: &mut dyn Iterator<Item = f64>) {
        let Color([red, green, blue]) = color;
        self.bytes.clear();
        for opacity in opacities {
            self.bytes.extend_from_slice(&[red, green, blue, (255.0 * opacity) as u8]);
        }
        self.upload(width);
    }

    fn upload(&mut self, width: usize) {
        let Ok(image) = ImageData::new_with_u8_clamped_array(Clamped(&self.bytes), width as u32)
        else {
            return;
        };
        let element = &self.canvas.element;
        if [element.width(), element.height()] != [image.width(), image.height()] {
            element.set_width(image.width());
            element.set_height(image.height());
        }
        self.canvas.context.put_image_data(&image, 0.0, 0.0).ok();
    }
}
