//! The few shapes that the pictures are made of.

use twinveil_engine::Experiment;

use crate::model::Pen;
use crate::write::cut::Emphasis;
use crate::write::{escape, href};

const FONT_SIZE: f64 = 13.0;
/// Okabe and Ito's sky blue, vermilion and black, and an indigo.
const SPARE_COLOURS: [[u8; 3]; 4] = [[86, 180, 233], [213, 94, 0], [0, 0, 0], [90, 79, 207]];

pub type Place = [f64; 2];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Medium {
    Page,
    /// In the page's colours, but sparer and without links.
    Slide,
    Print,
}

#[derive(Clone, Copy)]
pub enum Ink {
    Text,
    Soft,
    Grid,
    /// What the picture is drawn on.
    Ground,
    Pen(Pen),
    Fixed([u8; 3]),
}

#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

/// How a line is drawn.
#[derive(Clone, Copy)]
pub struct Stroke {
    pub pen: Pen,
    /// How many earlier lines have that pen.
    repeats: usize,
}

impl Stroke {
    /// A line in a pen that an `earlier` one has used is dotted. Any more get spare colours.
    pub fn after(pen: Pen, earlier: impl Iterator<Item = Pen>) -> Self {
        Self { pen, repeats: earlier.filter(|&used| used == pen).count() }
    }
}

pub struct Canvas {
    pub medium: Medium,
    marks: String,
    has_links: bool,
}

impl Canvas {
    pub fn new(medium: Medium) -> Self {
        Self { medium, marks: String::new(), has_links: false }
    }

    pub fn finish(self) -> String {
        format!(r#"<g font-size="{FONT_SIZE}" stroke-linejoin="round">{}</g>"#, self.marks)
    }

    pub fn has_links(&self) -> bool {
        self.has_links
    }

    fn colour(&self, ink: Ink) -> String {
        let (variable, printed) = match ink {
            Ink::Text => ("text", "#111111"),
            Ink::Soft => ("soft", "#555555"),
            Ink::Grid => ("grid", "#e4e4e4"),
            Ink::Ground => ("ground", "#ffffff"),
            Ink::Pen(Pen::Blue) => ("blue", "#0072b2"),
            Ink::Pen(Pen::Green) => ("green", "#009e73"),
            Ink::Pen(Pen::Purple) => ("purple", "#cc79a7"),
            Ink::Pen(Pen::Gold) => ("gold", "#e69f00"),
            Ink::Pen(Pen::Grey) => ("grey", "#555555"),
            Ink::Fixed([red, green, blue]) => return format!("#{red:02x}{green:02x}{blue:02x}"),
        };
        match self.medium {
            Medium::Page | Medium::Slide => format!("var(--pen-{variable})"),
            Medium::Print => printed.to_owned(),
        }
    }

    /// `y` is the baseline.
    pub fn text(&mut self, [x, y]: Place, anchor: Anchor, ink: Ink, text: &str) {
        let anchor = ["start", "middle", "end"][anchor as usize];
        let (fill, text) = (self.colour(ink), escape(text));
        self.marks += &format!(
            r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" fill="{fill}">{text}</text>"#
        );
    }

    /// Reads upwards.
    pub fn upright_text(&mut self, [x, y]: Place, text: &str) {
        self.marks += r#"<g transform="rotate(-90)">"#;
        self.text([-y, x], Anchor::Middle, Ink::Text, text);
        self.marks += "</g>";
    }

    pub fn rule(&mut self, from: Place, to: Place, ink: Ink) {
        self.outline(&[from, to], ink, 1.0, "none");
    }

    pub fn dotted_rule(&mut self, from: Place, to: Place) {
        self.outline(&[from, to], Ink::Soft, 1.0, "2 3");
    }

    pub fn stroke(&mut self, places: &[Place], Stroke { pen, repeats }: Stroke) {
        if let Some(spare) = repeats.checked_sub(2) {
            let ink = Ink::Fixed(SPARE_COLOURS[spare % SPARE_COLOURS.len()]);
            let dashes = ["none", "7 3", "2 2"][spare / SPARE_COLOURS.len() % 3];
            return self.outline(places, ink, 1.2, dashes);
        }
        if repeats == 1 {
            self.marks += r#"<g stroke-linecap="round">"#;
            self.outline(places, Ink::Pen(pen), 2.8, "0.1 5");
            self.marks += "</g>";
            return;
        }
        let dashes = match pen {
            Pen::Blue | Pen::Purple => "none",
            Pen::Green => "10 3",
            Pen::Gold => "8 3 2 3",
            Pen::Grey => "5 4",
        };
        self.outline(places, Ink::Pen(pen), if pen == Pen::Purple { 1.2 } else { 2.0 }, dashes);
    }

    pub fn outline(&mut self, places: &[Place], ink: Ink, width: f64, dashes: &str) {
        let (points, stroke) = (points(places), self.colour(ink));
        self.marks += &format!(
            r#"<polyline points="{points}" fill="none" stroke="{stroke}" stroke-width="{width}" stroke-dasharray="{dashes}"/>"#
        );
    }

    pub fn fill(&mut self, places: &[Place], ink: Ink, opacity: f64) {
        let (points, fill) = (points(places), self.colour(ink));
        self.marks +=
            &format!(r#"<polygon points="{points}" fill="{fill}" fill-opacity="{opacity}"/>"#);
    }

    pub fn tile(&mut self, [x, y]: Place, [width, height]: Place, ink: Ink) {
        let fill = self.colour(ink);
        self.marks += &format!(
            r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" rx="3" fill="{fill}"/>"#
        );
    }

    pub fn dot(&mut self, [x, y]: Place, radius: f64, ink: Ink) {
        let fill = self.colour(ink);
        self.marks += &format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" fill="{fill}"/>"#);
    }

    /// A pen's second series gets its marker hollow.
    pub fn marker(&mut self, place: Place, Stroke { pen, repeats }: Stroke) {
        self.shape(place, pen, 1.0, Ink::Pen(pen));
        if repeats > 0 {
            self.shape(place, pen, 0.55, Ink::Ground);
        }
    }

    fn shape(&mut self, [x, y]: Place, pen: Pen, scale: f64, ink: Ink) {
        let corners: &[Place] = match pen {
            Pen::Blue => return self.dot([x, y], 4.0 * scale, ink),
            Pen::Green => &[[0.0, -6.0], [6.0, 0.0], [0.0, 6.0], [-6.0, 0.0]],
            Pen::Gold => &[[0.0, 5.5], [5.0, -3.5], [-5.0, -3.5]],
            Pen::Purple => &[[0.0, -5.5], [5.0, 3.5], [-5.0, 3.5]],
            Pen::Grey => &[[-3.5, -3.5], [3.5, -3.5], [3.5, 3.5], [-3.5, 3.5]],
        };
        let corners: Vec<Place> =
            corners.iter().map(|[dx, dy]| [x + scale * dx, y + scale * dy]).collect();
        self.fill(&corners, ink, 1.0);
    }

    pub fn cross(&mut self, [x, y]: Place, ink: Ink) {
        for side in [-4.0, 4.0] {
            self.outline(&[[x - side, y - 4.0], [x + side, y + 4.0]], ink, 2.0, "none");
        }
    }

    /// Keeps together what belongs to one series or row, for the page's stylesheet to pick out.
    pub fn group(&mut self, emphasis: Emphasis, draw: impl FnOnce(&mut Self)) {
        if self.medium == Medium::Print {
            return draw(self);
        }
        self.marks += &format!(r#"<g data-emphasis="{}">"#, emphasis.id());
        draw(self);
        self.marks += "</g>";
    }

    /// Hides whatever `draw` puts outside a box. Unlike a clip path, this needs no unique id.
    pub fn clipped(&mut self, [x, y]: Place, [width, height]: Place, draw: impl FnOnce(&mut Self)) {
        self.marks += &format!(
            r#"<svg role="none" x="{x}" y="{y}" width="{width}" height="{height}" viewBox="{x} {y} {width} {height}">"#
        );
        draw(self);
        self.marks += "</svg>";
    }

    /// On the page, makes what `draw` draws a link to Explore, with a target around `centre`.
    pub fn link(
        &mut self,
        (label, experiment): (&str, &Experiment),
        ([x, y], [width, height]): (Place, Place),
        draw: impl FnOnce(&mut Self),
    ) {
        let Some(href) = (self.medium == Medium::Page).then(|| href(experiment)).flatten() else {
            return draw(self);
        };
        self.has_links = true;
        self.marks +=
            &format!(r#"<a href="{href}"><title>{}. Open in Explore</title>"#, escape(label));
        draw(self);
        let (x, y) = (x - width / 2.0, y - height / 2.0);
        self.marks += &format!(
            r#"<rect class="study-target" x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" rx="4" fill="transparent"/></a>"#
        );
    }
}

fn points(places: &[Place]) -> String {
    places.iter().map(|[x, y]| format!("{x:.1},{y:.1} ")).collect()
}

/// A generous guess, as no font is at hand to measure.
pub fn text_width(text: &str) -> f64 {
    let ems = |letter: char| match letter {
        ' ' | '.' | ',' | ':' | '-' | '(' | ')' | 'i' | 'l' | 't' | 'r' | 'f' => 0.37,
        'A'..='Z' | 'm' | 'w' | '=' | '−' => 0.76,
        _ => 0.63,
    };
    FONT_SIZE * text.chars().map(ems).sum::<f64>()
}

/// Breaks text at spaces into lines no wider than `width`.
pub fn wrap(text: &str, width: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ').filter(|word| !word.is_empty()) {
        match lines.last_mut() {
            Some(line) if text_width(line) + text_width(word) < width => {
                *line += &format!(" {word}")
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}
