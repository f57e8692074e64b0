//! Walkers at a pace that the eye can follow.
//!
//! The model puts each walker somewhere new in every iteration, which may be a thousand times a
//! second. So the page takes a glimpse of one iteration about once a second, walks everyone there,
//! and lets them stand. A glimpse holds her pin and her belief too, so that all three belong together.

use twinveil_engine::network::Position;

use crate::State;
use crate::plane::{between, distance};

/// From one glimpse to the next, and the part of that spent walking.
const GLIMPSE_MS: f64 = 1500.0;
const WALK_MS: f64 = 750.0;

/// One iteration, as the engine played it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Glimpse {
    pub iteration: u64,
    pub places: Vec<Position>,
    pub guess: Option<Guess>,
}

/// Where the insider thinks that her target is.
#[derive(Clone, Debug, PartialEq)]
pub struct Guess {
    pub target: usize,
    pub pin: Position,
    /// For each cell of her grid, top row first. The largest is 1.
    pub belief: Vec<f64>,
}

impl Glimpse {
    fn of(state: &State) -> Self {
        let simulation = state.run.timeline.main().simulation();
        let guess = simulation.insider().and_then(|insider| {
            let (pin, belief) = (insider.pin?.guess, simulation.insider_belief()?);
            Some(Guess { target: insider.target, pin, belief })
        });
        Self { iteration: simulation.iteration(), places: simulation.places().to_vec(), guess }
    }

    /// How far her pin is from the walker.
    pub fn miss(&self) -> Option<f64> {
        let guess = self.guess.as_ref()?;
        Some(distance(guess.pin, *self.places.get(guess.target)?))
    }

    pub fn target(&self) -> Option<usize> {
        self.guess.as_ref().map(|guess| guess.target)
    }
}

#[derive(Default)]
pub struct Stroll {
    pub from: Glimpse,
    pub to: Glimpse,
    /// How far the walkers have come: 0 at `from`, and 1 once they stand at `to`.
    pub progress: f64,
    set_out: f64,
    /// The time, the first walker's place and her pin at the latest call.
    last_seen: (f64, Option<Position>, Option<Position>),
}

impl Stroll {
    /// Catches up with a run that has been seen to play for `played` milliseconds. A paused run is
    /// shown as it stands. With `jump`, nobody is seen to walk. Returns whether a glimpse was taken.
    pub fn follow(&mut self, state: &State, played: f64, jump: bool) -> bool {
        let simulation = state.run.timeline.main().simulation();
        let target = simulation.insider().and_then(|it| it.pin.map(|_| it.target));
        let pin = simulation.insider().and_then(|it| Some(it.pin?.guess));
        let now = (played, simulation.places().first().copied(), pin);
        let before = std::mem::replace(&mut self.last_seen, now);
        // A run that changes while no time passes has been replaced, as from one printed page to the next.
        let is_another_run = (played <= before.0 && now != before)
            || simulation.iteration() < self.to.iteration
            || simulation.places().len() != self.to.places.len();
        let stands = !state.run.playing || is_another_run || target != self.to.target();
        let is_due = played - self.set_out >= GLIMPSE_MS;
        let takes = stands || (is_due && simulation.iteration() > self.to.iteration);
        if takes {
            self.from = std::mem::replace(&mut self.to, Glimpse::of(state));
            self.set_out = if stands { played - WALK_MS } else { played };
        }
        let share = if jump || stands { 1.0 } else { ((played - self.set_out) / WALK_MS).min(1.0) };
        self.progress = share * share * (3.0 - 2.0 * share);
        takes
    }

    pub fn place(&self, node: usize) -> Option<Position> {
        Some(self.on_the_way(self.from.places.get(node).copied(), *self.to.places.get(node)?))
    }

    pub fn pin(&self) -> Option<Position> {
        let before = self.from.guess.as_ref().map(|guess| guess.pin);
        Some(self.on_the_way(before, self.to.guess.as_ref()?.pin))
    }

    fn on_the_way(&self, from: Option<Position>, to: Position) -> Position {
        from.filter(|_| self.progress < 1.0).map_or(to, |from| between(from, to, self.progress))
    }
}
