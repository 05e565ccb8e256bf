//! Scalars and collections, through destream's own implementations.

use super::{case, packed::Packed, read_as, refused_as};
use crate::table::Case;
use bytes::Bytes;
use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;
use uuid::Uuid;

/// Elements made of `=`, `\` and other bytes, so that an escape falls at every place in an element.
macro_rules! escaped {
    ($type:ty) => {{
        let bytes: Vec<u8> = b"=\\\\=\"".iter().copied().cycle().take(40).collect();
        Packed(
            bytes.chunks(size_of::<$type>()).map(|chunk| <$type>::from_be_bytes(chunk.try_into().unwrap())).collect(),
        )
    }};
}

pub fn scalars() -> Vec<Case> {
    let text = String::from;
    let uuid = |text| Uuid::parse_str(text).unwrap();
    vec![
        case("u8 extremes", (0u8, u8::MAX)),
        case("i8 extremes", (i8::MIN, -1i8, i8::MAX)),
        case("u16 extremes", (0u16, u16::MAX)),
        case("i16 extremes", (i16::MIN, -1i16, i16::MAX)),
        case("u32 extremes", (0u32, u32::MAX)),
        case("i32 extremes", (i32::MIN, -1i32, i32::MAX)),
        case("u64 extremes", (0u64, u64::MAX)),
        case("i64 extremes", (i64::MIN, -1i64, i64::MAX)),
        case("u128 extremes", (0u128, u128::MAX)),
        case("i128 extremes", (i128::MIN, -1i128, i128::MAX)),
        case("bare integer", 0x1234_5678u32),
        case("usize and isize", (40_000usize, -20_000isize)),
        case("TBON delimiters in a number", vec![u64::from_be_bytes(*b"]}\"=\\[{\x01")]),
        read_as("TBON 128 bits from 64", (u64::MAX, i64::MIN), (u64::MAX as u128, i64::MIN as i128)),
        case("f32 finite", vec![0f32, -0., 0.1, f32::MIN, f32::MAX, f32::MIN_POSITIVE, f32::from_bits(1)]),
        case("f64 finite", vec![0f64, -0., 0.1, f64::MIN, f64::MAX, f64::EPSILON, f64::from_bits(1)]),
        case("f32 not finite", vec![f32::NAN, f32::INFINITY, f32::NEG_INFINITY]),
        case("f64 not finite", vec![f64::NAN, f64::INFINITY, f64::NEG_INFINITY]),
        case("fixed", vec![2345i16, -7, 0, i16::MAX, i16::MIN]),
        case("bool", (true, false)),
        case("unit", ()),
        case("string empty", text("")),
        case("string of every UTF-8 width", text("aé€🦀")),
        case("string with BOM, NUL and quotes", text("\u{feff}a\0\"b\"\\")),
        case("string with a lone surrogate", text("a\u{fffd}b")),
        case("bounded string at its bound", text("€€")),
        case("TBON strings of delimiters", ["\"", "\\", "\\\\\"", "\"\"\\", "=[]{}", "é\"🦀\\"].map(text).to_vec()),
        case("TBON long string with escapes", "température \"🌡\" \\".repeat(8)),
        case("binary empty", Bytes::new()),
        case("binary of every byte", Bytes::from_iter(0..=255)),
        case("bounded binary at its bound", Bytes::from_static(&[1, 2, 3, 4])),
        case("uuid", vec![Uuid::nil(), uuid("8f14e45f-ceea-467f-a0e6-1b2c3d4e5f60"), Uuid::max()]),
        case("TBON uuid with escapes", uuid("3d5c5c3d-2200-4000-8000-00000000005c")),
        case("ipAddr", crate::cases::std_types::ip_addresses()),
        case("socketAddr", crate::cases::std_types::socket_addresses()),
        case("duration", vec![Duration::ZERO, Duration::from_millis(90_500), Duration::MAX]),
    ]
}

pub fn typed_arrays() -> Vec<Case> {
    vec![
        case("Uint8Array", Packed(vec![0, u8::MAX])),
        case("Uint8ClampedArray", Packed(vec![0, u8::MAX])),
        case("Int8Array", Packed(vec![i8::MIN, i8::MAX])),
        case("Uint16Array", Packed(vec![0, u16::MAX])),
        case("Int16Array", Packed(vec![i16::MIN, i16::MAX])),
        case("Uint32Array", Packed(vec![0, u32::MAX])),
        case("Int32Array", Packed(vec![i32::MIN, i32::MAX])),
        case("BigUint64Array", Packed(vec![0, u64::MAX])),
        case("BigInt64Array", Packed(vec![i64::MIN, i64::MAX])),
        case("Float32Array", Packed(vec![0.1, -0., f32::INFINITY])),
        case("Float64Array", Packed(vec![0.1, -0., f64::INFINITY])),
        case("typedArray empty", Packed::<f32>(vec![])),
        case::<Packed<u8>>("TBON escapes in u8", escaped!(u8)),
        case::<Packed<i8>>("TBON escapes in i8", escaped!(i8)),
        case::<Packed<u16>>("TBON escapes in u16", escaped!(u16)),
        case::<Packed<i16>>("TBON escapes in i16", escaped!(i16)),
        case::<Packed<u32>>("TBON escapes in u32", escaped!(u32)),
        case::<Packed<i32>>("TBON escapes in i32", escaped!(i32)),
        case::<Packed<u64>>("TBON escapes in u64", escaped!(u64)),
        case::<Packed<i64>>("TBON escapes in i64", escaped!(i64)),
        case::<Packed<f32>>("TBON escapes in f32", escaped!(f32)),
        case::<Packed<f64>>("TBON escapes in f64", escaped!(f64)),
    ]
}

pub fn collections() -> Vec<Case> {
    let text = String::from;
    vec![
        case("option some", Some(0u8)),
        case("option none", None::<u8>),
        case("option of an array of options", Some(vec![Some(false), None, Some(true)])),
        case("array empty", Vec::<String>::new()),
        case("array of u8", vec![0u8, 127, 255]),
        case("array nested", vec![vec![1i16, -2], vec![], vec![3]]),
        case("array of units", vec![(); 3]),
        read_as("array of fixed length", &[1.5f32, -2.25, 1024.], [1.5f32, -2.25, 1024.]),
        case("tuple", (7u8, text("seven"), (true, -7i64), ())),
        case("TBON set", BTreeSet::from([10u16, 20, 30])),
        case("map empty", BTreeMap::<String, u8>::new()),
        case("map with integer keys", BTreeMap::from([(1u8, true)])),
        case("map with an empty key", BTreeMap::from([(text(""), 1u8)])),
        case("map with a key of 255 bytes", BTreeMap::from([("€".repeat(85), 1u8)])),
        case(
            "TBON maps with keys of any type",
            (
                BTreeMap::from([(text("\"\\"), 1u8)]),
                BTreeMap::from([(false, 1u8), (true, 2)]),
                BTreeMap::from([(None, 1u8), (Some(-1i128), 2)]),
                BTreeMap::from([((0x7du8, text("}")), 1u8)]),
                BTreeMap::from([(Bytes::from_static(b"=}"), 1u8)]),
                BTreeMap::from([(BTreeMap::from([(1u8, 2u8)]), 3u8)]),
            ),
        ),
        refused_as::<Packed<u16>>("TBON list is no typed array", vec![1u16], "unexpected delimiter"),
        refused_as::<Vec<u16>>("TBON typed array is no list", Packed(vec![1u16]), "unexpected delimiter"),
        refused_as::<Packed<i16>>("TBON typed array of another type", Packed(vec![1u16]), "unexpected delimiter"),
    ]
}
