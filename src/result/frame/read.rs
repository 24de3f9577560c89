//! Reading a saved frame: uwbc's own result, or only slots from any program.

use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Deserializer};

use super::given::{GivenFrame, GivenTransmission};
use super::record::FrameResult;
use super::table;
use crate::import::{self, document::from_yaml};
use crate::result::read::ReadError;
use crate::result::record::FORMAT;
use crate::result::schedule::JsonName;

const LAYOUT: &str = "slots: [{transmissions: [{from, to, power, rate, channel, packets}]}]";

/// Nothing in it has been checked.
pub enum FrameFile {
    Result(Box<FrameResult>),
    Slots(GivenFrame),
}

impl FrameFile {
    /// `None` unless it is meant as a frame: JSON or YAML with a `lower_bound` or with `packets`, or a
    /// table with the titles of one.
    pub fn parse(bytes: &[u8]) -> Option<Result<Self, String>> {
        let text = import::normalise(&import::decode(bytes)?);
        let (outline, is_json) = match serde_json::from_str::<Outline>(&text) {
            Ok(outline) => (outline, true),
            Err(_) => match table::parse(&text) {
                Some(slots) => return Some(slots.map(Self::Slots)),
                None => (from_yaml(&text).ok()?, false),
            },
        };
        if outline.lower_bound {
            return Some(match outline.format.as_u64() {
                Some(other) if other != u64::from(FORMAT) => {
                    Err(ReadError::UnknownFormat(other.try_into().unwrap_or(u32::MAX)).to_string())
                }
                _ => deserialize(&text, is_json).map(Self::Result).map_err(|cause| {
                    format!("{cause}; to have only its slots checked, remove `lower_bound`")
                }),
            });
        }
        let mut transmissions = outline.slots.iter().flat_map(|slot| &slot.transmissions);
        transmissions.any(|sent| sent.packets).then(|| {
            let slots = match is_json {
                true => deserialize(&text, true).map(Slots::<JsonName>::into_frame),
                false => deserialize(&text, false).map(Slots::<String>::into_frame),
            };
            slots.map(Self::Slots).map_err(|cause| format!("{cause}; a frame has `{LAYOUT}`"))
        })
    }
}

fn deserialize<T: DeserializeOwned>(text: &str, is_json: bool) -> Result<T, String> {
    match is_json {
        true => serde_json::from_str(text).map_err(|error| error.to_string()),
        false => from_yaml(text),
    }
}

/// Which keys a file has.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Outline {
    format: serde_json::Value,
    #[serde(deserialize_with = "is_there")]
    lower_bound: bool,
    slots: Vec<SlotOutline>,
}

#[derive(Deserialize)]
struct SlotOutline {
    #[serde(default)]
    transmissions: Vec<TransmissionOutline>,
}

#[derive(Deserialize)]
struct TransmissionOutline {
    #[serde(default, deserialize_with = "is_there")]
    packets: bool,
}

fn is_there<'de, D: Deserializer<'de>>(value: D) -> Result<bool, D::Error> {
    IgnoredAny::deserialize(value).map(|_| true)
}

#[derive(Deserialize)]
struct Slots<Name> {
    slots: Vec<GivenSlot<Name>>,
}

#[derive(Deserialize)]
struct GivenSlot<Name> {
    transmissions: Vec<GivenTransmission<Name>>,
}

impl<Name: Into<String>> Slots<Name> {
    fn into_frame(self) -> GivenFrame {
        let transmission = |sent: GivenTransmission<Name>| GivenTransmission {
            from: sent.from.into(),
            to: sent.to.into(),
            power: sent.power,
            rate: sent.rate,
            channel: sent.channel,
            packets: sent.packets.into_iter().map(Name::into).collect(),
        };
        let slot =
            |slot: GivenSlot<Name>| slot.transmissions.into_iter().map(transmission).collect();
        GivenFrame { slots: self.slots.into_iter().map(slot).collect(), is_from_table: false }
    }
}
