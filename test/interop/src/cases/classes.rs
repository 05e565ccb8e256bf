use crate::formats::Feature::{Keys, NsonTypes};
use crate::table::{case, native_case, read_as, Case};
use bincode::{Decode, Encode};
use nson::{Id, TimeStamp};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

#[derive(Serialize, Deserialize, Encode, Decode, Debug)]
struct Position {
    x: i16,
    y: i16,
}

#[derive(Serialize, Deserialize, Encode, Decode, Debug)]
struct Empty {}

#[derive(Serialize, Deserialize, Debug)]
struct Reading {
    id: Id,
    at: TimeStamp,
    celsius: i16,
    humidity: u8,
    raw: ByteBuf,
}

#[derive(Serialize, Deserialize, Encode, Decode, Debug)]
struct Route {
    start: Position,
    stops: Vec<Position>,
    end: Option<Position>,
}

/// Rust has no inheritance: the base's fields come first, and a redeclared one keeps its place.
#[derive(Serialize, Deserialize, Debug)]
struct Lamp {
    serial: u32,
    label: String,
    level: u8,
}

#[derive(Serialize, Deserialize, Encode, Decode, Debug)]
struct Tree {
    value: i32,
    children: Vec<Tree>,
}

#[derive(Serialize, Deserialize, Encode, Decode, Debug)]
struct Link {
    value: u8,
    next: Option<Box<Link>>,
}

#[derive(Serialize, Deserialize, Debug)]
struct Renamed {
    #[serde(rename = "device-id")]
    device_id: u32,
    #[serde(rename = "温度")]
    temperature: f32,
    #[serde(rename = "a\"b'c\\")]
    quoted: bool,
}

#[derive(Serialize, Deserialize, Debug)]
struct OldSettings {
    host: String,
}

#[derive(Serialize, Deserialize, Debug)]
struct Settings {
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<String>,
    #[serde(default = "default_port")]
    port: u16,
    host: String,
    #[serde(default)]
    tags: Vec<String>,
    timeout: Option<u32>,
}

#[derive(Serialize)]
struct Flipped {
    y: i16,
    x: i16,
}

fn default_port() -> u16 {
    1883
}

fn at(x: i16, y: i16) -> Position {
    Position { x, y }
}

fn tree(value: i32, children: Vec<Tree>) -> Tree {
    Tree { value, children }
}

fn old_settings() -> OldSettings {
    OldSettings { host: "hub".into() }
}

fn bare_settings() -> Settings {
    Settings { note: None, port: 1883, host: "hub".into(), tags: vec![], timeout: None }
}

fn full_settings() -> Settings {
    Settings {
        note: Some("upstairs".into()),
        port: 8883,
        host: "hub".into(),
        tags: vec!["tls".into()],
        timeout: Some(30),
    }
}

pub fn cases() -> Vec<Case> {
    let reading = Reading {
        id: Id::new_raw(1_718_000_000_123, 0x0102, 0xa1b2_c3d4),
        at: TimeStamp(1_718_000_000),
        celsius: -1234,
        humidity: 61,
        raw: ByteBuf::from([0xde, 0xad]),
    };
    vec![
        native_case("class", at(3, -4)),
        native_case("class without fields", Empty {}),
        case("class made by create", at(5, 6)),
        case("class with NSON's own types", reading).needs(NsonTypes),
        native_case("class nested", Route { start: at(0, 0), stops: vec![at(1, 2), at(3, 4)], end: None }),
        native_case("class in an array", vec![at(1, 2), at(3, 4)]),
        case("struct", at(3, -4)),
        case("inheritance", Lamp { serial: 70_000, label: "desk".into(), level: 80 }),
        native_case("recursion through an array", tree(1, vec![tree(2, vec![tree(3, vec![])]), tree(4, vec![])])),
        native_case(
            "recursion through an option",
            (0..20).fold(None, |next, value| Some(Box::new(Link { value, next }))),
        ),
        case("name", Renamed { device_id: 9, temperature: 21.5, quoted: true }),
        case("optional present", full_settings()),
        case("optional absent", bare_settings()).needs(Keys),
        read_as("default fills missing keys", old_settings(), bare_settings()).needs(Keys),
        read_as("unknown keys are skipped", full_settings(), old_settings()).needs(Keys),
        read_as("keys in another order", Flipped { y: 2, x: 1 }, at(1, 2)).needs(Keys),
    ]
}
