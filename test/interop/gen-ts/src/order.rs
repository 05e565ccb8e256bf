//! `BTreeSet` and `BTreeMap`, with keys of many kinds.

use crate::case::*;
use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, Utc};
use serde::{Deserialize, Serialize};
use serde_repr::{Deserialize_repr, Serialize_repr};
use std::collections::{BTreeMap, BTreeSet};
use std::net::{IpAddr, SocketAddr};
use std::time::{Duration, SystemTime, UNIX_EPOCH};
use std::{cmp::Reverse, ffi::CString, ffi::OsString, num::NonZeroI8, path::PathBuf};

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Name(String);

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Version {
    major: u8,
    label: Option<String>,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
enum Suit {
    Spades,
    Clubs,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
enum Card {
    Joker,
    Pip(u8, Suit),
    Face { rank: char },
    Stack(Vec<Card>),
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Sorting<T> {
    key: T,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize_repr, Deserialize_repr)]
#[repr(i8)]
enum Step {
    Up = 1,
    Down = -1,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
enum Falling {
    High = 2,
    Low = 1,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Shown {
    #[serde(with = "humantime_serde")]
    wait: Duration,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Omitting {
    #[serde(skip_serializing_if = "Option::is_none")]
    first: Option<u8>,
    second: u8,
}

#[derive(Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Backwards {
    number: u8,
}

impl Ord for Backwards {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        other.number.cmp(&self.number)
    }
}

impl PartialOrd for Backwards {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
struct ViaBackwards(Backwards);

#[derive(Debug, Serialize, Deserialize)]
struct Sorted {
    record: BTreeMap<String, u8>,
    names: BTreeMap<Name, u8>,
    signed: BTreeSet<i64>,
    chars: BTreeSet<char>,
    flags: BTreeSet<bool>,
    options: BTreeSet<Option<i8>>,
    tuples: BTreeSet<(u8, String)>,
    bytes: BTreeSet<Vec<u8>>,
    arrays: BTreeSet<[i8; 2]>,
    sets: BTreeSet<BTreeSet<u8>>,
    results: BTreeSet<Result<u8, u8>>,
    structs: BTreeSet<Version>,
    enums: BTreeSet<Card>,
    generic: BTreeSet<Sorting<i8>>,
    numbered: BTreeSet<Step>,
    non_zero: BTreeSet<NonZeroI8>,
    spans: BTreeSet<Duration>,
    moments: BTreeSet<SystemTime>,
    addresses: BTreeSet<IpAddr>,
    sockets: BTreeSet<SocketAddr>,
    c_strings: BTreeSet<CString>,
    os_strings: BTreeSet<OsString>,
    ids: BTreeSet<uuid::Uuid>,
    prices: BTreeSet<rust_decimal::Decimal>,
    urls: BTreeSet<url::Url>,
    utc: BTreeSet<DateTime<Utc>>,
    offsets: BTreeSet<DateTime<FixedOffset>>,
    dates: BTreeSet<NaiveDate>,
    times: BTreeSet<NaiveTime>,
    date_times: BTreeSet<NaiveDateTime>,
}

#[derive(Debug, Serialize, Deserialize)]
struct SortedKeys {
    numbers: BTreeMap<i16, u8>,
    tuples: BTreeMap<(u8, Suit), u8>,
}

#[derive(Debug, Serialize, Deserialize)]
struct SortedGaps {
    omitting: BTreeSet<Omitting>,
}

#[derive(Debug, Serialize, Deserialize)]
struct OwnOrders {
    reversed: BTreeSet<Reverse<u8>>,
    reversed_text: BTreeMap<Reverse<String>, u8>,
    paths: BTreeMap<PathBuf, u8>,
    versions: BTreeSet<semver::Version>,
    falling: BTreeSet<Falling>,
    by_hand: BTreeSet<ViaBackwards>,
    generic: BTreeSet<Sorting<Reverse<u8>>>,
    shown: BTreeSet<Shown>,
}

fn sorted() -> Sorted {
    Sorted {
        record: ["10", "9", "b", "\u{ffff}", "😀"].map(|key| (key.into(), 1)).into(),
        names: ["b", "a"].map(|key| (Name(key.into()), 1)).into(),
        signed: [10, -1, 9].into(),
        chars: ['😀', '\u{ffff}', 'a'].into(),
        flags: [true, false].into(),
        options: [Some(-1), None].into(),
        tuples: [(2, "a".into()), (1, "b".into()), (1, "a".into())].into(),
        bytes: [vec![2], vec![1, 0], vec![1]].into(),
        arrays: [[1, -1], [-1, 1]].into(),
        sets: [[2].into(), [3, 1].into()].into(),
        results: [Err(1), Ok(2)].into(),
        structs: [(2, None), (1, Some("a".into())), (1, None)].map(|(major, label)| Version { major, label }).into(),
        enums: [
            Card::Stack(vec![Card::Joker]),
            Card::Face { rank: 'K' },
            Card::Pip(1, Suit::Clubs),
            Card::Pip(1, Suit::Spades),
            Card::Joker,
        ]
        .into(),
        generic: [1, -1].map(|key| Sorting { key }).into(),
        numbered: [Step::Up, Step::Down].into(),
        non_zero: ["1", "-1"].map(parsed).into(),
        spans: [10_000, 9_001, 9_000].map(Duration::from_millis).into(),
        moments: [10, 9].map(|secs| UNIX_EPOCH + Duration::from_secs(secs)).into(),
        addresses: ["::1", "192.0.2.10", "192.0.2.9"].map(parsed).into(),
        sockets: ["[::1]:1", "192.0.2.1:10", "192.0.2.1:9"].map(parsed).into(),
        c_strings: [c"ab".into(), c"a".into()].into(),
        os_strings: ["b".into(), "ab".into()].into(),
        ids: [u128::MAX, 1].map(uuid::Uuid::from_u128).into(),
        prices: ["10", "9.5", "-1"].map(parsed).into(),
        urls: ["https://b.example/", "https://a.example/z"].map(parsed).into(),
        utc: ["2024-01-01T00:00:00.500Z", "2024-01-01T00:00:00Z"].map(parsed).into(),
        offsets: ["2024-01-01T01:00:00+05:00", "2024-01-01T00:00:00+01:00"].map(parsed).into(),
        dates: ["+10000-01-01", "2024-01-01"].map(parsed).into(),
        times: ["10:00:00.5", "10:00:00"].map(parsed).into(),
        date_times: ["+10000-01-01T00:00:00", "2024-01-01T00:00:00"].map(parsed).into(),
    }
}

fn sorted_keys() -> SortedKeys {
    SortedKeys { numbers: [(300, 1), (-1, 2)].into(), tuples: [((1, Suit::Clubs), 1), ((1, Suit::Spades), 2)].into() }
}

fn sorted_gaps() -> SortedGaps {
    SortedGaps { omitting: [(Some(0), 1), (None, 2)].map(|(first, second)| Omitting { first, second }).into() }
}

fn own_orders() -> OwnOrders {
    OwnOrders {
        reversed: [1, 2].map(Reverse).into(),
        reversed_text: ["1", "2"].map(|key| (Reverse(key.into()), 1)).into(),
        paths: ["a/b", "a.b"].map(|key| (key.into(), 1)).into(),
        versions: ["1.10.0", "1.9.0"].map(parsed).into(),
        falling: [Falling::High, Falling::Low].into(),
        by_hand: [1, 2].map(|number| ViaBackwards(Backwards { number })).into(),
        generic: [1, 2].map(|key| Sorting { key: Reverse(key) }).into(),
        shown: [10, 9].map(|secs| Shown { wait: Duration::from_secs(secs) }).into(),
    }
}

pub fn cases() -> Vec<Case> {
    vec![
        case("Sorted", ALL, sorted()),
        case("SortedKeys", ANY_KEY, sorted_keys()),
        case("SortedGaps", KEYED, sorted_gaps()),
        case("OwnOrders", ALL, own_orders()),
    ]
}
