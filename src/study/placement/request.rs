//! What is to be placed, and why that may be refused.

use serde::Serialize;

use crate::solver::SolveError;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    Gateway,
    Relay,
}

impl Role {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Gateway => "gateway",
            Self::Relay => "relay",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Request {
    pub role: Role,
    /// At least 1.
    pub count: usize,
    /// Each is a node's name, or else names between commas. Empty for the role's default.
    pub candidates: Vec<String>,
    pub runners_up: usize,
}

#[derive(Debug, thiserror::Error)]
pub enum PlacementError {
    #[error(
        "`--gateways` replaces the gateways of `sessions all`, and the scenario has no such \
         statement; write `sessions all {{ to = {example:?} }}` in place of the sessions to its gateway"
    )]
    NoStatement { example: String },
    #[error("`--candidates` names `{0}`, which is no node; `uwbc check --format yaml` lists them")]
    UnknownCandidate(String),
    #[error(
        "`--relays` needs spots to choose from; add a node for each, and name them with `--candidates`"
    )]
    NoCandidates,
    #[error(
        "`--{noun}s {count}` asks for more {noun}s than there are candidates; ask for at most {most}",
        noun = role.noun()
    )]
    TooFewCandidates { role: Role, count: usize, most: usize },
    #[error("`--gateways {count}` leaves no node with a session; ask for at most {most}")]
    OnlyGateways { count: usize, most: usize },
    #[error("a candidate for a relay has no session, so none is left; name fewer `--candidates`")]
    OnlyRelays,
    #[error(
        "session `{session}` needs `{node}`, which as a relay may be absent; leave it out of `--candidates`"
    )]
    NeededCandidate { node: String, session: String },
    #[error("`{0}` has `relay = false`; remove that setting, or leave it out of `--candidates`")]
    BarredCandidate(String),
    #[error(
        "the gateways `{0}` and `{1}` have different radios, so it is not clear which a new one \
         gets; give them the same `power`, `transceivers` and `duty_cycle`"
    )]
    UnlikeGateways(String, String),
    #[error(
        "with other gateways, two sessions would be called `{0}`; give `sessions all` another `prefix`"
    )]
    SameName(String),
    #[error(transparent)]
    Solve(#[from] SolveError),
}
