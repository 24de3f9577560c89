//! The `radio` block → [`Radio`], and the nodes' own radios.

mod chips;
mod decibels;
mod levels;
pub mod node_radios;
pub mod packet_format;
mod path_loss;
mod shared;
mod spectrum;
mod table;

pub use shared::SharedRadio;

use super::block::Block;
use super::diagnostics::{GainProblem, RadioProblem, Report};
use super::domain::Domain;
use super::keywords::RADIO_SETTINGS;
use super::presets;
use super::syntax::{Form, Setting, Skipped};
use crate::model::{Radio, RateModel, Unmeasured};

const RATE_MODELS: &[(&str, RateModel)] =
    &[("linear", RateModel::Linear), ("shannon", RateModel::Shannon)];

/// The settings that a `radio` block has, for the defaults that depend on the rest of the scenario.
#[derive(Clone, Copy, Default)]
pub struct WrittenSettings<'a>(pub &'a [Setting]);

impl<'a> WrittenSettings<'a> {
    pub fn first_of(self, names: &[&str]) -> Option<&'a Setting> {
        self.0.iter().find(|setting| names.contains(&setting.name.text.as_str()))
    }

    pub fn has(self, name: &str) -> bool {
        self.first_of(&[name]).is_some()
    }

    /// The power of a link budget in which nothing sets the loss at 1 m.
    pub fn power_without_loss(self) -> Option<&'a Setting> {
        let has_loss = self.has("reference_loss") || self.first_of(path_loss::PRESETS).is_some();
        self.first_of(&["psd_limit"]).filter(|_| !has_loss)
    }

    /// Whether it has the settings that `uwbc check` always prints, and people hardly ever write.
    pub fn is_resolved(self) -> bool {
        ["nominal_gain", "reference_loss", "interference_range", "self_interference"]
            .iter()
            .all(|name| self.has(name))
    }
}

/// A setting that is wrong is reported, and keeps its default.
pub fn resolve(settings: &[Setting], skipped: &Skipped, report: &mut Report) -> SharedRadio {
    let block = Block::new(settings, "radio", RADIO_SETTINGS, report);
    let default = Radio::default();
    let mask = block.choice("mask", presets::MASKS, report);
    let chip = block.choice("chip", chips::CHIPS, report);
    let spectrum = spectrum::resolve(&block, mask, chip, report);
    let rate = block.choice("rate", RATE_MODELS, report).unwrap_or(default.rate);
    let (range, interference_range) = ranges(&block, report);
    let unmeasured = unmeasured(&block, report).unwrap_or(default.unmeasured);
    let mut read = |name, domain, default| block.quantity(name, domain, report).unwrap_or(default);
    let mut radio = Radio {
        bandwidth: spectrum.bandwidth.unwrap_or(default.bandwidth),
        nominal_gain: read("nominal_gain", Domain::Ratio, default.nominal_gain),
        range,
        interference_range,
        min_snr: read("min_snr", Domain::Ratio, default.min_snr),
        rate,
        max_rate: read("max_rate", Domain::RateCap, default.max_rate),
        unmeasured,
        self_interference: read("self_interference", Domain::Ratio, default.self_interference),
        ..default
    };
    levels::resolve(&block, mask, chip, skipped, &mut radio, report);
    path_loss::resolve(&block, spectrum.frequency, skipped, &mut radio, report);
    radio.table = table::resolve(&block, chip, spectrum.frequency, &radio, skipped, report);
    radio.rate = if radio.table.is_some() { RateModel::Table } else { radio.rate };
    let has_table = block.attempts(table::SOURCES, skipped);
    SharedRadio {
        radio,
        chip: block.get("chip").and_then(|chip| chip.value.text()).map(str::to_owned),
        packet_format: chip.map(|chip| chip.packet_format),
        mask,
        duty_cycle: node_radios::duty_cycle(&block, has_table, report),
        has_table,
    }
}

fn unmeasured(block: &Block, report: &mut Report) -> Option<Unmeasured> {
    const WORDS: &[(&str, Unmeasured)] =
        &[("path_loss", Unmeasured::PathLoss), ("silent", Unmeasured::Silent)];
    match (block.get("unmeasured"), block.get("survey_floor")) {
        (Some(rule), Some(floor)) => {
            let problem = RadioProblem::UnmeasuredGivenTwice;
            report.add_pair(&floor.name.span, &rule.name.span, problem);
            None
        }
        (Some(rule), None) if matches!(rule.value.form, Form::Quantity { .. }) => {
            gain(block, "unmeasured", report).map(Unmeasured::Interference)
        }
        (Some(_), None) => block.choice("unmeasured", WORDS, report),
        (None, _) => gain(block, "survey_floor", report).map(Unmeasured::BelowFloor),
    }
}

fn gain(block: &Block, name: &'static str, report: &mut Report) -> Option<f64> {
    let gain = block.quantity(name, Domain::Ratio, report)?;
    if gain > 1.0 {
        report.add(&block.get(name)?.value.span, GainProblem::AboveOne);
    }
    Some(gain)
}

fn ranges(block: &Block, report: &mut Report) -> (f64, f64) {
    let range = block.quantity("range", Domain::Range, report);
    let reach = block.quantity("interference_range", Domain::Range, report);
    let range_is_wrong = range.is_none() && block.get("range").is_some();
    let (range, reach) = (range.unwrap_or(f64::INFINITY), reach.unwrap_or(f64::INFINITY));
    // The margin lets one length be written in two units.
    if let Some(setting) = block.get("interference_range")
        && reach * (1.0 + 1e-12) < range
        && !range_is_wrong
    {
        report.add(&setting.value.span, RadioProblem::ShortInterferenceRange { range });
    }
    (range, reach.max(range))
}
