//! Sets of placements, which split until one is left.

use super::choices::Placement;
use crate::model::NodeId;

/// The placements that have the `chosen` nodes, and so many more of the `open` ones.
#[derive(Clone)]
pub struct Subtree<'a> {
    pub chosen: Placement,
    pub open: &'a [NodeId],
    pub missing: usize,
}

impl<'a> Subtree<'a> {
    pub fn new(mut chosen: Placement, open: &'a [NodeId], missing: usize) -> Self {
        if missing == open.len() {
            chosen.extend(open);
        } else if missing > 0 {
            return Self { chosen, open, missing };
        }
        Self::only(chosen)
    }

    pub fn only(chosen: Placement) -> Self {
        Self { chosen, open: &[], missing: 0 }
    }

    /// Without the first open node, and with it. `None` for a single placement.
    pub fn split(&self) -> Option<[Self; 2]> {
        let (&node, open) = self.open.split_first()?;
        Some([
            Self::new(self.chosen.clone(), open, self.missing),
            Self::new([&self.chosen[..], &[node]].concat(), open, self.missing - 1),
        ])
    }

    /// The nodes that any of its placements has.
    pub fn possible(&self) -> Vec<NodeId> {
        [&self.chosen, self.open].concat()
    }
}
