//! The result of `uwbc frame`.
//!
//! `record` has the fields of its file. `naming` fills them in from a frame, and `causes` says why
//! there is none. `read` and `table` read files into `given` slots, which resolve to a frame again.

mod causes;
mod given;
mod naming;
mod read;
mod record;
mod table;

pub use causes::{explain_crowded_deadline, explain_distant_deadline, explain_unreachable};
pub use given::GivenFrame;
pub use read::FrameFile;
pub use record::{
    CutPrice, CutPrices, FrameResult, FrameSession, FrameTimes, FrameTransmission, NodeActivity,
    UnmetDeadline,
};
pub use table::COLUMNS;
