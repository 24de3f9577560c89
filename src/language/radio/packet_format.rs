//! How long a packet of IEEE 802.15.4's HRP radio is on the air. docs/frames.md gives the sources.

use crate::model::RateTable;

/// In bits: the longest packet of the standard.
pub const PAYLOAD: f64 = 8.0 * 127.0;
/// In seconds, for drifting clocks and for turning the radio round. No data sheet gives one.
pub const GUARD: f64 = 100e-6;

const HEADER_SYMBOLS: f64 = 21.0;
/// The Reed-Solomon code adds its parity to each block that is begun.
const BLOCK_BITS: f64 = 330.0;
const PARITY_BITS: f64 = 48.0;

/// Times are in nanoseconds.
struct Mode {
    /// In Mb/s.
    rate: f64,
    /// Of the preamble and the start-of-frame delimiter.
    symbols: f64,
    header_symbol: f64,
    data_symbol: f64,
}

const MODES: [Mode; 3] = [
    Mode { rate: 0.11, symbols: 2048.0 + 64.0, header_symbol: 8205.13, data_symbol: 8205.13 },
    Mode { rate: 0.85, symbols: 1024.0 + 8.0, header_symbol: 1025.64, data_symbol: 1025.64 },
    Mode { rate: 6.8, symbols: 256.0 + 8.0, header_symbol: 1025.64, data_symbol: 128.21 },
];

#[derive(Clone, Copy)]
pub struct PacketFormat {
    /// In nanoseconds. It depends on the pulse repetition frequency.
    preamble_symbol: f64,
}

impl PacketFormat {
    pub const PRF_16_MHZ: Self = Self { preamble_symbol: 993.59 };
    pub const PRF_64_MHZ: Self = Self { preamble_symbol: 1017.63 };

    /// In seconds: what a packet of `payload` bits takes beside those, at each of the table's rates.
    /// A rate that the standard lacks gets the figure of the nearest.
    pub fn preambles(self, table: &RateTable, payload: f64) -> Vec<f64> {
        let coded = payload + PARITY_BITS * (payload / BLOCK_BITS).ceil();
        let preamble = |rate: f64| {
            let offset = |mode: &Mode| (mode.rate / rate).max(rate / mode.rate);
            let nearest = MODES.iter().min_by(|a, b| offset(a).total_cmp(&offset(b)));
            let mode = nearest.expect("there are modes");
            let on_air = mode.symbols * self.preamble_symbol
                + HEADER_SYMBOLS * mode.header_symbol
                + coded * mode.data_symbol;
            (on_air - payload / mode.rate * 1e3).max(0.0).ceil() / 1e9
        };
        table.rates.iter().map(|row| preamble(row.rate)).collect()
    }
}
