//! The largest jobs that Twinveil accepts. Each is checked before the memory it guards is taken.

/// Nodes in a network.
pub const NODES: usize = 2_000;
/// Nodes in a network that the theory describes. It works on matrices of that size squared.
pub const THEORY_NODES: usize = 1_000;
/// Undirected links in a network.
pub const EDGES: usize = 100_000;
/// Entries of the secret vector, L.
pub const LENGTH: usize = 2_048;
/// Nodes times L, which sets the memory of one run.
pub const NODES_TIMES_LENGTH: usize = 2_097_152;
/// Numbers that cross all links in one iteration, which sets the time of one step.
pub const NUMBERS_PER_ITERATION: u64 = 67_108_864;
/// Characters in a node's name.
pub const NAME_CHARS: usize = 200;
/// Bytes in a network file or a table of measurements.
pub const FILE_BYTES: usize = 32 * 1024 * 1024;
/// Bytes in a scenario file, which may hold such a table.
pub const SCENARIO_BYTES: usize = 128 * 1024 * 1024;
/// Cells in a table of measurements.
pub const TABLE_CELLS: usize = 12_000_000;
/// Cells times L, which sets the time to find the least-squares vector.
pub const CELLS_TIMES_LENGTH: u64 = 4_000_000_000;
/// Levels of nesting in JSON or XML.
pub const NESTING: usize = 32;
/// Characters in the scenario part of a link.
pub const LINK_CHARS: usize = 65_536;
/// Mid-run changes in one scenario.
pub const CHANGES: usize = 5_000;
/// Iterations in one Monte Carlo run.
pub const ITERATIONS: u64 = 5_000_000;
/// Monte Carlo runs.
pub const RUNS: u64 = 100_000;
