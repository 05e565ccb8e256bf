use crate::table::{case, native_case, Case};
use indexmap::{indexmap, indexset, IndexMap};
use std::collections::BTreeMap;

fn keyed<V>(entries: impl IntoIterator<Item = (&'static str, V)>) -> IndexMap<String, V> {
    entries.into_iter().map(|(key, value)| (key.to_string(), value)).collect()
}

pub fn cases() -> Vec<Case> {
    vec![
        native_case("option some", Some(0u8)),
        native_case("option none", None::<u8>),
        native_case("option of an array of options", Some(vec![Some(false), None, Some(true)])),
        native_case("array empty", Vec::<String>::new()),
        case("array of u8", vec![0u8, 127, 255]),
        native_case("array nested", vec![vec![1i16, -2], vec![], vec![3]]),
        native_case("array of units", vec![(); 3]),
        native_case("array long", (0..300u16).map(|index| index * 200).collect::<Vec<_>>()),
        native_case("array of fixed length", [1.5f32, -2.25, 1024.0]),
        native_case("array at its max", vec![true, false]),
        native_case("Uint8Array", vec![u8::MIN, u8::MAX]),
        native_case("Uint8ClampedArray", vec![u8::MIN, u8::MAX]),
        native_case("Int8Array", vec![i8::MIN, i8::MAX]),
        native_case("Uint16Array", vec![u16::MIN, u16::MAX]),
        native_case("Int16Array", vec![i16::MIN, i16::MAX]),
        native_case("Uint32Array", vec![u32::MIN, u32::MAX]),
        native_case("Int32Array", vec![i32::MIN, i32::MAX]),
        native_case("BigUint64Array", vec![u64::MIN, u64::MAX]),
        native_case("BigInt64Array", vec![i64::MIN, i64::MAX]),
        native_case("Float32Array", vec![0.1, -0.0, f32::INFINITY]),
        native_case("Float64Array", vec![0.1, -0.0, f64::INFINITY]),
        case("typedArray empty", Vec::<f32>::new()),
        native_case("tuple", (7u8, "seven".to_string(), (true, -7i64), ())),
        case("set in insertion order", indexset! { 30u16, 10, 20 }),
        case("map empty", BTreeMap::<String, u8>::new()),
        case("map in insertion order", keyed([("z", 1u8), ("10", 2), ("2", 3), ("clé", 4)])),
        case("map with char keys", indexmap! { '€' => vec![1u8], 'a' => vec![] }),
        case("map with integer keys", indexmap! { 1u8 => true }),
        case("map with an empty key", keyed([("", 1u8)])),
        case("map with a key of 254 bytes", indexmap! { "é".repeat(127) => 1u8 }),
        case("map with a key of 255 bytes", indexmap! { "€".repeat(85) => 1u8 }),
        case("record", keyed([("kitchen", Some(21.5f64)), ("attic", None)])),
        case("record with the keys of Object.prototype", keyed([("__proto__", 1u8), ("constructor", 2)])),
    ]
}
