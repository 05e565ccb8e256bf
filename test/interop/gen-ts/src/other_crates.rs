//! The types of other crates that gen-ts knows.

use crate::case::*;
use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, Utc};
use serde::{Deserialize, Serialize};

#[derive(Debug, Serialize, Deserialize)]
struct Calendar {
    utc: DateTime<Utc>,
    whole: DateTime<chrono::Utc>,
    offset: DateTime<FixedOffset>,
    date: NaiveDate,
    time: NaiveTime,
    both: NaiveDateTime,
}

#[derive(Debug, Serialize, Deserialize)]
struct Texts {
    id: uuid::Uuid,
    price: rust_decimal::Decimal,
    url: url::Url,
    version: semver::Version,
    wanted: semver::VersionReq,
}

#[derive(Debug, Serialize, Deserialize)]
struct Buffers {
    buffer: serde_bytes::ByteBuf,
    #[serde(with = "serde_bytes")]
    boxed: Box<serde_bytes::Bytes>,
    array: serde_bytes::ByteArray<3>,
    frozen: bytes::Bytes,
    growing: bytes::BytesMut,
}

#[derive(Debug, Serialize, Deserialize)]
struct Bounded {
    vec: heapless::Vec<u8, 4>,
    deque: heapless::Deque<u16, 2>,
    string: heapless::String<4>,
    linear: heapless::LinearMap<String, u8, 2>,
    map: heapless::index_map::FnvIndexMap<heapless::String<2>, u8, 2>,
    set: heapless::index_set::FnvIndexSet<u16, 2>,
    array_vec: arrayvec::ArrayVec<u16, 2>,
    array_string: arrayvec::ArrayString<4>,
    small: smallvec::SmallVec<[u16; 1]>,
    small_bytes: smallvec::SmallVec<[u8; 4]>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Tables {
    index_map: indexmap::IndexMap<String, u8>,
    index_set: indexmap::IndexSet<u16>,
    brown_map: hashbrown::HashMap<String, u8>,
    brown_set: hashbrown::HashSet<u16>,
    fx_map: rustc_hash::FxHashMap<String, u8>,
    fx_set: rustc_hash::FxHashSet<u16>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Dynamic {
    value: nson::Value,
    map: nson::Map,
    id: nson::Id,
    stamp: nson::TimeStamp,
    json: serde_json::Value,
}

fn calendar() -> Calendar {
    Calendar {
        utc: parsed("2024-02-29T12:00:00.123Z"),
        whole: parsed("1969-02-28T12:00:00Z"),
        offset: parsed("2024-02-29T12:00:00.123456789+05:30"),
        date: parsed("2024-02-29"),
        time: parsed("23:59:01.5"),
        both: parsed("2024-02-29T23:59:01"),
    }
}

fn texts() -> Texts {
    Texts {
        id: parsed("67e55044-10b1-426f-9247-bb680e5fe0c8"),
        price: parsed("-12.340"),
        url: parsed("https://example.com/a?b"),
        version: parsed("1.2.3-rc.1"),
        wanted: parsed(">=1.2, <2"),
    }
}

fn buffers() -> Buffers {
    Buffers {
        buffer: vec![1, 200].into(),
        boxed: Box::<[u8]>::from([3]).into(),
        array: serde_bytes::ByteArray::new([1, 2, 200]),
        frozen: vec![4, 200].into(),
        growing: b"ab"[..].into(),
    }
}

fn bounded() -> Bounded {
    Bounded {
        vec: [1, 200].into_iter().collect(),
        deque: deque_of(300),
        string: parsed("éé"),
        linear: [("b".into(), 1), ("a".into(), 2)].into_iter().collect(),
        map: [(parsed("b"), 1), (parsed("a"), 2)].into_iter().collect(),
        set: [300, 1].into_iter().collect(),
        array_vec: [300, 1].into(),
        array_string: parsed("éé"),
        small: vec![1, 300].into(),
        small_bytes: vec![1, 200].into(),
    }
}

fn tables() -> Tables {
    Tables {
        index_map: [("b".into(), 1), ("2".into(), 2), ("1".into(), 3)].into(),
        index_set: [300, 1].into(),
        brown_map: [("a".into(), 1)].into(),
        brown_set: [300].into(),
        fx_map: [("a".into(), 1)].into_iter().collect(),
        fx_set: [300].into_iter().collect(),
    }
}

fn dynamic() -> Dynamic {
    Dynamic {
        value: nson::Value::U16(300),
        map: nson::m! { "b": 1, "a": [true, "x"] },
        id: nson::Id::with_bytes(*b"twelve bytes"),
        stamp: 1_700_000_000u64.into(),
        json: serde_json::json!({ "b": [1, -1, 2.5, null], "a": { "2": true, "1": "x" } }),
    }
}

pub fn cases() -> Vec<Case> {
    vec![
        case("Calendar", ALL, calendar()),
        case("Texts", ALL, texts()),
        case("Buffers", ALL, buffers()),
        case("Bounded", ALL, bounded()),
        case("Tables", ALL, tables()),
        case("Dynamic", NSON, dynamic()),
        case("Calendar/exact", ALL, Calendar { utc: parsed("2024-02-29T12:00:00.123456789Z"), ..calendar() }),
    ]
}

fn deque_of(item: u16) -> heapless::Deque<u16, 2> {
    let mut deque = heapless::Deque::new();
    deque.push_back(item).unwrap();
    deque
}
