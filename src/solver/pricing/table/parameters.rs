//! The parameters of the rate table's pricers.

/// The conflict graph has a bit for each pair of candidates: 32 MB at this size.
pub const MOST_CANDIDATES: usize = 16_384;
/// The first try at the floor itself gets one part in so many of the work.
pub const FIRST_TRY: u64 = 4;
/// By how much the limits that are then proven lie above it. Each takes several times the work of
/// the one before.
pub const ALLOWANCES: [f64; 7] = [0.5, 0.3, 0.2, 0.13, 0.08, 0.04, 0.0];
/// A search that is over within this many nodes is not worth sharing among threads.
pub const NODES_ON_ONE_THREAD: u64 = 500;
/// Enough branches to keep a few threads busy, and few enough that each starts from a fresh best.
pub const BRANCHES_A_BATCH: usize = 16;
/// The last few records are all good columns, and the earlier ones seldom are.
pub const MOST_MODES_RETURNED: usize = 8;
/// Sums of a slot's worths differ by less than this fraction from one order to another.
pub const ROUNDING: f64 = 1e-11;
/// With fewer candidates, the exact search finds a good mode as soon as the heuristic one would.
pub const FEWEST_CANDIDATES_SEEDED: usize = 100;

/// The modes that a round of column generation starts from. The LP's time dominates, so many pay.
pub const STARTS: usize = 24;
/// The moves of the heuristic pricer from each of them.
pub const MOVES: usize = 30;
/// The same for a step of a first-order method, which does better with many short searches.
pub const QUICK_MOVES: usize = 8;
/// For the mode that the exact search has to beat: the searches, and their moves for each link.
pub const SEEDING: (u64, usize) = (4, 2);
/// The mean loss that a move may cause, as a share of a transmission's mean worth.
pub const TEMPERATURE: f64 = 0.15;
/// Room is filled by worth, each raised by up to this share at random.
pub const FILLING_NOISE: f64 = 0.3;
