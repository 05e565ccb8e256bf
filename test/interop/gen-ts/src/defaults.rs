//! Defaults, and the predicates that leave a field out. The test has both sides read a message without keys.

use crate::case::*;
use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use serde_repr::{Deserialize_repr, Serialize_repr};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::{net::SocketAddr, num::NonZeroU8, path::PathBuf, time::Duration};
use uuid::Uuid;

const LIMIT: u16 = 150;
const NAME: &str = "name";
type Alias = Vec<u16>;

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Mode {
    Fast,
    #[default]
    Slow,
}

#[derive(Debug, Default, Serialize, Deserialize)]
enum Action {
    #[default]
    Rest,
    Wait(u8),
    Go {
        speed: u8,
    },
}

#[derive(Debug, Default, Serialize_repr, Deserialize_repr)]
#[repr(u8)]
enum Priority {
    High = 1,
    #[default]
    Low = 9,
}

#[derive(Debug, Serialize, Deserialize)]
struct Retries(u8);

impl Default for Retries {
    fn default() -> Self {
        Self(3)
    }
}

#[derive(Debug, Default, Serialize, Deserialize)]
struct Point {
    x: i8,
    y: i8,
}

#[derive(Debug, Default, Serialize, Deserialize)]
struct Span<T> {
    from: T,
    to: T,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(default)]
struct Settings {
    port: u16,
    retries: Retries,
    #[serde(default)]
    own: u8,
    #[serde(skip_serializing_if = "Option::is_none")]
    proxy: Option<String>,
}

impl Default for Settings {
    fn default() -> Self {
        Self { port: 8080, retries: Retries::default(), own: 1, proxy: Some("a".into()) }
    }
}

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default = "Preset::usual")]
struct Preset {
    level: u8,
}

impl Preset {
    fn usual() -> Preset {
        Preset { level: 5 }
    }
}

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
struct Blank {
    byte: u8,
    wide: i64,
    float: f32,
    flag: bool,
    letter: char,
    text: String,
    unit: (),
    option: Option<u8>,
    bytes: Vec<u8>,
    list: Vec<String>,
    hash: [u8; 2],
    points: [Point; 2],
    tuple: (u8, String),
    boxed: Box<u16>,
    record: BTreeMap<String, u8>,
    map: HashMap<String, u8>,
    set: BTreeSet<u8>,
    span: Duration,
    path: PathBuf,
    id: Uuid,
    epoch: DateTime<Utc>,
    key: serde_bytes::ByteArray<2>,
    buffer: serde_bytes::ByteBuf,
    bounded: heapless::String<4>,
    mode: Mode,
    action: Action,
    priority: Priority,
    retries: Retries,
    point: Point,
    settings: Settings,
    generic: Span<u8>,
    alias: Alias,
}

#[derive(Debug, Default, Serialize, Deserialize)]
struct Given {
    #[serde(default = "given::limit")]
    limit: u16,
    #[serde(default = "given::least")]
    least: i64,
    #[serde(default = "given::ratio")]
    ratio: f32,
    #[serde(default = "given::large")]
    large: f64,
    #[serde(default = "given::yes")]
    yes: bool,
    #[serde(default = "given::letter")]
    letter: char,
    #[serde(default = "given::greeting")]
    greeting: String,
    #[serde(default = "given::name")]
    name: String,
    #[serde(default = "given::path")]
    path: PathBuf,
    #[serde(default = "given::some")]
    some: Option<u8>,
    #[serde(default = "given::words")]
    words: Vec<String>,
    #[serde(default = "given::bytes")]
    bytes: Vec<u8>,
    #[serde(default = "given::array")]
    array: [i8; 2],
    #[serde(default = "given::tuple")]
    tuple: (u8, bool),
    #[serde(default = "given::boxed")]
    boxed: Box<u8>,
    #[serde(default = "given::wait")]
    wait: Duration,
    #[serde(default = "given::exact")]
    exact: Duration,
    #[serde(default = "given::mode")]
    mode: Mode,
    #[serde(default = "given::action")]
    action: Action,
    #[serde(default = "given::moving")]
    moving: Action,
    #[serde(default = "given::priority")]
    priority: Priority,
    #[serde(default = "given::retries")]
    retries: Retries,
    #[serde(default = "given::point")]
    point: Point,
    #[serde(default = "given::span")]
    span: Span<u8>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(default)]
struct Made {
    address: SocketAddr,
    since: DateTime<Utc>,
    id: Uuid,
    workers: NonZeroU8,
    ports: std::ops::Range<u16>,
    outcome: Result<u8, String>,
    set: BTreeSet<i8>,
    record: BTreeMap<String, u8>,
    buffer: serde_bytes::ByteBuf,
    counter: std::num::Wrapping<u8>,
    ceiling: f64,
    widened: f64,
}

impl Default for Made {
    fn default() -> Self {
        Self {
            address: "[0:0::1]:80".parse().unwrap(),
            since: "2024-02-29T12:00:00+01:00".parse().expect("a time"),
            id: Uuid::from_u128(0xfe << 120),
            workers: NonZeroU8::new(4).unwrap(),
            ports: 1..LIMIT,
            outcome: Ok(1),
            set: BTreeSet::from([1, -1]),
            record: [(NAME.into(), 1)].into(),
            buffer: vec![1, 200].into(),
            counter: std::num::Wrapping(9),
            ceiling: f64::INFINITY,
            widened: f64::from(0.1f32),
        }
    }
}

mod given {
    use super::*;

    pub(super) fn limit() -> u16 {
        LIMIT * 2 + 1
    }
    pub(super) fn least() -> i64 {
        i64::MIN
    }
    pub(super) fn ratio() -> f32 {
        0.1
    }
    pub(super) fn large() -> f64 {
        -1_000.5e3
    }
    pub(super) fn yes() -> bool {
        true
    }
    pub(super) fn letter() -> char {
        '\n'
    }
    pub(super) fn greeting() -> String {
        "it's".to_string()
    }
    pub(super) fn name() -> String {
        String::from(NAME)
    }
    pub(super) fn path() -> PathBuf {
        PathBuf::from("/srv")
    }
    pub(super) fn some() -> Option<u8> {
        Some(3)
    }
    pub(super) fn words() -> Vec<String> {
        vec!["a".into(), NAME.to_owned()]
    }
    pub(super) fn bytes() -> Vec<u8> {
        vec![1, 200]
    }
    pub(super) fn array() -> [i8; 2] {
        [1, -1]
    }
    pub(super) fn tuple() -> (u8, bool) {
        (1, true)
    }
    pub(super) fn boxed() -> Box<u8> {
        Box::new(4)
    }
    pub(super) fn wait() -> Duration {
        Duration::from_millis(1500)
    }
    pub(super) fn exact() -> Duration {
        Duration::new(1, 2)
    }
    pub(super) fn mode() -> Mode {
        Mode::Fast
    }
    pub(super) fn action() -> Action {
        Action::Wait(5)
    }
    pub(super) fn moving() -> Action {
        Action::Go { speed: 6 }
    }
    pub(super) fn priority() -> Priority {
        Priority::High
    }
    pub(super) fn retries() -> Retries {
        Retries(7)
    }
    pub(super) fn point() -> Point {
        Point { x: 1, ..Default::default() }
    }
    pub(super) fn span() -> Span<u8> {
        Span { from: 1, to: 2 }
    }
}

#[derive(Debug, Default, Serialize, Deserialize)]
struct Omitted {
    #[serde(default, skip_serializing_if = "Tags::is_empty")]
    tags: Tags,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    text: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    bytes: Vec<u8>,
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    slice: Alias,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    record: BTreeMap<String, u8>,
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    set: BTreeSet<u8>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    option: Option<u8>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    flag: bool,
    #[serde(default, skip_serializing_if = "is_false")]
    other_flag: bool,
    #[serde(default, skip_serializing_if = "is_zero")]
    count: u64,
    #[serde(default, skip_serializing_if = "is_slow")]
    mode: Mode,
    #[serde(default, skip_serializing_if = "is_default")]
    generic: u16,

    #[serde(default = "given::yes", skip_serializing_if = "is_true")]
    enabled: bool,
    #[serde(default = "given::ratio", skip_serializing_if = "is_usual_ratio")]
    ratio: f32,
}

#[derive(Debug, Default, Serialize, Deserialize)]
struct Tags(Vec<String>);

impl Tags {
    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

fn is_false(flag: &bool) -> bool {
    !*flag
}

fn is_true(flag: &bool) -> bool {
    *flag
}

fn is_zero(count: &u64) -> bool {
    *count == 0
}

fn is_slow(mode: &Mode) -> bool {
    mode == &Mode::Slow
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

fn is_usual_ratio(ratio: &f32) -> bool {
    *ratio == given::ratio()
}

pub fn cases() -> Vec<Case> {
    let full = Omitted {
        tags: Tags(vec!["c".into()]),
        text: "a".into(),
        bytes: vec![1],
        slice: vec![2],
        record: [("b".into(), 3)].into(),
        set: [4].into(),
        option: Some(0),
        flag: true,
        other_flag: true,
        count: 5,
        mode: Mode::Fast,
        generic: 6,
        enabled: false,
        ratio: 0.5,
    };
    vec![
        case("Blank", KEYED, Blank::default()),
        case("Given", ALL, Given::default()),
        case("Settings", KEYED, Settings::default()),
        case("Made", ALL, Made::default()),
        case("Preset", ALL, Preset::default()),
        case("Omitted", KEYED, Omitted { enabled: true, ratio: 0.1, ..Omitted::default() }),
        case("Omitted/full", KEYED, full),
    ]
}
