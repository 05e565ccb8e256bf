use crate::formats::Feature::Keys;
use crate::table::{case, native_case, Case};
use bincode::{Decode, Encode};
use indexmap::{indexmap, IndexMap};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Serialize, Deserialize, Encode, Decode, Debug)]
struct Sample {
    serial: u32,
    note: Option<String>,
    levels: [u16; 2],
}

/// The last value of each varint width, and the first of the next.
const EDGES: [u128; 8] = [250, 251, 0xffff, 1 << 16, 0xffff_ffff, 1 << 32, u64::MAX as u128, 1 << 64];

fn unsigned<T: TryFrom<u128>>() -> Vec<T> {
    EDGES.into_iter().filter_map(|edge| edge.try_into().ok()).collect()
}

/// The integers that zigzag folds onto the edges.
fn signed<T: TryFrom<i128>>() -> Vec<T> {
    let halves = EDGES.into_iter().map(|edge| (edge / 2) as i128);
    halves.flat_map(|half| [half, -half - 1]).filter_map(|value| value.try_into().ok()).collect()
}

pub fn cases() -> Vec<Case> {
    let lengths = [250, 251];
    let sample = |note| Sample { serial: 251, note, levels: [250, 251] };
    vec![
        native_case("varint edges of u16", unsigned::<u16>()),
        native_case("varint edges of u32", unsigned::<u32>()),
        native_case("varint edges of u64", unsigned::<u64>()),
        native_case("varint edges of u128", unsigned::<u128>()),
        native_case("varint edges of usize", unsigned::<usize>()[..6].to_vec()),
        native_case("zigzag edges of i16", signed::<i16>()),
        native_case("zigzag edges of i32", signed::<i32>()),
        native_case("zigzag edges of i64", signed::<i64>()),
        native_case("zigzag edges of i128", signed::<i128>()),
        native_case("zigzag edges of isize", signed::<isize>()[..12].to_vec()),
        native_case("single bytes are no varints", (251u8, 255u8, -126i8, 126i8)),
        native_case(
            "byte order of 128 bits",
            (0x0102_0304_0506_0708_090a_0b0c_0d0e_0f10u128, -0x0102_0304_0506_0708_090ai128),
        ),
        native_case("Uint32Array at the varint edges", unsigned::<u32>()),
        native_case("BigInt64Array at the zigzag edges", signed::<i64>()),
        native_case("Uint8Array where its prefix grows", lengths.map(|length| vec![255u8; length])),
        native_case("string where its prefix grows", [250, 251, 65_535, 65_536].map(|length| "x".repeat(length))),
        native_case(
            "string whose bytes outgrow the prefix",
            [125, 126, 32_767, 32_768].map(|length| "é".repeat(length)),
        ),
        case("binary where its prefix grows", lengths.map(|length| ByteBuf::from(vec![7; length]))),
        native_case("array where its prefix grows", lengths.map(|length| vec![true; length])),
        native_case("set where its prefix grows", (0..251u8).collect::<BTreeSet<_>>()),
        case("map where its prefix grows", (0..251u8).map(|key| (key, ())).collect::<IndexMap<_, _>>()),
        native_case(
            "char at each UTF-8 edge",
            ['\u{7f}', '\u{80}', '\u{7ff}', '\u{800}', '\u{d7ff}', '\u{e000}', '\u{10000}'],
        ),
        native_case("map with signed keys", BTreeMap::from([(-126i32, 1u8), (0, 2), (126, 3)])),
        case("map with u64 keys", indexmap! { u64::MAX => "a".to_string(), 0 => "bc".into() }),
        native_case("map with tuple keys", BTreeMap::from([((1u8, 300u16), true), ((2, 0), false)])),
        native_case("optional as an Option", vec![sample(Some("a".into())), sample(None)]).lacks(Keys),
    ]
}
