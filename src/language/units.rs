//! Units, and the base unit in which a scenario holds each dimension.

use crate::import::length::{
    CENTIMETRE, FOOT, KILOMETRE, LengthUnit, METRE, MILLIMETRE, in_metres,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    /// Takes no unit.
    Number,
    /// A ratio of powers: a plain number, or decibels.
    Ratio,
    /// In metres.
    Length,
    /// In MHz.
    Frequency,
    /// In Mb/s.
    Rate,
    /// In mW.
    Power,
    /// In mW/MHz.
    PowerDensity,
    /// In seconds.
    Time,
    /// In bytes.
    Size,
}

impl Dimension {
    /// Whether a number with no unit is in the base unit. Elsewhere it could mean several things.
    pub fn takes_plain_number(self) -> bool {
        matches!(self, Self::Number | Self::Ratio | Self::Length)
    }

    pub fn symbols(self) -> impl Iterator<Item = &'static str> {
        UNITS.iter().filter(move |unit| unit.dimension == self).map(|unit| unit.symbol)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Conversion {
    Times(f64),
    /// Dividing rounds correctly where multiplying by the inverse does not.
    Over(f64),
    /// A length of so many metres.
    Metres(f64),
    /// With the level of this unit's zero, in dB over the base unit.
    Decibels(f64),
}

#[derive(Debug, PartialEq)]
pub struct Unit {
    pub symbol: &'static str,
    pub dimension: Dimension,
    conversion: Conversion,
}

const UNITS: &[Unit] = {
    use Conversion::{Decibels, Metres, Over, Times};
    use Dimension::{Frequency, Length, Power, PowerDensity, Rate, Ratio, Size, Time};
    const fn unit(symbol: &'static str, dimension: Dimension, conversion: Conversion) -> Unit {
        Unit { symbol, dimension, conversion }
    }
    const fn of_length(length: LengthUnit) -> Unit {
        unit(length.symbol, Length, Metres(length.metres))
    }
    &[
        of_length(METRE),
        of_length(MILLIMETRE),
        of_length(CENTIMETRE),
        of_length(KILOMETRE),
        of_length(FOOT),
        unit("Hz", Frequency, Over(1e6)),
        unit("kHz", Frequency, Over(1e3)),
        unit("MHz", Frequency, Times(1.0)),
        unit("GHz", Frequency, Times(1e3)),
        unit("b/s", Rate, Over(1e6)),
        unit("kb/s", Rate, Over(1e3)),
        unit("Mb/s", Rate, Times(1.0)),
        unit("Gb/s", Rate, Times(1e3)),
        unit("dB", Ratio, Decibels(0.0)),
        unit("dBm", Power, Decibels(0.0)),
        unit("mW", Power, Times(1.0)),
        unit("dBm/MHz", PowerDensity, Decibels(0.0)),
        unit("dBm/Hz", PowerDensity, Decibels(60.0)),
        unit("ns", Time, Over(1e9)),
        unit("us", Time, Over(1e6)),
        unit("µs", Time, Over(1e6)),
        unit("ms", Time, Over(1e3)),
        unit("s", Time, Times(1.0)),
        unit("bit", Size, Over(8.0)),
        unit("B", Size, Times(1.0)),
        unit("kB", Size, Times(1e3)),
    ]
};

impl Unit {
    pub fn named(symbol: &str) -> Option<&'static Self> {
        UNITS.iter().find(|unit| unit.symbol == symbol)
    }

    pub fn symbols() -> impl Iterator<Item = &'static str> {
        UNITS.iter().map(|unit| unit.symbol)
    }

    /// The unit in which a scenario holds this one's dimension, if that has a symbol.
    pub fn base(&self) -> Option<&'static Self> {
        let is_base = |unit: &Self| {
            matches!(unit.conversion, Conversion::Times(1.0) | Conversion::Metres(1.0))
        };
        UNITS.iter().find(|unit| unit.dimension == self.dimension && is_base(unit))
    }

    /// For a unit in decibels: the level of its zero over the base unit.
    pub fn zero_level(&self) -> Option<f64> {
        match self.conversion {
            Conversion::Decibels(zero) => Some(zero),
            Conversion::Times(_) | Conversion::Over(_) | Conversion::Metres(_) => None,
        }
    }

    pub fn in_base_unit(&self, number: f64) -> f64 {
        match self.conversion {
            Conversion::Times(factor) => number * factor,
            Conversion::Over(divisor) => number / divisor,
            Conversion::Metres(metres) => in_metres(number, metres),
            Conversion::Decibels(zero) => 10_f64.powf((number + zero) / 10.0),
        }
    }
}
