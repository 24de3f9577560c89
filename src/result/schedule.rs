//! Reading a plan that has only slots and powers.

use serde::de::{DeserializeOwned, Error, IgnoredAny};
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use super::{Problem, SlotResult, Transmission};
use crate::import::document::from_yaml;
use crate::import::{self, NOT_TEXT};

const LAYOUT: &str = "slots: [{length, transmissions: [{from, to, power}]}]";

/// Slots and powers from any program. Nothing in it has been checked.
pub struct Schedule {
    pub slots: Vec<SlotResult>,
    /// What was solved, if the file is a whole result.
    pub problem: Option<Problem>,
}

impl Schedule {
    /// Reads JSON or YAML, and ignores every field that it does not need.
    pub fn parse(bytes: &[u8]) -> Result<Self, String> {
        let text = import::decode(bytes).ok_or_else(|| format!("{NOT_TEXT}; save it in UTF-8"))?;
        let advise = |cause| format!("{cause}; a schedule is JSON or YAML with `{LAYOUT}`");
        // To YAML, prose is one long string, which the decoder's complaint would quote in full.
        if !text.contains("slots") {
            return Err(advise("it has no `slots`".to_owned()));
        }
        let (slots, problem) = match deserialize(&text) {
            Ok(whole) => whole,
            // Another program may mean something else by `problem`.
            Err(_) => (deserialize::<IgnoredAny>(&text).map_err(advise)?.0, None),
        };
        Ok(Self { slots, problem })
    }
}

/// YAML may start with a brace too, so it gets its turn at whatever is not JSON.
fn deserialize<P: DeserializeOwned>(text: &str) -> Result<(Vec<SlotResult>, Option<P>), String> {
    match serde_json::from_str::<File<JsonName, P>>(text) {
        Ok(file) => Ok(file.into_parts()),
        Err(error) if error.is_data() && text.trim_start().starts_with(['{', '[']) => {
            Err(error.to_string())
        }
        Err(_) => from_yaml(text).map(File::<String, P>::into_parts),
    }
}

#[derive(Deserialize)]
#[serde(expecting = "a mapping with `slots`")]
struct File<Name, P> {
    slots: Vec<GivenSlot<Name>>,
    problem: Option<P>,
}

#[derive(Deserialize)]
#[serde(expecting = "a slot with `length` and `transmissions`")]
struct GivenSlot<Name> {
    length: f64,
    transmissions: Vec<GivenTransmission<Name>>,
}

#[derive(Deserialize)]
#[serde(expecting = "a transmission with `from`, `to` and `power`")]
struct GivenTransmission<Name> {
    from: Name,
    to: Name,
    power: f64,
    /// Of any type, since only a rate table reads these two.
    rate: Option<Value>,
    channel: Option<Value>,
}

impl<Name: Into<String>, P> File<Name, P> {
    fn into_parts(self) -> (Vec<SlotResult>, Option<P>) {
        let transmission = |given: GivenTransmission<Name>| Transmission {
            from: given.from.into(),
            to: given.to.into(),
            power: given.power,
            // What is no rate or channel becomes one that no table has.
            rate: given.rate.map(|rate| rate.as_f64().unwrap_or(f64::NAN)),
            channel: given.channel.map(|channel| {
                channel.as_f64().filter(|number| number.fract() == 0.0).map_or(0, |n| n as usize)
            }),
            sinr_db: None,
            spare_margin_db: None,
        };
        let slot = |given: GivenSlot<Name>| SlotResult {
            length: given.length,
            transmissions: given.transmissions.into_iter().map(transmission).collect(),
        };
        (self.slots.into_iter().map(slot).collect(), self.problem)
    }
}

/// A string or a number. YAML needs no such type: it reads any scalar as text, which keeps `007`.
pub(super) struct JsonName(String);

impl<'de> Deserialize<'de> for JsonName {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Value::deserialize(deserializer)? {
            Value::String(name) => Ok(Self(name)),
            // Numerical programs write node 17 as 17.0.
            Value::Number(number) => Ok(Self(number.to_string().trim_end_matches(".0").to_owned())),
            _ => Err(D::Error::custom("a node's name must be a string or a number")),
        }
    }
}

impl From<JsonName> for String {
    fn from(name: JsonName) -> Self {
        name.0
    }
}
