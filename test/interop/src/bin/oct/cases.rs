//! The twin of ../../../oct/cases.ts.

use crate::table::{sized, unbounded, Case};
use oct::decode::Decode;
use oct::encode::{Encode, SizedEncode};
use std::collections::{HashMap, HashSet};
use std::ffi::OsString;
use std::hash::{BuildHasherDefault, Hasher};
use std::net::SocketAddr;
use std::num::NonZeroUsize;
use std::ops::Bound;
use std::time::{Duration, UNIX_EPOCH};

#[derive(Debug, Decode, Encode, SizedEncode)]
struct Empty;

#[derive(Debug, Decode, Encode, SizedEncode)]
struct Position {
    x: i16,
    y: i16,
}

#[derive(Debug, Decode, Encode, SizedEncode)]
struct Mixed(u8, char, bool, usize, f64);

#[derive(Debug, Decode, Encode, SizedEncode)]
struct Reading {
    sensor: u32,
    at: Position,
    samples: [f32; 2],
    power: Power,
    age: Duration,
}

#[derive(Debug, Decode, Encode)]
struct Route {
    label: String,
    stops: Vec<Position>,
}

/// Stands in for `Option`, over which the crate cannot derive `Decode`.
#[derive(Debug, Decode, Encode, SizedEncode)]
#[repr(u8)]
enum Battery {
    None,
    Some(u16),
}

#[derive(Debug, Decode, Encode, SizedEncode)]
struct Status {
    main: Battery,
    spare: Battery,
}

#[derive(Debug, Decode, Encode, SizedEncode)]
pub enum Power {
    On,
    Off,
}

#[derive(Debug, Decode, Encode, SizedEncode)]
enum Speed {
    Slow = 10,
    Steady,
    Fast = 32767,
}

#[derive(Debug, Decode, Encode, SizedEncode)]
#[repr(u8)]
pub enum Priority {
    Low = 5,
    Normal,
    High = 255,
}

#[derive(Debug, Decode, Encode, SizedEncode)]
enum Command {
    Stop,
    Level(u8),
    Color(u8, u8, u8),
    Fade { to: u8, millis: u32 },
}

#[derive(Debug, Decode, Encode, SizedEncode)]
#[repr(u32)]
enum Shape {
    Point = 7,
    Circle { radius: f32 },
    Rectangle { width: u16, height: u32 } = 0x01020304,
}

/// Both variants of an enum whose last discriminant is the largest of its `repr`.
macro_rules! repr_case {
    ($repr:ident, $largest:tt) => {{
        #[derive(Debug, Decode, Encode, SizedEncode)]
        #[repr($repr)]
        enum Ends {
            First,
            Last = $largest,
        }
        sized(concat!("repr ", stringify!($repr)), [Ends::First, Ends::Last])
    }};
}

macro_rules! integer_cases {
    ($($integer:ident)*) => { vec![$(sized(stringify!($integer), [$integer::MIN, 1, $integer::MAX])),*] };
}

/// One hash for every key, which keeps a small table in the order of insertion.
#[derive(Default)]
struct Constant;

impl Hasher for Constant {
    fn write(&mut self, _: &[u8]) {}

    fn finish(&self) -> u64 {
        0
    }
}

type Map<K, V> = HashMap<K, V, BuildHasherDefault<Constant>>;
type Set<T> = HashSet<T, BuildHasherDefault<Constant>>;

fn scalars() -> Vec<Case> {
    vec![
        sized("f32", [1.5, -0.0, f32::MAX, f32::NEG_INFINITY, f32::NAN]),
        sized("f64", [0.1, -0.0, f64::MAX, f64::NEG_INFINITY, f64::NAN]),
        sized("usize", [0usize, 1, 65535]),
        sized("usize above its limit", 65536usize),
        sized("isize", [-32768isize, -1, 32767]),
        sized("isize above its limit", 32768isize),
        sized("isize below its limit", -32769isize),
        sized("bool", [false, true]),
        sized("char", ['\0', 'é', '\u{d7ff}', '\u{e000}', '🦀', char::MAX]),
        sized("unit", ()),
        sized("SystemTime", UNIX_EPOCH + Duration::from_secs(1_718_000_000)),
        sized("Duration", [Duration::ZERO, Duration::new(90, 500_000_000), Duration::MAX]),
    ]
}

fn collections() -> Vec<Case> {
    vec![
        unbounded("strings", ["", "plain", "é€🦀\0", "\u{feff}mark"].map(String::from)),
        unbounded("longest string", "a".repeat(65535)),
        unbounded("string above the limit", "a".repeat(65536)),
        unbounded("string above the limit in bytes alone", "é".repeat(32768)),
        unbounded("binary", vec![0u8, 127, 255]),
        unbounded("longest binary", vec![7u8; 65535]),
        unbounded("binary above the limit", vec![7u8; 65536]),
        unbounded("arrays", vec![vec![1u16, 258], vec![]]),
        unbounded("array of units", vec![(); 3]),
        unbounded("longest array", vec![true; 65535]),
        unbounded("array above the limit", vec![true; 65536]),
        unbounded("typed array", vec![1.5f32, -2.0]),
        unbounded("typed array above the limit", vec![0i16; 65536]),
        sized("fixed arrays", [[1u16, 2], [3, 4]]),
        sized("empty fixed array", [0u32; 0]),
        unbounded("map as pairs", vec![(3u8, 258u16), (1, 4)]),
        unbounded("set as an array", vec![9i16, -1]),
        sized("tuple", (1u8, -2i32, 3u64)),
        sized("Option", [None, Some(258u16)]),
        sized("Option of an empty class", [None, Some(Empty)]),
        unbounded("Option of a string", [Some(String::from("hi")), None]),
        sized("Result", [Ok(7u8), Err(-2i32)]),
        unbounded("map", Map::from_iter([(3u8, 258u16), (1, 4), (2, 5)])),
        unbounded("empty map", Map::<u8, u16>::default()),
        unbounded("record", Map::from_iter([("b", "x"), ("a", "")].map(|(k, v)| (k.to_string(), v.to_string())))),
        unbounded("set", Set::from_iter([9i16, -1, 4])),
    ]
}

fn structs() -> Vec<Case> {
    let at = || Position { x: 3, y: -4 };
    let age = Duration::new(2, 5);
    vec![
        sized("empty class", Empty),
        sized("struct", at()),
        sized("struct with options", Status { main: Battery::Some(3300), spare: Battery::None }),
        sized("tuple struct", Mixed(1, 'ß', true, 300, -0.5)),
        sized("class", Reading { sensor: 70000, at: at(), samples: [0.5, 8.0], power: Power::Off, age }),
        unbounded("class with no largest size", Route { label: "home".into(), stops: vec![at(), at()] }),
    ]
}

fn enums() -> Vec<Case> {
    use Command::*;
    vec![
        sized("enumeration", [Power::Off, Power::On]),
        sized("numeric enum", [Speed::Slow, Speed::Steady, Speed::Fast]),
        sized("repr and discriminants", [Priority::Low, Priority::Normal, Priority::High]),
        sized("variant", [Stop, Level(200), Color(255, 128, 0), Fade { to: 10, millis: 1500 }]),
        sized("union", [Shape::Point, Shape::Circle { radius: 2.5 }, Shape::Rectangle { width: 3, height: 4 }]),
        repr_case!(u8, 0xff),
        repr_case!(i8, 0x7f),
        repr_case!(u16, 0xffff),
        repr_case!(i16, 0x7fff),
        repr_case!(u32, 0xffff_ffff),
        repr_case!(i32, 0x7fff_ffff),
        repr_case!(u64, 0xffff_ffff_ffff_ffff),
        repr_case!(i64, 0x7fff_ffff_ffff_ffff),
        repr_case!(u128, 0xffff_ffff_ffff_ffff_ffff_ffff_ffff_ffff),
        repr_case!(i128, 0x7fff_ffff_ffff_ffff_ffff_ffff_ffff_ffff),
        repr_case!(usize, 0xffff),
        repr_case!(isize, 0x7fff),
    ]
}

fn std_types() -> Vec<Case> {
    let addresses = ["192.0.2.7:80", "[2001:db8::1%3]:65535"].map(|text| text.parse::<SocketAddr>().unwrap());
    let times = [UNIX_EPOCH + Duration::from_secs(1_700_000_000), UNIX_EPOCH - Duration::from_secs(1)];
    vec![
        sized("ipAddr", addresses.map(|address| address.ip())),
        sized("socketAddr", addresses),
        sized("systemTime", times),
        sized("exactSystemTime", times),
        sized("result", [Ok(1u8), Err(300u16)]),
        sized("RangeInclusive", 1u16..=300),
        sized("bound", [Bound::Unbounded, Bound::Included(3u8), Bound::Excluded(4)]),
        sized("nonZero", NonZeroUsize::MIN),
        unbounded("osString", OsString::from("aé")),
    ]
}

pub fn all() -> Vec<Case> {
    let integers = integer_cases!(u8 i8 u16 i16 u32 i32 u64 i64 u128 i128);
    [integers, scalars(), collections(), std_types(), structs(), enums()].into_iter().flatten().collect()
}
