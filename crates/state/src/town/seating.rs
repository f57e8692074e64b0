//! Finds room on a canvas for the nodes and for Eve.
//!
//! A node is a dot, or a tile that shows its own guess. No tile covers another, Eve covers no node,
//! and a node that a caption may name is large enough to show its number.

use std::f64::consts::TAU;

use twinveil_engine::network::{Edge, Position};

use super::Look;
use crate::plane::{Area, Point, between, distance, rounded};
use crate::{State, Target};

/// The height of what stands on a tile and holds its number: a tab, or a roof.
pub const HEADER: f64 = 13.0;
/// A smaller dot has no room for a number.
pub const NUMBERED_RADIUS: f64 = 9.0;
/// Half the side of the smallest tile that can be read.
const LEAST_TILE: f64 = 12.0;
/// Among more nodes than this, only a sample have tiles.
const MOST_TILES: usize = 40;
const SAMPLE: usize = 8;
/// Captions count a larger coalition instead of naming its members.
const MEMBERS_NAMED: usize = 4;
/// The least space between two things that must not touch.
const GAP: f64 = 4.0;
/// In a crowd, linked nodes stand so close that their tiles need this much more to show the link.
const LINK_SHOWN: f64 = 16.0;
/// Half the size of Eve's badge, and of her smallest tile.
const EVE_BADGE: Point = [29.0, 13.0];
const EVE_TILE: f64 = 20.0;
/// Left above the pictures, for their tabs and for Eve.
const HEADROOM: f64 = 2.0 * HEADER;
/// Among more links than this, Eve cannot avoid them, and does not try.
const LINKS_AVOIDED: usize = 400;
/// How far from a link a click still counts.
const LINK_REACH: f64 = 9.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Seat {
    /// Where its links end.
    pub centre: Point,
    /// A dot's radius, or half the side of a tile.
    pub reach: f64,
    pub is_tile: bool,
}

impl Seat {
    /// The dot, or the tile without its header.
    pub fn face(self) -> Area {
        Area::square(self.centre, self.reach)
    }

    /// All that it covers.
    pub fn area(self) -> Area {
        let rise = if self.is_tile { HEADER / 2.0 } else { 0.0 };
        let [x, y] = self.centre;
        Area { centre: [x, y - rise], half: [self.reach, self.reach + rise] }
    }

    fn moved_to(self, area: Area) -> Self {
        Self { centre: [area.centre[0], area.centre[1] + area.half[1] - self.reach], ..self }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Seating {
    /// Where the unit square lies, and so the town.
    pub square: Area,
    /// Of an ordinary dot. Lines and messages are sized by it.
    pub radius: f64,
    pub seats: Vec<Seat>,
    /// The nodes that captions may name, most important first.
    pub named: Vec<usize>,
    /// Her tile with its header if the nodes have tiles, and else her badge.
    pub eve: Option<Area>,
}

impl Seating {
    pub fn new(state: &State, size: Point) -> Self {
        let canvas = Area::at([0.0; 2], size);
        let mut seating = Self::of_nodes(state, canvas);
        let Some(&tap) = state.settings().taps().first() else { return seating };
        let wanted = seating.eve_beside(Look::of(state), tap);
        seating.eve = seating.room_for_eve(state, tap, wanted, canvas);
        if seating.eve.is_none() {
            // The network is full, so it gives up a strip at the side nearer to her tap.
            let strip = 2.0 * wanted.half[1] + GAP + 2.0;
            let is_above = wanted.centre[1] < canvas.centre[1];
            let rest =
                Area::at([0.0, if is_above { strip } else { 0.0 }], [size[0], size[1] - strip]);
            seating = Self::of_nodes(state, rest);
            let centre = [wanted.centre[0], if is_above { 0.0 } else { size[1] }];
            seating.eve = Some(Area { centre, ..wanted }.within(canvas.grown(-1.0)));
        }
        seating
    }

    fn of_nodes(state: &State, bounds: Area) -> Self {
        let (look, positions) = (Look::of(state), &state.run.positions);
        let area = (4.0 * bounds.half[0] * bounds.half[1]).max(1.0);
        let room = |nodes: usize| (area / nodes as f64).sqrt();
        let radius = (0.14 * room(positions.len())).clamp(2.0, 23.8);
        let share = if look == Look::Town { 0.18 } else { 0.215 };
        let tile_among = |nodes: usize| share * room(nodes).min(170.0);
        let (tiles, tile) = match look {
            Look::Numbers => (0, radius),
            _ if positions.len() <= MOST_TILES && tile_among(positions.len()) >= LEAST_TILE => {
                (positions.len(), tile_among(positions.len()))
            }
            _ => (SAMPLE.min((area / 5000.0) as usize), tile_among(20).max(LEAST_TILE)),
        };
        let margin = match look {
            Look::Numbers => [radius.max(NUMBERED_RADIUS) + 8.0; 2],
            Look::Picture => [tile + 2.0, tile + 2.0 + HEADROOM / 2.0],
            Look::Town => [0.0; 2],
        };
        // The square may be stretched this much one way, to use a canvas of another shape.
        let stretch = match look {
            Look::Town => 1.3,
            Look::Numbers => 1.5,
            Look::Picture => 2.8,
        };
        let free = [0, 1].map(|axis| (bounds.half[axis] - margin[axis]).max(0.5));
        let half = [free[0].min(free[1] * stretch), free[1].min(free[0] * stretch)];
        let drop = if look == Look::Picture { HEADROOM / 2.0 } else { 0.0 };
        let square = Area { centre: [bounds.centre[0], bounds.centre[1] + drop], half };

        let radius = if look == Look::Town { (0.6 * radius).clamp(2.0, 5.0) } else { radius };
        let dot = |&position: &Position| {
            let centre = Area::square(square.point(position), radius).within(bounds).centre;
            Seat { centre, reach: radius, is_tile: false }
        };
        let (seats, named) = (positions.iter().map(dot).collect(), named(state));
        let mut seating = Self { square, radius, seats, named, eve: None };
        seating.enlarge(tiles, tile, bounds.grown(-2.0));
        seating
    }

    /// Gives tiles to the named nodes and then to others, and moves each aside from those before it.
    fn enlarge(&mut self, tiles: usize, tile: f64, bounds: Area) {
        let mut taken: Vec<Area> = Vec::new();
        for (rank, node) in self.featured(tiles).into_iter().enumerate() {
            let dot = self.seats[node];
            let as_tile = (rank < tiles).then_some(Seat { reach: tile, is_tile: true, ..dot });
            let numbered = Seat { reach: dot.reach.max(NUMBERED_RADIUS), ..dot };
            let forms = as_tile.into_iter().chain((rank < self.named.len()).then_some(numbered));
            for form in forms {
                let apart = if form.is_tile && tiles < self.seats.len() { LINK_SHOWN } else { 0.0 };
                let is_free =
                    |spot: Area| !taken.iter().any(|other| other.meets(spot.grown(apart)));
                if let Some(spot) =
                    best_spot(form.area(), bounds, &|spot| is_free(spot).then_some(0.0))
                {
                    self.seats[node] = form.moved_to(spot);
                    taken.push(spot.grown(GAP));
                    break;
                }
            }
        }
    }

    /// The named nodes, and then others up to `count`. A sample is spread as widely as can be.
    fn featured(&self, count: usize) -> Vec<usize> {
        let (mut chosen, nodes) = (self.named.clone(), 0..self.seats.len());
        if count >= nodes.len() {
            chosen.extend(nodes.filter(|node| !self.named.contains(node)));
            return chosen;
        }
        while chosen.len() < count {
            let clearance = |node: usize| {
                let centre = self.seats[node].centre;
                // Or all of them would line the rim.
                let inside = self.square.share(centre).map(|x| x.min(1.0 - x));
                let rim = 5.0 * inside[0].min(inside[1]) * self.square.half[1];
                chosen.iter().map(|&it| distance(self.seats[it].centre, centre)).fold(rim, f64::min)
            };
            let others = nodes.clone().filter(|node| !chosen.contains(node));
            let furthest =
                others.map(|node| (clearance(node), node)).max_by(|a, b| a.0.total_cmp(&b.0));
            chosen.extend(furthest.map(|(_, node)| node));
        }
        chosen
    }

    /// Her size, at the place where she taps.
    fn eve_beside(&self, look: Look, tap: Edge) -> Area {
        let tiles = self.seats.iter().filter(|seat| seat.is_tile);
        let tile = tiles.map(|seat| seat.reach).fold(0.0, f64::max);
        // As large as the others, unless a little less lets her stand between the two that she taps.
        let apart = distance(self.seats[tap[0]].centre, self.seats[tap[1]].centre);
        let reach = tile.min(apart / 2.0 - tile - GAP - 1.0).max(EVE_TILE);
        let half = if look == Look::Numbers { EVE_BADGE } else { [reach, reach + HEADER / 2.0] };
        Area { centre: self.midpoint(tap), half }
    }

    /// Near her tap and clear of every node. She would rather cover no link, and have no node on her wire.
    fn room_for_eve(&self, state: &State, tap: Edge, wanted: Area, canvas: Area) -> Option<Area> {
        let (clip, links) = (Area::square(self.midpoint(tap), 4.0), state.run.graph.links());
        let links = if links.len() <= LINKS_AVOIDED { links } else { &[] };
        best_spot(wanted, canvas.grown(-2.0), &|spot| {
            let wide = spot.grown(GAP);
            if wide.meets(clip) || self.seats.iter().any(|seat| seat.area().meets(wide)) {
                return None;
            }
            let ends = links
                .iter()
                .map(|link| [link.sender, link.receiver].map(|end| self.seats[end].centre));
            let covered = ends.filter(|&[from, to]| spot.is_crossed(from, to)).count();
            let large = self.seats.iter().filter(|seat| seat.reach >= NUMBERED_RADIUS);
            let passed =
                large.filter(|seat| seat.area().is_crossed(clip.centre, spot.centre)).count();
            Some(12.0 * covered as f64 + 90.0 * passed as f64)
        })
    }

    pub fn midpoint(&self, [a, b]: Edge) -> Point {
        between(self.seats[a].centre, self.seats[b].centre, 0.5)
    }

    /// The place under a point of the canvas, within the square and rounded to keep links short.
    pub fn position(&self, point: Point) -> Position {
        rounded(self.square.share(point).map(|share| share.clamp(0.0, 1.0)))
    }

    /// The node under a point, or else the nearest link within reach, whether up or cut.
    pub fn target(&self, state: &State, at: Point) -> Option<Target> {
        let nearest = |best: Option<(f64, Target)>, next: (f64, Target)| {
            best.filter(|best| best.0 <= next.0).or(Some(next))
        };
        let nodes = self.seats.iter().enumerate().filter_map(|(node, seat)| {
            // A tile lies over any dot.
            let (gap, is_hit) = match seat.is_tile {
                true => (-1.0, seat.area().meets(Area::square(at, 2.0))),
                false => (distance(seat.centre, at), distance(seat.centre, at) <= seat.reach + 4.0),
            };
            is_hit.then_some((gap, Target::Node(node)))
        });
        let up = state.run.graph.links().iter().map(|link| [link.sender, link.receiver]);
        let cut = state.settings().network.cut.iter().copied();
        let links = up.filter(|[a, b]| a < b).chain(cut).filter_map(|[a, b]| {
            let (from, to) = (self.seats.get(a)?.centre, self.seats.get(b)?.centre);
            let along =
                (at[0] - from[0]) * (to[0] - from[0]) + (at[1] - from[1]) * (to[1] - from[1]);
            let share =
                (along / (distance(from, to) * distance(from, to)).max(1e-9)).clamp(0.0, 1.0);
            let gap = distance(between(from, to, share), at);
            (gap <= LINK_REACH)
                .then_some((gap, Target::Link(if share < 0.5 { [a, b] } else { [b, a] })))
        });
        nodes.fold(None, nearest).or_else(|| links.fold(None, nearest)).map(|(_, target)| target)
    }
}

/// The target, the first few curious nodes, the ends of the first tap, and the node being inspected.
fn named(state: &State) -> Vec<usize> {
    let (settings, mut named) = (state.settings(), Vec::new());
    let members = settings.insider.nodes.iter().copied().take(MEMBERS_NAMED);
    let tapped = settings.taps().into_iter().take(1).flatten();
    let all = settings.insider_target().into_iter().chain(members).chain(tapped);
    for node in all.chain(state.interaction.selected) {
        if node < state.run.positions.len() && !named.contains(&node) {
            named.push(node);
        }
    }
    named
}

/// Searches outwards for the spot with the least sum of its distance from `wanted` and its
/// `drawback`, which is `None` where it may not stand.
fn best_spot(wanted: Area, bounds: Area, drawback: &dyn Fn(Area) -> Option<f64>) -> Option<Area> {
    const TURNS: u32 = 24;
    let (mut best, mut least, mut reach) = (None, f64::MAX, 0.0);
    while reach < least.min(2.0 * distance([0.0; 2], bounds.half)) {
        for turn in 0..if reach > 0.0 { TURNS } else { 1 } {
            let (sin, cos) = libm::sincos(TAU * f64::from(turn) / f64::from(TURNS));
            let centre = [wanted.centre[0] + reach * sin, wanted.centre[1] - reach * cos];
            let spot = Area { centre, ..wanted }.within(bounds);
            let cost = drawback(spot).map(|cost| cost + distance(spot.centre, wanted.centre));
            if let Some(cost) = cost.filter(|&cost| cost < least && bounds.holds(spot)) {
                (best, least) = (Some(spot), cost);
            }
        }
        reach += 2.0 + reach / 20.0;
    }
    best
}
