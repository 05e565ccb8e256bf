//! The postcard crate, plain and in COBS frames.

use crate::{formats::Format, table::Outcome};
use postcard::experimental::max_size::MaxSize;
use serde::{de::DeserializeOwned, Deserialize, Serialize};
use serde_json::{json, Value};
use std::collections::HashMap;

fn whole<R: DeserializeOwned>(bytes: &[u8]) -> Outcome<R> {
    match postcard::take_from_bytes(bytes)? {
        (value, []) => Ok(value),
        _ => Err("bytes follow the value".into()),
    }
}

pub fn through_serde<W: Serialize, R: DeserializeOwned>() -> Vec<Format<W, R>> {
    vec![
        Format {
            name: "postcard",
            features: &[],
            encode: |value| Ok(Some(postcard::to_stdvec(value)?)),
            decode: whole,
        },
        Format {
            name: "postcard-cobs",
            features: &[],
            encode: |value| Ok(Some(postcard::to_stdvec_cobs(value)?)),
            decode: |bytes| Ok(postcard::from_bytes_cobs(&mut bytes.to_vec())?),
        },
    ]
}

/// What the crate writes for the value that it reads, or null where it refuses the bytes.
fn again<T: Serialize + DeserializeOwned>(bytes: &[u8]) -> Value {
    whole::<T>(bytes).map_or(Value::Null, |value| json!(hex::encode(postcard::to_stdvec(&value).unwrap())))
}

#[derive(Serialize, Deserialize, MaxSize)]
enum Command {
    Stop,
    Speed(i16),
    Move { x: u32, y: Option<u64> },
}

/// Takes `{ type: [hex] }`, and gives `again` for each. The type `frame` is bytes to be put in a frame.
pub fn probe(messages: HashMap<String, Vec<String>>) -> Value {
    let answer = |name: &str, bytes: &[u8]| match name {
        "u16" => again::<u16>(bytes),
        "i16" => again::<i16>(bytes),
        "u32" => again::<u32>(bytes),
        "i32" => again::<i32>(bytes),
        "u64" => again::<u64>(bytes),
        "i64" => again::<i64>(bytes),
        "u128" => again::<u128>(bytes),
        "i128" => again::<i128>(bytes),
        "usize" => again::<usize>(bytes),
        "bool" => again::<bool>(bytes),
        "char" => again::<char>(bytes),
        "string" => again::<String>(bytes),
        "option" => again::<Option<u8>>(bytes),
        "Uint16Array" => again::<Vec<u16>>(bytes),
        "Int32Array" => again::<Vec<i32>>(bytes),
        "Command" => again::<Command>(bytes),
        "frame" => json!(hex::encode(postcard::to_stdvec_cobs(bytes).unwrap())),
        _ => panic!("no type {name}"),
    };
    let answers = |name, list: &[String]| list.iter().map(|text| answer(name, &hex::decode(text).unwrap())).collect();
    Value::Object(messages.iter().map(|(name, list)| (name.clone(), answers(name, list))).collect())
}

/// `POSTCARD_MAX_SIZE`, by type.
pub fn max_sizes() -> Value {
    macro_rules! sizes {
        ($($name:literal: $type:ty),*) => { json!({ $($name: <$type>::POSTCARD_MAX_SIZE),* }) };
    }
    sizes! {
        "u16": u16, "i16": i16, "u32": u32, "i32": i32, "u64": u64, "i64": i64, "u128": u128, "i128": i128,
        "usize": usize, "bool": bool, "char": char, "option": Option<u8>, "Command": Command,
        "tuple": (u8, f32, f64, ()), "[u16; 5]": [u16; 5],
        "Vec<u32, 127>": heapless::Vec<u32, 127>, "Vec<u32, 128>": heapless::Vec<u32, 128>,
        "String<16384>": heapless::String<16384>
    }
}
