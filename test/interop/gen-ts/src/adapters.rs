//! The modules for `with` that gen-ts knows, and serde_with's macros.

use crate::case::*;
use chrono::{DateTime, Utc};
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use serde_big_array::BigArray;
use serde_with::{serde_as, skip_serializing_none, DeserializeFromStr, DisplayFromStr, SerializeDisplay};
use std::{fmt, num::ParseIntError, str::FromStr, time::Duration};

#[derive(Debug, SerializeDisplay, DeserializeFromStr)]
struct Hex(u8);

impl fmt::Display for Hex {
    fn fmt(&self, to: &mut fmt::Formatter) -> fmt::Result {
        write!(to, "{:x}", self.0)
    }
}

impl FromStr for Hex {
    type Err = ParseIntError;
    fn from_str(text: &str) -> Result<Self, ParseIntError> {
        u8::from_str_radix(text, 16).map(Self)
    }
}

fn present<'de, T: Deserialize<'de>, D: serde::Deserializer<'de>>(from: D) -> Result<Option<T>, D::Error> {
    T::deserialize(from).map(Some)
}

fn cleared() -> Option<Option<String>> {
    Some(None)
}

#[skip_serializing_none]
#[derive(Debug, Serialize, Deserialize)]
struct Sparse {
    absent: Option<u8>,
    there: Option<u8>,
    #[serialize_always]
    always: Option<u8>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Patch {
    #[serde(default, skip_serializing_if = "Option::is_none", with = "serde_with::rust::double_option")]
    limit: Option<Option<u16>>,
}

#[derive(Debug, Serialize, Deserialize)]
struct OwnPatch {
    #[serde(default = "cleared", skip_serializing_if = "Option::is_none", deserialize_with = "present")]
    note: Option<Option<String>>,
    #[serde(default, skip_serializing_if = "Option::is_none", deserialize_with = "present")]
    limit: Option<Option<u16>>,
}

#[derive(Debug, Serialize, Deserialize)]
struct WithModules {
    #[serde(with = "serde_bytes")]
    bytes: Vec<u8>,
    #[serde(with = "serde_bytes")]
    some_bytes: Option<Vec<u8>>,
    #[serde(with = "serde_bytes")]
    key: [u8; 3],
    #[serde(serialize_with = "serde_bytes::serialize", deserialize_with = "serde_bytes::deserialize")]
    halves: Box<[u8]>,
    #[serde(with = "BigArray")]
    big: [u8; 33],
    #[serde(with = "serde_arrays")]
    long: [u16; 33],
    #[serde(with = "uuid::serde::compact")]
    compact: uuid::Uuid,
    #[serde(with = "rust_decimal::serde::str")]
    price: Decimal,
    #[serde(with = "rust_decimal::serde::str_option")]
    some_price: Option<Decimal>,
    #[serde(with = "humantime_serde")]
    wait: Duration,
    #[serde(with = "humantime_serde")]
    some_wait: Option<Duration>,
    #[serde(with = "humantime_serde::option")]
    no_wait: Option<Duration>,
}

#[derive(Debug, Serialize, Deserialize)]
struct UnixTimes {
    #[serde(with = "chrono::serde::ts_seconds")]
    seconds: DateTime<Utc>,
    #[serde(with = "chrono::serde::ts_seconds_option")]
    some_seconds: Option<DateTime<Utc>>,
    #[serde(with = "chrono::serde::ts_milliseconds")]
    milliseconds: DateTime<Utc>,
    #[serde(with = "chrono::serde::ts_milliseconds_option")]
    some_milliseconds: Option<DateTime<Utc>>,
    #[serde(with = "chrono::serde::ts_microseconds")]
    microseconds: DateTime<Utc>,
    #[serde(with = "chrono::serde::ts_microseconds_option")]
    some_microseconds: Option<DateTime<Utc>>,
    #[serde(with = "chrono::serde::ts_nanoseconds")]
    nanoseconds: DateTime<Utc>,
    #[serde(with = "chrono::serde::ts_nanoseconds_option")]
    some_nanoseconds: Option<DateTime<Utc>>,
}

#[derive(Debug, Serialize, Deserialize)]
struct ShortVecs {
    #[serde(with = "solana_short_vec")]
    bytes: Vec<u8>,
    #[serde(with = "solana_short_vec")]
    words: Vec<u16>,
}

#[serde_as]
#[derive(Debug, Serialize, Deserialize)]
struct Converted {
    #[serde_as(as = "DisplayFromStr")]
    count: u64,
    #[serde_as(as = "Option<DisplayFromStr>")]
    some_count: Option<i8>,
    #[serde_as(as = "serde_with::Bytes")]
    bytes: Vec<u8>,
    #[serde_as(as = "Option<serde_with::Bytes>")]
    key: Option<[u8; 2]>,
    hex: Hex,
}

fn with_modules() -> WithModules {
    WithModules {
        bytes: vec![1, 200],
        some_bytes: Some(vec![2]),
        key: [1, 2, 200],
        halves: [3].into(),
        big: [200; 33],
        long: [300; 33],
        compact: parsed("67e55044-10b1-426f-9247-bb680e5fe0c8"),
        price: parsed("1.50"),
        some_price: Some(parsed("-0.1")),
        wait: Duration::from_secs(90),
        some_wait: Some(Duration::from_millis(5)),
        no_wait: None,
    }
}

fn unix_times() -> UnixTimes {
    UnixTimes {
        seconds: parsed("1969-07-20T20:17:40Z"),
        some_seconds: Some(parsed("1969-07-20T20:17:40Z")),
        milliseconds: parsed("1969-07-20T20:17:40.123Z"),
        some_milliseconds: Some(parsed("1969-07-20T20:17:40.123Z")),
        microseconds: parsed("1969-07-20T20:17:40.123Z"),
        some_microseconds: Some(parsed("1969-07-20T20:17:40.123Z")),
        nanoseconds: parsed("1969-07-20T20:17:40.123Z"),
        some_nanoseconds: Some(parsed("1969-07-20T20:17:40.123Z")),
    }
}

fn short_vecs() -> ShortVecs {
    ShortVecs { bytes: vec![7; 130], words: vec![1, 300] }
}

fn converted() -> Converted {
    Converted { count: 300, some_count: Some(-1), bytes: vec![1, 200], key: Some([1, 200]), hex: Hex(255) }
}

pub fn cases() -> Vec<Case> {
    vec![
        case("WithModules", ALL, with_modules()),
        case("UnixTimes", ALL, unix_times()),
        case("ShortVecs", KEYLESS, short_vecs()),
        case("Converted", ALL, converted()),
        case(
            "UnixTimes/exact",
            ALL,
            UnixTimes {
                microseconds: parsed("2024-02-29T12:00:00.123456Z"),
                nanoseconds: parsed("2024-02-29T12:00:00.123456789Z"),
                ..unix_times()
            },
        ),
        case("Sparse", KEYED, Sparse { absent: None, there: Some(1), always: None }),
        case("Sparse/full", ALL, Sparse { absent: Some(0), there: Some(1), always: None }),
        case("Patch", KEYED, Patch { limit: None }),
        case("Patch/null", KEYED, Patch { limit: Some(None) }),
        case("Patch/set", KEYED, Patch { limit: Some(Some(300)) }),
        case("OwnPatch", KEYED, OwnPatch { note: cleared(), limit: None }),
        case("OwnPatch/null", KEYED, OwnPatch { note: cleared(), limit: Some(None) }),
        case("OwnPatch/set", KEYED, OwnPatch { note: cleared(), limit: Some(Some(300)) }),
    ]
}
