//! Charts and heat maps as SVG, for the page and for print.

mod canvas;
mod chart;
mod heat_map;
mod lens;
mod names;
mod scale;
mod series;

use canvas::{Anchor, Canvas, Ink, Medium, Stroke};

use super::cut::Emphasis;
use super::escape;
use crate::model::{Annex, Body, Pen, Report};

/// Type of 13 units is 7 points when this is set across a column of 3.5 inches.
const PRINT_WIDTH: f64 = 600.0;
const PRINT_MARGIN: f64 = 10.0;
const HEADING_HEIGHT: f64 = 24.0;

/// What to draw a picture for.
struct Brief<'a> {
    annex: &'a Annex,
    width: f64,
    /// Without one, a picture takes the height that suits it.
    height: Option<f64>,
    /// For each series or row. Those beyond its end are plain.
    emphases: &'a [Emphasis],
}

impl<'a> Brief<'a> {
    fn whole(annex: &'a Annex, width: f64) -> Self {
        let width =
            if width.is_finite() { width.clamp(280.0, 1400.0).round() } else { PRINT_WIDTH };
        Self { annex, width, height: None, emphases: &[] }
    }

    fn emphasis(&self, index: usize) -> Emphasis {
        self.emphases.get(index).copied().unwrap_or(Emphasis::Plain)
    }
}

/// For the page: in the theme's colours, with links, and laid out for `width` pixels.
pub fn inline(report: &Report, width: f64) -> Option<String> {
    inline_with(report, &Annex::default(), width)
}

pub(super) fn inline_with(report: &Report, annex: &Annex, width: f64) -> Option<String> {
    element(report, Medium::Page, &Brief::whole(annex, width))
}

pub(super) fn slide(
    report: &Report,
    annex: &Annex,
    emphases: &[Emphasis],
    [width, height]: [f64; 2],
) -> Option<String> {
    let height = height.is_finite().then(|| height.clamp(180.0, 900.0).round());
    element(report, Medium::Slide, &Brief { height, emphases, ..Brief::whole(annex, width) })
}

fn element(report: &Report, medium: Medium, brief: &Brief) -> Option<String> {
    let mut canvas = Canvas::new(medium);
    let (width, height) = (brief.width, draw(&report.body, &mut canvas, brief)?);
    // The children of an image are hidden from screen readers, which would lose the links.
    let role = if canvas.has_links() { "group" } else { "img" };
    let (label, marks) = (escape(&report.finding), canvas.finish());
    Some(format!(
        r#"<svg class="study-picture" viewBox="0 0 {width} {height}" role="{role}" aria-label="{label}">{marks}</svg>"#
    ))
}

/// A file that stands alone: black on white, with its finding and its `scenarios` inside.
pub fn document(report: &Report, caption: &str, scenarios: &str) -> Option<String> {
    file(report, &Annex::default(), [caption, scenarios], false)
}

/// As [`document`], with the report's title printed above.
pub fn headed(report: &Report, caption: &str, scenarios: &str) -> Option<String> {
    file(report, &Annex::default(), [caption, scenarios], true)
}

pub(crate) fn file(
    report: &Report,
    annex: &Annex,
    [caption, scenarios]: [&str; 2],
    is_headed: bool,
) -> Option<String> {
    let inner = PRINT_WIDTH - 2.0 * PRINT_MARGIN;
    let mut canvas = Canvas::new(Medium::Print);
    let mut height = draw(&report.body, &mut canvas, &Brief::whole(annex, inner))?;
    for line in canvas::wrap(caption, inner) {
        height += 17.0;
        canvas.text([0.0, height], Anchor::Start, Ink::Soft, &line);
    }
    let top = PRINT_MARGIN + if is_headed { HEADING_HEIGHT } else { 0.0 };
    let height = height + (top + PRINT_MARGIN);
    let [title, finding, scenarios] = [&report.title, &report.finding, scenarios].map(escape);
    let mut marks = canvas.finish();
    if is_headed {
        marks += &format!(
            r##"<text y="-9" font-size="16" font-weight="bold" fill="#111111">{title}</text>"##
        );
    }
    Some(format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{PRINT_WIDTH}" height="{height}" viewBox="0 0 {PRINT_WIDTH} {height}" font-family="Helvetica, Arial, sans-serif">
<title>{title}</title>
<desc>{finding}</desc>
<metadata id="scenarios">{scenarios}</metadata>
<rect width="{PRINT_WIDTH}" height="{height}" fill="#fff"/>
<g transform="translate({PRINT_MARGIN} {top})">{marks}</g>
</svg>
"##
    ))
}

/// A stroke of a pen, to tie a table's row to its curve.
pub(super) fn swatch(pen: Pen, earlier: impl Iterator<Item = Pen>) -> String {
    let mut canvas = Canvas::new(Medium::Page);
    canvas.stroke(&[[0.0, 5.0], [24.0, 5.0]], Stroke::after(pen, earlier));
    format!(r#"<svg width="24" height="10" aria-hidden="true">{}</svg>"#, canvas.finish())
}

/// Returns the height taken, or nothing if there is no picture.
fn draw(body: &Body, canvas: &mut Canvas, brief: &Brief) -> Option<f64> {
    match body {
        Body::Chart(chart) => Some(chart::draw(chart, canvas, brief)),
        Body::HeatMap(map) => Some(heat_map::draw(map, canvas, brief)),
        Body::Records(_) => None,
    }
}
