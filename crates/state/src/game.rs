//! The guessing game behind ε: a coin picks one of two records, and a listener must tell which.
//!
//! Each round is one iteration of the engine's audit, in the network that suits a listener best:
//! she is the target's only neighbour, and her link adds no noise.

use twinveil_engine::algorithms::Algorithm;
use twinveil_engine::analysis::{RecordGuarantee, any_coalition_guarantee};
use twinveil_engine::insider::AuditTally;
use twinveil_engine::{Scenario, ScenarioError, Simulation};

/// How long the best rule plays, to set a mark for the visitor.
const RIVAL_ROUNDS: u32 = 5000;

pub struct Game {
    simulation: Simulation,
    /// The visitor's.
    pub score: AuditTally,
    /// That of always picking the nearer record, which is the best rule.
    pub rival: AuditTally,
    /// The round before: whether the record was the high one, and whether the visitor said so.
    pub last: Option<[bool; 2]>,
}

impl Game {
    /// Takes only the seed, the record noise and δ from `settings`. Each `deal` has other coins.
    pub fn new(settings: &Scenario, deal: u64) -> Result<Self, ScenarioError> {
        let mut pair = Scenario { seed: settings.seed, link_noise_var: 0.0, ..Scenario::default() };
        (pair.network.nodes, pair.network.edges) = (2, Some(vec![[0, 1]]));
        (pair.algorithm.kind, pair.algorithm.share_data) = (Algorithm::Dlms, false);
        (pair.signal.length, pair.algorithm.step_size) = (1, 0.01);
        (pair.mask.enabled, pair.mask.delta) = (false, settings.mask.delta);
        (pair.records.clip, pair.records.noise) = (Some(1.0), settings.records.noise);
        (pair.insider.nodes, pair.insider.audit) = (vec![1], true);

        let mut simulation = Simulation::new(&pair, deal)?;
        (0..RIVAL_ROUNDS).for_each(|_| _ = simulation.step());
        let rival = simulation.insider().and_then(|insider| insider.audit).unwrap_or_default();
        simulation.step();
        Ok(Self { simulation, score: AuditTally::default(), rival, last: None })
    }

    /// The deviation of the noise. The two records are −1 and +1.
    pub fn noise(&self) -> f64 {
        self.simulation.settings().records.noise
    }

    /// There is none without noise.
    pub fn promise(&self) -> Option<RecordGuarantee> {
        any_coalition_guarantee(self.simulation.settings(), 1).ok()
    }

    /// This round's record plus its noise, as the insider works it out from the message.
    pub fn heard(&self) -> f64 {
        let step = self.simulation.settings().algorithm.step_size;
        self.simulation.insider().map_or(0.0, |insider| insider.guess[0] / step)
    }

    /// Scores a guess, and starts the next round.
    pub fn answer(&mut self, high: bool) {
        let was_high = self.simulation.insider().is_some_and(|insider| insider.coin == Some(true));
        self.score.trials += 1;
        self.score.right += u64::from(high == was_high);
        self.last = Some([was_high, high]);
        self.simulation.step();
    }
}
