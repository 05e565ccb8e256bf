//! The formats, under the names that ../formats.ts gives them.

use crate::{bincodes, mbons, postcards, table::Outcome};
use nson::{Array, Map, Value};
use serde::{de::DeserializeOwned, Serialize};

/// Something that a case relies on and not every format has.
#[derive(PartialEq)]
pub enum Feature {
    /// Fields travel with their names.
    Keys,
    /// The nson crate's `Id` and `TimeStamp` are types of the format.
    NsonTypes,
    /// A reader that names no type gets booleans and unsigned integers as they were written. Flattening, internal
    /// tagging and untagged enums read in that way.
    ExactScalars,
    /// Values carry mbon's marks, which give an integer's width but not its sign.
    Marks,
}

pub struct Format<W, R> {
    pub name: &'static str,
    pub features: &'static [Feature],
    /// Gives `None` where the format does not apply to the value.
    pub encode: fn(&W) -> Outcome<Option<Vec<u8>>>,
    pub decode: fn(&[u8]) -> Outcome<R>,
}

const NSON: &[Feature] = &[Feature::Keys, Feature::NsonTypes, Feature::ExactScalars];

pub fn all<W: Serialize, R: DeserializeOwned>() -> Vec<Format<W, R>> {
    let positional = bincodes::through_serde().into_iter().chain(postcards::through_serde());
    nsons().into_iter().chain(positional).chain([mbons::through_serde()]).collect()
}

fn nsons<W: Serialize, R: DeserializeOwned>() -> Vec<Format<W, R>> {
    vec![
        Format {
            name: "nson",
            features: NSON,
            encode: |value| Ok(Some(nson::encode::to_bytes(value)?)),
            decode: |bytes| Ok(nson::decode::from_bytes(bytes)?),
        },
        Format {
            name: "nson-map-document",
            features: NSON,
            encode: |value| match nson::encode::to_nson(value) {
                Ok(Value::Map(map)) => Ok(Some(map.to_bytes()?)),
                _ => Ok(None),
            },
            decode: |bytes| Ok(nson::decode::from_nson(Value::Map(Map::from_bytes(bytes)?))?),
        },
        Format {
            name: "nson-array-document",
            features: NSON,
            encode: |value| match nson::encode::to_nson(value) {
                Ok(Value::Array(array)) => Ok(Some(array.to_bytes()?)),
                _ => Ok(None),
            },
            decode: |bytes| Ok(nson::decode::from_nson(Value::Array(Array::from_bytes(bytes)?))?),
        },
    ]
}
