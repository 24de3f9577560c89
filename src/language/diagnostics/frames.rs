//! What can be wrong with a `frame` block, `packets` or a `deadline`, and what that says.

use crate::language::limits::MOST_PACKETS;

#[derive(Debug, thiserror::Error, miette::Diagnostic)]
pub enum FrameProblem {
    #[error("`frame` applies only to a radio with a rate table")]
    #[diagnostic(code(missing_setting))]
    #[diagnostic(help("give `radio` a `chip` or a `rate_table`, or remove `frame`"))]
    NoTable,
    /// `needed` is in microseconds.
    #[error("a `payload` of {bytes} B does not fit the `slot`, even at the fastest rate")]
    #[diagnostic(code(conflict))]
    #[diagnostic(help("set `slot` to {needed} us or more, or lower `payload` or `overhead`"))]
    NoFit { bytes: f64, needed: f64 },
    #[error("`preamble` needs a time for each of the radio's rates: {rates}, not {given}")]
    #[diagnostic(code(wrong_value))]
    #[diagnostic(help("list them from the slowest rate to the fastest, or give one time for all"))]
    PreambleCount { given: usize, rates: usize },
    #[error("with its `preamble`, a packet takes longer at a faster rate")]
    #[diagnostic(code(conflict), help("list the times from the slowest rate to the fastest"))]
    SlowerWhenFaster,
    #[error("this `deadline` is a time, but nothing says how long a slot is")]
    #[diagnostic(code(missing_setting))]
    #[diagnostic(help(
        "write a number of slots, give `radio` a `chip`, or give a `rate_table` a `frame` with a \
         `slot` and a `payload`"
    ))]
    NoTiming,
    #[error("this `deadline` is shorter than one slot")]
    #[diagnostic(code(out_of_range))]
    #[diagnostic(help("raise it to {milliseconds} ms or more, or give `frame` a shorter `slot`"))]
    UnderOneSlot { milliseconds: f64 },
    #[error("the sessions have {total} packets in all, but a frame can have {MOST_PACKETS}")]
    #[diagnostic(code(limit))]
    #[diagnostic(help("divide all `packets` by one factor: the frame repeats in any case"))]
    TooManyPackets { total: usize },
}
