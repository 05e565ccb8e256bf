use crate::formats::Feature::Keys;
use crate::table::{case, refused_as, Case};
use chrono::DateTime;
use serde::{Deserialize, Serialize};
use serde_repr::{Deserialize_repr, Serialize_repr};
use solana_short_vec::{self as short_vec, ShortU16};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Serialize, Deserialize, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Shape {
    Line(i8),
    Dot,
}

#[derive(Serialize, Deserialize, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Backwards {
    First = 2,
    Second = 1,
}

#[derive(Serialize_repr, Deserialize_repr, Debug)]
#[repr(i8)]
enum Level {
    Low = -5,
    High = 100,
}

#[derive(Serialize_repr, Deserialize_repr, Debug)]
#[repr(i64)]
enum WideLevel {
    Low = -5,
}

#[derive(Serialize_repr, Deserialize_repr, Debug)]
#[repr(usize)]
enum Distance {
    Far = 70_000,
}

/// `ShortU16` has no `Debug`.
#[derive(Serialize, Deserialize)]
#[serde(transparent)]
struct Short(ShortU16);

impl std::fmt::Debug for Short {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.0 .0.fmt(formatter)
    }
}

#[derive(Serialize, Deserialize, Debug)]
struct Lists(#[serde(with = "short_vec")] Vec<u32>, #[serde(with = "short_vec")] Vec<u8>);

pub fn cases() -> Vec<Case> {
    let names = [("😀", 1u8), ("\u{ffff}", 2), ("9", 3), ("10", 4), ("a", 5)];
    let dates = [1500, 300_000_000_000_000, 1000, -100_000_000_000_000].map(DateTime::from_timestamp_millis);
    vec![
        case("typed array of 32 bytes", std::array::from_fn::<u8, 32, _>(|at| 255 - at as u8)),
        case("typed arrays with a length", ([-70_000i32, 1], [0.1f64])),
        case("sorted record", BTreeMap::from(names.map(|(name, value)| (name.to_string(), value)))),
        case("sorted map", BTreeMap::from([(10i32, true), (9, false), (-1, true)])),
        case(
            "sorted options",
            BTreeSet::from([(Some(0i16), false), (Some(-1), true), (Some(-1), false), (None, true)]),
        ),
        case("sorted lists", BTreeSet::from([vec![10i64], vec![9, 1], vec![], vec![9], vec![-1]])),
        case("sorted enums", BTreeSet::from([Shape::Dot, Shape::Line(1), Shape::Line(-1)])),
        case("sorted discriminants", BTreeSet::from([Backwards::First, Backwards::Second])),
        case("sorted dates", BTreeSet::from(dates.map(Option::unwrap))),
        case("byFormat", std::net::Ipv4Addr::new(192, 0, 2, 7)),
        case("reprEnum", (Level::Low, WideLevel::Low, Distance::Far)),
        refused_as::<Level>("reprEnum of an unknown number", 1i8, ""),
        case("ShortU16", [0, 127, 128, 16_383, 16_384, 65_535].map(|number| Short(ShortU16(number)))).lacks(Keys),
        case("short_vec", Lists(vec![1, 70_000], vec![7; 130])).lacks(Keys),
        // postcard drops the message of an error that a type raises.
        refused_as::<Short>("ShortU16 of a padded zero", [0x80u8, 0], "").lacks(Keys),
        refused_as::<Short>("ShortU16 padded to three bytes", [0xffu8, 0x81, 0], "").lacks(Keys),
        refused_as::<Short>("ShortU16 beyond 16 bits", [0x80u8, 0x80, 4], "").lacks(Keys),
        refused_as::<Short>("ShortU16 of four bytes", [0x80u8, 0x80, 0x80, 1], "").lacks(Keys),
    ]
}
