//! A repeating frame of equal slots and whole packets, as firmware runs it.

mod cuts;
mod evaluation;
mod latency;
mod layout;
mod packet_rates;
mod per_slot;
mod timing;
mod violation;

pub use cuts::CutSet;
pub use evaluation::CheckedFrame;
pub use layout::{Frame, FrameSlot, whole_slots};
pub use timing::{FrameTiming, Latency, PacketTraffic};
