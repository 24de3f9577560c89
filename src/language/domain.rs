//! The values that each kind of setting can take.

use super::limits::{LARGEST_LENGTH, LARGEST_RATIO, MOST_CHANNELS, MOST_PACKETS, SMALLEST_RATIO};
use super::units::Dimension;
use crate::model::{LEAST_DELIVERY, MOST_SLOTS};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    Bandwidth,
    Ratio,
    PowerDensity,
    Exponent,
    Range,
    Coordinate,
    Weight,
    Power,
    Rate,
    RateCap,
    Demand,
    Channel,
    ChannelCount,
    DutyCycle,
    NoiseFigure,
    SlotCount,
    Share,
    Spacing,
    Extent,
    Delivery,
    Count,
    Seed,
    Duration,
    Overhead,
    Payload,
    Packets,
    Deadline,
}

impl Domain {
    pub fn dimension(self) -> Dimension {
        match self {
            Self::Bandwidth => Dimension::Frequency,
            Self::Ratio | Self::NoiseFigure => Dimension::Ratio,
            Self::Rate | Self::RateCap | Self::Demand => Dimension::Rate,
            Self::Power => Dimension::Power,
            Self::PowerDensity => Dimension::PowerDensity,
            Self::Range | Self::Coordinate | Self::Spacing | Self::Extent => Dimension::Length,
            Self::Duration | Self::Overhead => Dimension::Time,
            Self::Payload => Dimension::Size,
            Self::Exponent
            | Self::Packets
            | Self::Deadline
            | Self::Weight
            | Self::SlotCount
            | Self::Share
            | Self::Count
            | Self::Seed
            | Self::ChannelCount
            | Self::DutyCycle
            | Self::Delivery
            | Self::Channel => Dimension::Number,
        }
    }

    /// False for NaN and the infinities in every domain.
    pub fn contains(self, value: f64) -> bool {
        let within = |least: f64, most: f64| (least..=most).contains(&value);
        match self {
            Self::Bandwidth | Self::Weight | Self::Rate | Self::RateCap => within(1e-6, 1e6),
            Self::Demand => value == 0.0 || Self::RateCap.contains(value),
            Self::Channel => within(0.0, 15.0) && value.fract() == 0.0,
            Self::ChannelCount => within(1.0, MOST_CHANNELS as f64) && value.fract() == 0.0,
            Self::DutyCycle => within(1e-6, 1.0),
            Self::NoiseFigure => within(1.0, 1e10),
            // The margin admits the end points when they come from decibels.
            Self::Ratio | Self::Power | Self::PowerDensity => {
                within(SMALLEST_RATIO * (1.0 - 1e-12), LARGEST_RATIO * (1.0 + 1e-12))
            }
            Self::Share => value > 0.0 && value <= 1.0 + 1e-12,
            Self::Delivery => value == 0.0 || within(LEAST_DELIVERY, 1.0),
            Self::Exponent => within(0.0, 10.0),
            Self::Extent => within(0.0, LARGEST_LENGTH),
            Self::Count => within(1.0, f64::MAX) && value.fract() == 0.0,
            // Every whole number up to here is exact as a float.
            Self::Seed => within(0.0, 1e15) && value.fract() == 0.0,
            Self::Range | Self::Spacing => value > 0.0 && value <= LARGEST_LENGTH,
            Self::Duration => within(1e-9, 1e9),
            Self::Overhead => within(0.0, 1e6),
            // The margin admits a whole number of bytes that comes from `kB`.
            Self::Payload => within(1.0, 1e6) && (value - value.round()).abs() < 1e-9,
            Self::Packets => within(1.0, MOST_PACKETS as f64) && value.fract() == 0.0,
            Self::Deadline => within(1.0, 1e9) && value.fract() == 0.0,
            Self::Coordinate => within(-LARGEST_LENGTH, LARGEST_LENGTH),
            Self::SlotCount => within(1.0, MOST_SLOTS as f64) && value.fract() == 0.0,
        }
    }

    pub fn may_be_unlimited(self) -> bool {
        matches!(self, Self::Range | Self::SlotCount | Self::RateCap)
    }
}
