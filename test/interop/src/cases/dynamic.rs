use crate::formats::Feature::NsonTypes;
use crate::table::{case, read_as, Case};
use nson::{m, value::Binary, Id, Map, TimeStamp, Value};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, Debug)]
struct Envelope {
    topic: String,
    payload: Value,
    headers: Map,
}

#[derive(Serialize, Deserialize, Debug)]
struct Level {
    room: String,
    level: u8,
}

pub fn list<T: Into<Value>>(items: impl IntoIterator<Item = T>) -> Value {
    Value::Array(nson::Array::from_vec(items.into_iter().map(Into::into).collect()))
}

fn every_type() -> Map {
    m! {
        "f32": Value::F32(0.1),
        "f64": Value::F64(-2.5),
        "i32": Value::I32(i32::MIN),
        "i64": Value::I64(i64::MIN),
        "u32": Value::U32(u32::MAX),
        "u64": Value::U64(u64::MAX),
        "i8": Value::I8(i8::MIN),
        "u8": Value::U8(u8::MAX),
        "i16": Value::I16(i16::MIN),
        "u16": Value::U16(u16::MAX),
        "string": "héllo",
        "array": [1, "two"],
        "map": {"inner": false},
        "bool": true,
        "null": Value::Null,
        "binary": Value::Binary(Binary(vec![0x00, 0xab, 0xff])),
        "timeStamp": Value::TimeStamp(TimeStamp(1_718_000_000)),
        "id": Value::Id(Id::new_raw(1_718_000_000_123, 0x0102, 0xa1b2_c3d4))
    }
}

pub fn values() -> Vec<(&'static str, Value)> {
    let bare = [Value::I32(7), Value::F64(2_147_483_648.0), Value::F64(0.5), Value::I64(7), Value::U64(1 << 63)];
    let singles = [0.0, -0.0, 1.0, 1e-4, 9e-5, 1e15, 1e16, 1e-45, f32::MAX, f32::NEG_INFINITY, f32::NAN];
    let doubles = [0.0, -0.0, 1.0, 1e-4, 9e-5, 1e15, 1e16, 5e-324, f64::MAX, f64::INFINITY, f64::NAN];
    let texts = ["", "a\"b'c\\", "\0\t\r\n\u{7f}", "e\u{301}", "\u{a0}\u{200b}\u{2028}\u{feff}\u{e000}", "温度 🌡"];
    vec![
        ("dynamic map of all 18 types", every_type().into()),
        ("dynamic array of all 18 types", list(every_type().into_iter().map(|(_, value)| value))),
        ("dynamic bare numbers", list(bare)),
        ("dynamic f32", list(singles)),
        ("dynamic f64", list(doubles)),
        ("dynamic strings", list(texts)),
        ("dynamic keys keep their order", m! {"b": 1, "10": 2, "2": 3, "__proto__": 4, "a\"\n": 5}.into()),
        ("dynamic empty values", list([m! {}.into(), list::<Value>([]), Value::Binary(Binary(vec![]))])),
        ("dynamic nesting", m! {"rooms": [{"lamps": [[1], [2, 3]]}]}.into()),
    ]
}

pub fn cases() -> Vec<Case> {
    let envelope = Envelope { topic: "state".into(), payload: every_type().into(), headers: m! {"hops": 2u8} };
    let level = || Level { room: "hall".into(), level: 80 };
    let level_map = || Value::Map(m! {"room": "hall", "level": 80u8});
    let mut cases: Vec<Case> = values().into_iter().map(|(name, value)| case(name, value)).collect();
    cases.extend([
        case("dynamic fields of a class", envelope),
        read_as("class read as dynamic", level(), level_map()),
        read_as("dynamic read as a class", level_map(), level()),
    ]);
    cases.into_iter().map(|case| case.needs(NsonTypes)).collect()
}
