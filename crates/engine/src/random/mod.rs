//! Random numbers, addressed by seed, run, iteration and purpose.
//!
//! Each iteration draws from generators of its own. So switching one source of noise changes no
//! other, compared algorithms see the same data, and rewinding needs no saved generator.

mod normal;
mod xoshiro;

pub use normal::{BLOCK, Normal, box_muller, set_scaled};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// What a stream is for. The numbers are part of every saved curve: never reorder them.
#[derive(Clone, Copy, Debug)]
pub enum Stream {
    /// The entries of w°.
    Secret = 1,
    /// Which entries of a sparse secret are not zero.
    Support = 2,
    /// Regressors and measurement noise.
    Data = 3,
    /// Outliers among the measurements.
    Impulses = 4,
    /// Noise on the messages.
    Link = 5,
    /// Noise on the side channel.
    SideChannel = 6,
    /// η
    Mask = 7,
    /// The pad over the sealed scheme's side channel.
    Pad = 8,
    /// The noise of PP-DLMS and the homomorphic scheme.
    OwnNoise = 9,
    /// Noise on Eve's copy of the messages.
    EavesdropperLink = 10,
    /// Noise on her copy of the side channel.
    EavesdropperSideChannel = 11,
    /// The places of a random geometric network.
    Topology = 12,
    /// The start of a drawing of the network.
    Layout = 13,
    /// Each node's own noise on its records.
    RecordNoise = 14,
    /// The noise that the two ends of an edge share.
    PairNoise = 15,
    /// The coin that the insider must call.
    AuditCoin = 16,
}

/// A stream's number. [`Stream`] is a released enum and cannot grow, so later ones are named here.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Purpose(u64);

impl Purpose {
    /// Where the people of a town stand.
    pub const PLACES: Self = Self(17);
}

impl From<Stream> for Purpose {
    fn from(stream: Stream) -> Self {
        Self(stream as u64)
    }
}

/// The source of all randomness in one run.
#[derive(Clone, Copy, Debug)]
pub struct Dice(u64);

impl Dice {
    /// The dice of run number `run` under this seed.
    pub fn new(seed: u64, run: u64) -> Self {
        Self(derive(derive(0, seed), run))
    }

    /// The seed of a whole stream.
    pub fn seed(self, stream: Stream) -> u64 {
        derive(self.0, stream as u64)
    }

    /// Standard normal numbers for one iteration.
    pub fn normal(self, stream: Stream, iteration: u64) -> Normal {
        Normal::new(derive(self.seed(stream), iteration))
    }

    /// The same numbers from a generator that is kept, so that an iteration allocates nothing.
    pub(crate) fn restart(self, normal: &mut Normal, purpose: impl Into<Purpose>, iteration: u64) {
        normal.restart(derive(derive(self.0, purpose.into().0), iteration));
    }

    /// Uniform bits for one iteration.
    pub fn chacha(self, stream: Stream, iteration: u64) -> ChaCha8Rng {
        chacha(self.seed(stream), iteration)
    }
}

/// ChaCha8 keyed by `seed`, with the iteration as its nonce.
pub(crate) fn chacha(seed: u64, iteration: u64) -> ChaCha8Rng {
    let mut generator = ChaCha8Rng::seed_from_u64(seed);
    generator.set_stream(iteration);
    generator
}

/// Output number `index` of SplitMix64 started from `seed`.
#[inline(always)]
pub(crate) fn derive(seed: u64, index: u64) -> u64 {
    let mut z = seed.wrapping_add(index.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}
