//! The network as a place: where its nodes are drawn, and on a map, who walks where.

pub mod seating;
pub mod stroll;

use twinveil_engine::math::vector;
use twinveil_engine::network::Position;

use crate::plane::Area;
use crate::{State, text};

/// The model's town is the unit square. Distances read better if it has a size.
const METRES_ACROSS: f64 = 1000.0;
/// A close-up shows this many times `roam` on each side of a home, which holds nearly every walk.
const ROAMS_IN_VIEW: f64 = 2.4;
/// Her grid's cells are too coarse for a closer look.
const CLOSEST_VIEW: f64 = 0.15;

/// What the secret is, and so how a vector is best drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Look {
    #[default]
    Numbers,
    Picture,
    Town,
}

impl Look {
    pub fn of(state: &State) -> Self {
        match state.run.timeline.main().simulation().town() {
            Some(_) => Self::Town,
            None if state.settings().signal.picture.is_some() => Self::Picture,
            None => Self::Numbers,
        }
    }

    pub fn id(self) -> &'static str {
        ["numbers", "picture", "town"][self as usize]
    }
}

/// A distance in the unit square, for a town 1 km across: "104 m".
pub fn metres(distance: f64) -> String {
    [&text::fixed(METRES_ACROSS * distance, 0), "\u{a0}m"].concat()
}

/// Where the whole town lies, for the streets around one home to fill `view`.
pub fn around(home: Position, roam: f64, view: Area) -> Area {
    let reach = (ROAMS_IN_VIEW * roam).max(CLOSEST_VIEW);
    let [from, to] = [-reach, reach].map(|by| home.map(|x| (x + by).clamp(0.0, 1.0)));
    let streets = Area::at(from, [to[0] - from[0], to[1] - from[1]]);
    let side = (view.half[0] / streets.half[0]).min(view.half[1] / streets.half[1]);
    let centre = [0, 1].map(|axis| view.centre[axis] + side * (0.5 - streets.centre[axis]));
    Area::square(centre, side / 2.0)
}

/// What the drawing of a town shows, with a space before it, or nothing off the map.
pub fn description(state: &State) -> String {
    let (simulation, graph) = (state.run.timeline.main().simulation(), &state.run.graph);
    let Some(town) = simulation.town() else { return String::new() };
    let air = |part: usize| {
        let place = [part % 3, part / 3].map(|third| (third as f64 + 0.5) / 3.0);
        town.value(simulation.secret(), place)
    };
    let worst = (1..9).fold(0, |worst, part| if air(part) > air(worst) { part } else { worst });
    let parts = "north-west north north-east west centre east south-west south south-east";
    let likeness = |node| vector::cosine(simulation.estimates().row(node), simulation.secret());
    let active = (0..graph.nodes()).filter(|&node| graph.is_active(node));
    format!(
        " They are homes in a town whose air is worst in the {}. The poorest of their maps has a similarity of {} to the true one.",
        parts.split(' ').nth(worst).unwrap_or_default(),
        text::fixed(active.map(likeness).fold(1.0, f64::min), 2),
    )
}

/// How the insider's search for a walker is going.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Search {
    Found,
    Narrowed,
    /// No better than guessing from the walker's home, which is public.
    Blind,
}

impl Search {
    /// From her mean miss, and the one that she would have without listening.
    pub fn of(miss: f64, blind_miss: f64) -> Self {
        match miss / blind_miss {
            ..0.35 => Self::Found,
            0.35..0.85 => Self::Narrowed,
            _ => Self::Blind,
        }
    }
}
