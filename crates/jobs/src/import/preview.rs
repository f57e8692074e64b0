//! What the Import dialog shows of a file. Everything from the file is escaped here.

use twinveil_engine::network::canonical;
use twinveil_engine::scenario::NetworkSettings;
use twinveil_formats::Pairing;
use twinveil_state::text::{escape, short_name};

use super::counted;
use super::layout::without_flags;

/// The side of a drawing and its margin, in its own units.
const SIDE: f64 = 220.0;
const MARGIN: f64 = 10.0;
const MOST_LINKS: usize = 4000;
const MOST_SERIES: usize = 5;
/// The first rows show the shape of a series better than all of them squeezed together.
const MOST_ROWS: usize = 200;

pub fn summary(drawing: &str, notes: &[String]) -> String {
    let items: String =
        notes.iter().map(|note| format!("<li>{}</li>", escape(&without_flags(note)))).collect();
    if items.is_empty() { items } else { format!("{drawing}<ul>{items}</ul>") }
}

/// An item for each series, with the node that gets it.
pub fn pairs(pairing: &Pairing) -> String {
    let item = |[title, node]: &[String; 2]| {
        format!("<li>{} → <strong>{}</strong></li>", escape(title), escape(node))
    };
    pairing.pairs().iter().map(item).collect()
}

fn svg(description: &str, shapes: &str) -> String {
    format!(
        r#"<svg role="img" aria-label="{description}" viewBox="0 0 {SIDE} {SIDE}">{shapes}</svg>"#
    )
}

fn scaled(share: f64) -> f64 {
    MARGIN + share * (SIDE - 2.0 * MARGIN)
}

pub fn network(network: &NetworkSettings) -> String {
    let point = |[x, y]: [f64; 2]| format!("{:.1} {:.1}", scaled(x), scaled(y));
    let points: Vec<String> = network.layout().into_iter().map(point).collect();
    let edges = canonical(&network.edge_list());
    let shown = edges.iter().step_by(edges.len() / MOST_LINKS + 1);
    let links: String = shown.map(|&[a, b]| format!("M{}L{}", points[a], points[b])).collect();
    let dots: String = points.iter().map(|point| format!("M{point}h0")).collect();
    let width = (45.0 / (network.nodes as f64).sqrt()).clamp(1.5, 10.0);
    let shapes = format!(
        r#"<path class="links" stroke-width="{:.1}" d="{links}"/><path stroke-width="{width:.1}" d="{dots}"/>"#,
        (width / 7.0).max(0.3)
    );
    svg("The network that was read", &shapes)
}

/// The start of the first few series, each in a band of its own.
pub fn series(all: &[Vec<f64>], differences: bool, network: &NetworkSettings) -> String {
    let recorded = all.iter().enumerate().filter(|(_, values)| !values.is_empty());
    let shown: Vec<_> = recorded.take(MOST_SERIES).collect();
    let height = (SIDE - 2.0 * MARGIN) / shown.len() as f64;
    let band = |(index, &(node, values)): (usize, &(usize, &Vec<f64>))| {
        let mut values = values[..values.len().min(MOST_ROWS)].to_vec();
        if differences {
            values = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
        }
        let top = MARGIN + index as f64 * height;
        format!(
            r#"<text x="{MARGIN}" y="{:.1}">{}</text><path d="{}"/>"#,
            top + 9.0,
            escape(&short_name(network, node)),
            trace(&values, top + 13.0, height - 17.0)
        )
    };
    let description = format!("The first values of {}", counted(shown.len(), "column"));
    svg(&description, &shown.iter().enumerate().map(band).collect::<String>())
}

/// A line that breaks at each gap.
fn trace(values: &[f64], top: f64, height: f64) -> String {
    let known = values.iter().filter(|value| value.is_finite());
    let (low, high) = known.fold((f64::MAX, f64::MIN), |(a, b), &x| (a.min(x), b.max(x)));
    let mut path = String::new();
    let mut pen = 'M';
    for (row, value) in values.iter().enumerate() {
        let share = if high > low { (high - value) / (high - low) } else { 0.5 };
        if value.is_finite() && share.is_finite() {
            let x = scaled(row as f64 / (values.len() - 1).max(1) as f64);
            path += &format!("{pen}{x:.1} {:.1}", top + share * height);
        }
        pen = if value.is_finite() && !path.is_empty() { 'L' } else { 'M' };
    }
    path
}
