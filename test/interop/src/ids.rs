//! What the crate says about Ids and TimeStamps, apart from their place on the wire.

use nson::{Id, TimeStamp};
use serde_json::{json, Value};

pub fn describe(id: Id) -> Value {
    json!({ "hex": id.to_hex(), "bytes": id.bytes(), "timestamp": id.timestamp(), "debug": format!("{id:?}") })
}

pub fn samples() -> Value {
    let ids =
        [Id::zero(), Id::new_raw(1_718_000_000_123, 0x0102, 0xa1b2_c3d4), Id::new_raw(u64::MAX, u16::MAX, u32::MAX)];
    let digits = "0190008b2c7b0102a1b2c3d4";
    let texts = [
        digits.to_string(),
        digits.to_uppercase(),
        format!("0x{digits}"),
        format!("{digits}00"),
        format!("{digits}\n"),
        format!(" {digits}"),
        digits[1..].to_string(),
        digits[2..].to_string(),
        digits.replace('b', "g"),
        String::new(),
    ];
    json!({
        "ids": ids.map(describe),
        "parsed": texts.map(|text| json!({ "text": text, "hex": Id::with_string(&text).ok().map(|id| id.to_hex()) })),
        "timeStamps": ([0, u64::MAX].map(|n| json!({ "value": n.to_string(), "debug": format!("{:?}", TimeStamp(n)) }))),
    })
}
