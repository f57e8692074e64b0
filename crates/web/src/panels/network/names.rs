//! Finds room for the nodes' names. One that would cover another, or a node, is left out, unless a
//! caption may name it.

use twinveil_state::plane::Area;
use twinveil_state::text::{short_name, shortened};
use twinveil_state::town::seating::{HEADER, Seat, Seating};
use twinveil_state::{State, Target};

use super::insiders::Marks;
use crate::browser::canvas::Canvas;
use crate::browser::palette::Palette;

/// Smaller dots have no room for a name inside.
const LEAST_RADIUS: f64 = 8.0;
const MOST_INSIDE: usize = 3;
/// Among more nodes than this, names only hide the network.
const MOST_NAMED: usize = 150;
const HALF_HEIGHT: f64 = 6.0;
/// The width of the eye before the name on a curious node's tile.
pub const EYE: f64 = 13.0;
/// Characters of the name shown above the node under the pointer.
const HOVERED_NAME: usize = 40;

pub struct Label {
    pub node: usize,
    pub text: String,
    pub font: u32,
    pub area: Area,
    pub inside: bool,
    pub has_eye: bool,
}

/// Short names go inside their nodes, and others on the first free side. With `fewest`, only the
/// nodes that a caption may name get one.
pub fn arrange(
    state: &State,
    canvas: &Canvas,
    seating: &Seating,
    marks: &Marks,
    fewest: bool,
) -> Vec<Label> {
    let (network, seats) = (&state.settings().network, &seating.seats);
    let has_words = network.names.iter().flatten().any(|name| name.parse::<usize>().is_err());
    let is_worth_it = |node: &usize| {
        let fits = seats[*node].reach >= LEAST_RADIUS || (has_words && seats.len() <= MOST_NAMED);
        fits && !fewest && !seating.named.contains(node)
    };
    let mut labels: Vec<Label> = Vec::new();
    for node in seating.named.iter().copied().chain((0..seats.len()).filter(is_worth_it)) {
        let (seat, text) = (seats[node], short_name(network, node));
        let font = if fewest || seat.reach > 12.0 { 12 } else { 10 };
        canvas.set_font(font, true, "center");
        let width = canvas.text_width(&text);
        let inside = match seat.is_tile {
            true => width <= 2.0 * seat.reach - 8.0,
            false => seat.reach >= LEAST_RADIUS && text.chars().count() <= MOST_INSIDE,
        };
        let has_eye =
            seat.is_tile && marks.is_member(node) && width + EYE <= 2.0 * seat.reach - 12.0;
        let half = [(width + if has_eye { EYE } else { 0.0 }) / 2.0, HALF_HEIGHT];
        let is_free = |spot: &Area| {
            let covers = |seat: &Seat| seat.area().grown(-0.2 * seat.reach).meets(*spot);
            let is_open = inside
                || !(seats.iter().any(covers) || seating.eve.is_some_and(|eve| eve.meets(*spot)));
            is_open && !labels.iter().any(|label| label.area.meets(*spot))
        };
        let spots = spots(seat, half, inside, canvas.area());
        let last_resort = spots.first().filter(|_| seating.named.contains(&node));
        if let Some(&area) = spots.iter().find(|spot| is_free(spot)).or(last_resort) {
            labels.push(Label { node, text, font, area, inside, has_eye });
        }
    }
    labels
}

/// Where a name of this half size may stand, best first.
fn spots(seat: Seat, half: [f64; 2], inside: bool, bounds: Area) -> Vec<Area> {
    let (area, [x, y]) = (seat.area(), seat.area().centre);
    let [across, down] = [0, 1].map(|axis| area.half[axis] + half[axis] + 1.5);
    let centres = match (inside, seat.is_tile) {
        (true, true) => vec![[x, area.corner()[1] + HEADER / 2.0 + 1.5]],
        (true, false) => vec![[x, y + 0.5]],
        (false, _) => vec![[x, y + down], [x, y - down], [x + across, y], [x - across, y]],
    };
    let spots = centres.into_iter().map(|centre| Area { centre, half }.within(bounds));
    spots.filter(|spot| inside || !spot.meets(area)).collect()
}

/// Gives the name of the node under the pointer, unless the node shows it already.
pub fn draw_hovered(
    state: &State,
    canvas: &Canvas,
    palette: &Palette,
    seating: &Seating,
    labels: &[Label],
) {
    let Some(Target::Node(node)) = state.interaction.network.hover else { return };
    let name = shortened(&state.settings().network.name(node), HOVERED_NAME);
    let is_shown = labels.iter().any(|label| label.node == node && label.text == name);
    let Some(seat) = seating.seats.get(node).filter(|_| !is_shown) else { return };
    canvas.set_font(12, true, "center");
    let ([x, y], lift) = (seat.area().centre, seat.area().half[1] + 16.0);
    let centre = [x, if y > lift + 10.0 { y - lift } else { y + lift }];
    let tag =
        Area { centre, half: [canvas.text_width(&name) / 2.0 + 5.0, 10.0] }.within(canvas.area());
    canvas.rounded(tag, 4.0);
    canvas.fill(palette.ink);
    canvas.text(&name, [tag.centre[0], tag.centre[1] + 0.5], palette.surface);
}
