//! What can be wrong with the value of a setting, and what that says.

use super::phrases::{dimension, one_of, quoted, suggest_or, units};
use crate::language::domain::Domain;
use crate::language::limits::{MOST_CHANNELS, MOST_PACKETS};
use crate::language::units::Dimension;
use crate::model::MOST_SLOTS;

const POSITION: &str = "write `(x, y)` or `(x, y, z)`, with a point for decimals: `(1.5, 2)`";

/// A `subject` names the setting.
#[derive(Debug, thiserror::Error, miette::Diagnostic)]
pub enum ValueProblem {
    #[error(
        "`{subject}` is {}, but {} measures {}",
        dimension(*wanted), quoted(.symbol), dimension(*given)
    )]
    #[diagnostic(code(wrong_unit), help("{}", units(*wanted)))]
    WrongUnit { subject: &'static str, wanted: Dimension, symbol: String, given: Dimension },
    #[error("`{subject}` is {}, and {} is not a known unit", dimension(*wanted), quoted(.symbol))]
    #[diagnostic(code(wrong_unit), help("{}", suggest_or(.similar, units(*wanted))))]
    UnknownUnit {
        subject: &'static str,
        wanted: Dimension,
        symbol: String,
        similar: Option<String>,
    },
    #[error("`{subject}` needs a unit")]
    #[diagnostic(code(wrong_unit), help("{}", units(*wanted)))]
    MissingUnit { subject: &'static str, wanted: Dimension },
    #[error(
        "`{subject}` must be {}, but this is {}", dimension(.domain.dimension()), phrase(.found)
    )]
    #[diagnostic(code(wrong_value), help("it can be {}", allowed(*domain)))]
    WrongKind { subject: &'static str, domain: Domain, found: Found },
    #[error("`{subject}` has no unit, so it is a ratio and cannot be negative")]
    #[diagnostic(code(out_of_range), help("if it is in decibels, add `dB`"))]
    NegativeRatio { subject: &'static str },
    #[error("`{subject}` is out of range")]
    #[diagnostic(code(out_of_range), help("it can be {}", allowed(*domain)))]
    OutOfRange { subject: &'static str, domain: Domain },
    #[error("`{subject}` is {}", one_of(.words))]
    #[diagnostic(code(wrong_value), help("{}", suggest_or(.similar, "write one of these")))]
    NotAChoice { subject: &'static str, words: Vec<&'static str>, similar: Option<String> },
    #[error("a position is two or three coordinates in parentheses")]
    #[diagnostic(code(wrong_value), help("{POSITION}"))]
    NotAPosition,
    #[error("a position has two or three coordinates, but this has {0}")]
    #[diagnostic(code(wrong_value), help("{POSITION}"))]
    CoordinateCount(usize),
}

/// What stood where a number belongs.
#[derive(Debug)]
pub enum Found {
    Word(String),
    List,
    String(String),
    Tuple,
}

fn phrase(found: &Found) -> String {
    match found {
        Found::Word(word) => quoted(word),
        Found::String(text) => format!("the string {}", quoted(text)),
        Found::List => "a list".into(),
        Found::Tuple => "something in parentheses".into(),
    }
}

fn allowed(domain: Domain) -> String {
    match domain {
        Domain::Bandwidth => "from 1 Hz to 1000 GHz".into(),
        Domain::Ratio => "from -200 dB to 200 dB, or as a plain ratio from 1e-20 to 1e20".into(),
        Domain::Rate => "from 1 b/s to 1000 Gb/s".into(),
        Domain::ChannelCount => format!("a whole number from 1 to {MOST_CHANNELS}"),
        Domain::DutyCycle => "from 0.0001% to 100%, written as `5%` or `0.05`".into(),
        Domain::RateCap => "from 1 b/s to 1000 Gb/s, or `unlimited`".into(),
        Domain::Demand => "from 1 b/s to 1000 Gb/s, or 0 Mb/s".into(),
        Domain::Channel => "the number of an IEEE 802.15.4 HRP channel, from 0 to 15".into(),
        Domain::NoiseFigure => "from 0 dB to 100 dB".into(),
        Domain::Power => "from -200 dBm to 200 dBm".into(),
        Domain::PowerDensity => "from -200 dBm/MHz to 200 dBm/MHz".into(),
        Domain::Delivery => "0, or from 1e-6 to 1, such as `0.9` or `90%`".into(),
        Domain::Exponent => "from 0 to 10".into(),
        Domain::Range => "above 0 m and up to 1e9 m, or `unlimited`".into(),
        Domain::Coordinate => "from -1e9 m to 1e9 m".into(),
        Domain::Weight => "from 1e-6 to 1e6".into(),
        Domain::Spacing => "above 0 m and up to 1e9 m".into(),
        Domain::Extent => "from 0 m to 1e9 m".into(),
        Domain::Count => "a whole number, at least 1".into(),
        Domain::Share => "a share of the frame above 0, such as `0.2` or `20%`".into(),
        Domain::Duration => "from 1 ns to 1e9 s".into(),
        Domain::Overhead => "from 0 s to 1e6 s".into(),
        Domain::Payload => "a whole number of bytes, from 1 B to 1000 kB".into(),
        Domain::Packets => format!("a whole number from 1 to {MOST_PACKETS}"),
        Domain::Deadline => {
            "a whole number of slots from 1 to 1e9, or a time such as `50 ms`".into()
        }
        Domain::Seed => "a whole number from 0 to 1e15".into(),
        Domain::SlotCount => format!("a whole number from 1 to {MOST_SLOTS}, or `unlimited`"),
    }
}
