//! What a search by prices does with the relaxation of each node.

use super::origin::Origin;
use crate::clock::Deadline;
use crate::formulation::relaxation::Cuts;
use crate::model::Region;
use crate::solver::SolveError;
use crate::solver::tree::{Observer, RelaxationResult};

pub trait Relaxations: Observer {
    /// A relaxation that is too large, crashes CBC, meets the deadline or is left for later is
    /// `Stopped`. There is no `region` with unlimited slots.
    fn solve(
        &self,
        origin: &Origin,
        region: Option<&Region>,
        cuts: &Cuts,
        incumbent: Option<f64>,
        deadline: &Deadline,
    ) -> Result<RelaxationResult, SolveError>;
}
