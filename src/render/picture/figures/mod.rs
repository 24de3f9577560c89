//! The figures of a plan, one to a file.
//!
//! What stands for a slot or a session has the classes `slot slot-N` or `session session-N`,
//! counted from 1, by which the page highlights it.

mod bottlenecks;
mod loads;
pub mod network;
pub mod overview;
mod panels;
mod progress;
mod routes;
mod slots;
mod timeline;

use clap::ValueEnum;

use super::palette::COLOURS;
use super::scene::Scene;
use super::svg::Svg;
pub use slots::draw_transmissions;

/// The comments are the help of `--figure`.
#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Figure {
    /// The network, with each session's flows
    Network,
    /// The network, with each link's total load
    Loads,
    /// Each session's routes, in a panel of its own
    Routes,
    /// Who sends to whom in each slot
    Slots,
    /// When each node sends and receives
    Timeline,
    /// The links that hold the plan back, from their prices
    Bottlenecks,
    /// The plan and the bound against time
    Progress,
}

impl Figure {
    /// The default: each session's flows, while each can have a colour of its own.
    pub fn suiting(scene: &Scene) -> Self {
        if scene.solution.sessions.len() <= COLOURS.len() { Self::Network } else { Self::Loads }
    }

    pub fn name(self) -> String {
        self.to_possible_value().expect("no figure is skipped").get_name().to_owned()
    }

    /// An SVG document, or what the result lacks for one.
    pub fn draw(self, scene: &Scene) -> Result<String, &'static str> {
        self.draw_part(scene, self.parts(scene).0, &Svg::new())
    }

    /// How many parts it has that a page may do without, and what they are.
    pub(super) fn parts(self, scene: &Scene) -> (usize, &'static str) {
        let (sessions, slots) = (scene.solution.sessions.len(), scene.solution.slots.len());
        match self {
            Self::Network | Self::Progress => (1, "figure"),
            Self::Loads => (scene.loads().len(), "links"),
            Self::Routes => (sessions.min(routes::MOST_PANELS), "panels"),
            Self::Slots => (slots.min(slots::MOST_PANELS), "panels"),
            Self::Timeline => (slots, "slots"),
            Self::Bottlenecks => (bottlenecks::count(scene), "links"),
        }
    }

    /// With at `most` so many parts. Only a figure of the whole network takes the `overlay`.
    pub(super) fn draw_part(
        self,
        scene: &Scene,
        most: usize,
        overlay: &Svg,
    ) -> Result<String, &'static str> {
        match self {
            Self::Network => Ok(network::draw(scene, overlay)),
            Self::Loads => Ok(loads::draw(scene, most, overlay)),
            Self::Routes => Ok(routes::draw(scene, most)),
            Self::Slots => Ok(slots::draw(scene, most)),
            Self::Timeline => Ok(timeline::draw(scene, most)),
            Self::Bottlenecks => bottlenecks::draw(scene, most),
            Self::Progress => progress::draw(scene),
        }
    }
}
