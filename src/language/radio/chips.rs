//! The figures of real chips. docs/radios.md gives the source of each.

use super::packet_format::PacketFormat;
use crate::language::presets::CHANNELS;

/// In dBm/MHz: the regulators' limit, to which a board is calibrated.
pub const PSD_LIMIT: f64 = -41.3;
/// In dB. Sensitivities are absolute, so this moves the SNRs that are shown and no plan.
pub const NOISE_FIGURE: f64 = 6.0;
/// In dB. No data sheet gives one. A receiver tends to lock on to the clearly stronger signal.
pub const CAPTURE: f64 = 6.0;
/// The one that every chip has.
pub const DEFAULT_CHANNEL: usize = 5;

/// Ascending rates in Mb/s, each with the dBm at which 1% of packets are lost.
type Sensitivities = &'static [(f64, f64)];

#[derive(Clone, Copy)]
pub struct Chip {
    /// By the channel's number.
    channels: &'static [(usize, Sensitivities)],
    /// In dB from the limit, ascending.
    pub power_levels: &'static [f64],
    pub packet_format: PacketFormat,
}

const DW1000: Chip = {
    const RATES: Sensitivities = &[(0.11, -102.0), (0.85, -101.0), (6.8, -93.0)];
    Chip {
        channels: &[(1, RATES), (2, RATES), (3, RATES), (4, RATES), (5, RATES), (7, RATES)],
        power_levels: &[-24.0, -21.0, -18.0, -15.0, -12.0, -9.0, -6.0, -3.0, 0.0],
        packet_format: PacketFormat::PRF_16_MHZ,
    }
};

const QM33: Chip = Chip {
    channels: &[(5, &[(0.85, -100.0), (6.8, -93.0)]), (9, &[(0.85, -98.0), (6.8, -91.0)])],
    power_levels: &[-18.0, -15.0, -12.0, -9.0, -6.0, -3.0, 0.0],
    packet_format: PacketFormat::PRF_64_MHZ,
};

pub const CHIPS: &[(&str, Chip)] = &[("dw1000", DW1000), ("qm33110w", QM33), ("qm33120w", QM33)];

impl Chip {
    pub fn channels(self) -> Vec<usize> {
        self.channels.iter().map(|&(number, _)| number).collect()
    }

    /// Those of the channel that is nearest to `frequency`, in MHz.
    pub fn sensitivities(self, frequency: f64) -> Sensitivities {
        let offset = |number: usize| (CHANNELS[number].centre - frequency).abs();
        let nearest = self.channels.iter().min_by(|a, b| offset(a.0).total_cmp(&offset(b.0)));
        nearest.expect("a chip has a channel").1
    }
}
