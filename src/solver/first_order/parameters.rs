//! The parameters of the first-order method.

/// At the end of a run, a new mode's part of the frame times the run's steps.
pub const LAST_LENGTH: f32 = 5.0;
/// Likewise a new path's part of its session's rate.
pub const LAST_SHARE: f32 = 3.6;
/// How many times larger those parts start out, in the first run and in later ones.
pub const FIRST_SHARE_FACTORS: [f32; 2] = [15.0, 6.0];
/// A mode is forgotten below this fraction of a new one's length.
pub const SHORTEST_KEPT: f32 = 0.05;
/// The part of a run that is too unsettled for its prices to be averaged.
pub const BURN_IN: f32 = 0.4;
/// A path with less than this share of its session's rate is forgotten.
pub const LEAST_PATH_SHARE: f32 = 1e-4;
/// Prices change little in one step, and a search for a session's cheapest path costs many.
pub const STEPS_BETWEEN_SEARCHES: usize = 8;
/// On more nodes the searches would take most of a step, so they are half as frequent.
pub const MOST_NODES_SEARCHED_OFTEN: usize = 400;
/// Every node on a path shifts its flow at once, and at twice this step they swing ever wider.
pub const MOST_BUSH_ROUTING: f32 = 0.9;
/// Fewer sessions to one destination cost little with paths of their own.
pub const FEWEST_SESSIONS_IN_A_BUSH: usize = 40;
/// How fast a session's rate moves towards what it can afford.
pub const RATE_STEP: f32 = 0.3;
/// No new mode or path starts with more, or a short run would keep nothing of the old ones.
pub const LARGEST_NEW_SHARE: f32 = 0.1;
/// The last part of a run, which adds no modes: for a plan, and for windows, which gain nothing
/// from it.
pub const SETTLING_TIMES: (f32, f32) = (0.35, 0.01);
/// Each from the start of a run to its end. As new modes get smaller shares, the capacities grow
/// steadier and the prices may answer faster.
pub const PRICE_STEPS: (f32, f32) = (0.05, 0.25);
pub const DAMPINGS: (f32, f32) = (1.9, 4.0);
pub const ROUTING_STEPS: (f32, f32) = (0.9, 0.7);
/// The last price step and damping of a rate table's windows, whose best mode jumps as prices swing.
pub const CALM_STEPS: (f32, f32) = (0.02, 1.0);
/// The price step and the damping for the linear rate's windows after the first ones. Only their
/// mean prices count, and those are better for swinging less.
pub const STEADY_STEPS: (f32, f32) = (0.05, 1.0);
/// Their new modes are shorter by this factor, for the same reason.
pub const STEADY_LENGTH_FACTOR: f32 = 0.4;
/// A load below this fraction of a link's best rate hardly moves its price.
pub const SLACK: f32 = 0.007;
/// More sessions than this each load a link less, so the slack shrinks in proportion.
pub const MOST_SESSIONS_AT_FULL_SLACK: f32 = 100.0;
/// Where `max_rate` alone limits the rates, link prices would all sink to their floor. They keep
/// this share of the budget, so that they still steer the slots to the links with least to spare.
pub const LEAST_LINK_SHARE: f32 = 0.01;
/// How fast time moves among the modes. Lengths and prices swing ever wider once this times the
/// damping nears 4.
pub const LENGTH_STEP: f32 = 0.5;
/// The fraction of searches that start with some senders flipped. Modes that all descend from each
/// other would never find a distant optimum.
pub const PERTURBED_STARTS: f64 = 0.6;
/// Modes on the same links whose rates differ by less than this fraction count as one.
pub const SAME_RATE: f32 = 0.02;
/// The part of a window's nodes at which no later window is centred: for the linear rate, and for
/// radios that lose more at a window's edge.
pub const CORES: (f64, f64) = (0.75, 0.5);
