//! Messages that no writer should send, and what the crate makes of each. The twin of ../../../oct/messages.ts.

use crate::cases::{Power, Priority};
use crate::table::read;
use oct::decode::Decode;
use serde_json::{json, Value};
use std::{collections::HashMap, fmt::Debug, time::Duration};

fn message<T: Decode<Error: Debug> + Debug>(bytes: &str) -> Value {
    json!({ "bytes": bytes, "outcome": read::<T>(&hex::decode(bytes).expect("hex")) })
}

pub fn all() -> Value {
    json!({
        "bool of 2": message::<bool>("02"),
        "option flag of 2": message::<Option<u8>>("0207"),
        "Result flag of 2": message::<Result<u8, u8>>("0207"),
        "unknown discriminant": message::<Power>("0200"),
        "negative discriminant": message::<Power>("ffff"),
        "position in place of a discriminant": message::<Priority>("00"),
        "surrogate char": message::<char>("00d80000"),
        "char beyond Unicode": message::<char>("00001100"),
        "string that is not UTF-8": message::<String>("0200c328"),
        "short number": message::<u32>("010203"),
        "short string": message::<String>("050061"),
        "map without its count": message::<HashMap<u8, u8>>("0102"),
        "trailing byte": message::<u8>("0102"),
        "Duration that overflows": message::<Duration>("ffffffffffffffff00ca9a3b"),
        "Duration with a second of nanoseconds": message::<Duration>("010000000000000000ca9a3b"),
    })
}
