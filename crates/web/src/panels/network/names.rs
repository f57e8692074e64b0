//! Finds room for the nodes' names. One that would cover another, or a node, is left out.

use twinveil_engine::scenario::NetworkSettings;
use twinveil_state::text::short_name;

use crate::browser::canvas::{Canvas, Point};

/// Smaller nodes have no room for a name inside.
const LEAST_RADIUS: f64 = 8.0;
const MOST_INSIDE: usize = 3;
/// Among more nodes than this, names only hide the network.
const MOST_NAMED: usize = 150;
const HALF_HEIGHT: f64 = 6.0;

pub struct Label {
    pub node: usize,
    pub text: String,
    pub at: Point,
    pub inside: bool,
}

/// A centre, and half the width and height.
pub type Area = (Point, Point);

pub fn set_font(canvas: &Canvas, radius: f64) {
    canvas.set_font(if radius > 12.0 { 12 } else { 10 }, true, "center");
}

/// Short names go inside their nodes, and others on the first free side that is clear of `reserved`.
pub fn arrange(
    network: &NetworkSettings,
    canvas: &Canvas,
    points: &[Point],
    radius: f64,
    reserved: Area,
) -> Vec<Label> {
    let has_words = network.names.iter().flatten().any(|name| name.parse::<usize>().is_err());
    if radius < LEAST_RADIUS && !(has_words && points.len() <= MOST_NAMED) {
        return Vec::new();
    }
    set_font(canvas, radius);
    let (mut labels, mut taken) = (Vec::new(), vec![reserved]);
    for (node, &[x, y]) in points.iter().enumerate() {
        let text = short_name(network, node);
        let half = [canvas.text_width(&text) / 2.0, HALF_HEIGHT];
        let inside = radius >= LEAST_RADIUS && text.chars().count() <= MOST_INSIDE;
        let [across, down] = half.map(|half| radius + half + 1.5);
        let within = x.min(canvas.width - half[0]).max(half[0]);
        let sides = [[within, y + down], [within, y - down], [x + across, y], [x - across, y]];
        let is_free = |&at: &Point| {
            let meets = |(centre, reach): Area| {
                (0..2).all(|axis| (centre[axis] - at[axis]).abs() < reach[axis] + half[axis])
            };
            let size = [canvas.width, canvas.height];
            let fits = (0..2).all(|axis| at[axis].min(size[axis] - at[axis]) > half[axis] - 0.5);
            let covers_node = !inside && points.iter().any(|&p| meets((p, [0.8 * radius; 2])));
            fits && !covers_node && !taken[usize::from(inside)..].iter().copied().any(meets)
        };
        let centre = [[x, y + 0.5]];
        if let Some(at) = if inside { &centre[..] } else { &sides }.iter().copied().find(is_free) {
            taken.push((at, half));
            labels.push(Label { node, text, at, inside });
        }
    }
    labels
}
