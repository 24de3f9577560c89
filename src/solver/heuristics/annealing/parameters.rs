//! The parameters of the annealer. `cooling` has those that each run draws for itself.

/// Steps that share one step size and one look at the clock.
pub const STEPS_A_ROUND: usize = 8;
/// In a smaller network a round is over so soon that reading the clock in it would only slow it.
pub const MOST_NODES_UNTIMED: usize = 200;
/// Sessions with paths of their own take larger routing steps, and end about 1% better. On more
/// nodes they cost too much.
pub const MOST_NODES_WITHOUT_BUSHES: usize = 128;
/// Of an equal share. A slot without any time could never win some back.
pub const SHORTEST_SLOT: f32 = 0.1;
/// How fast time moves to the slots that earn most.
pub const LENGTH_STEP: f32 = 0.15;
/// The part of a run after which the roles are fixed, and the rest settles around them.
pub const ROLES_FIXED_FROM: f32 = 0.7;
/// So high that a node which sends at all hears next to nothing, as when the roles are fixed.
pub const LAST_DUPLEX_PENALTY: f32 = 30.0;
/// The silence with which a sender enters the next run.
pub const SENDER_SILENCE: f32 = 0.05;
/// Of the step's temperature. The roles' steps are relative, so they need less of it.
pub const ROLE_TEMPERATURE: f32 = 0.3;
/// A link with less power than this when a run ends is switched off.
pub const LEAST_POWER: f32 = 2e-5;
/// Weaker links seldom matter, and a dense network has very many.
pub const STRONGEST_LINKS_KEPT: usize = 14;
/// Under a cap, how many links a session's source or destination may use at once.
pub const WIDEST_FAN: usize = 64;
