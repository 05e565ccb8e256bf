//! The shapes of structs, and serde's attributes on them and on their fields.

use crate::case::*;
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, marker::PhantomData};

#[derive(Debug, Serialize, Deserialize)]
struct Unit;

#[derive(Debug, Serialize, Deserialize)]
struct Braces {}

#[derive(Debug, Serialize, Deserialize)]
struct Parentheses();

#[derive(Debug, Serialize, Deserialize)]
struct Meters(u16);

#[derive(Debug, Serialize, Deserialize)]
struct Maybe(Option<u8>);

#[derive(Debug, Serialize, Deserialize)]
struct Pair(u8, String);

#[derive(Debug, Serialize, Deserialize)]
struct Gap(#[serde(skip)] u8, u16);

#[derive(Debug, Serialize, Deserialize)]
#[serde(transparent)]
struct Label {
    text: String,
    #[serde(skip)]
    uses: u8,
    marker: PhantomData<u8>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(transparent)]
struct Perhaps {
    inner: Option<u8>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(transparent)]
struct Marked(PhantomData<u8>, u16);

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(from = "(u8, u8)", into = "(u8, u8)")]
struct Level {
    both: u16,
}

impl From<(u8, u8)> for Level {
    fn from((high, low): (u8, u8)) -> Self {
        Self { both: u16::from_be_bytes([high, low]) }
    }
}

impl From<Level> for (u8, u8) {
    fn from(level: Level) -> Self {
        level.both.to_be_bytes().into()
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
struct Port(u16);

impl TryFrom<String> for Port {
    type Error = std::num::ParseIntError;
    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse().map(Self)
    }
}

impl From<Port> for String {
    fn from(port: Port) -> Self {
        port.0.to_string()
    }
}

mod elsewhere {
    #[derive(Debug)]
    pub struct Size {
        pub width: u16,
        pub height: u16,
    }

    impl Size {
        pub fn height(&self) -> u16 {
            self.height
        }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "elsewhere::Size")]
struct SizeDef {
    width: u16,
    #[serde(getter = "elsewhere::Size::height")]
    height: u16,
}

impl From<SizeDef> for elsewhere::Size {
    fn from(SizeDef { width, height }: SizeDef) -> Self {
        Self { width, height }
    }
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(tag = "kind", rename = "stamped")]
struct Stamped {
    at: i32,
}

#[derive(Debug, Serialize, Deserialize)]
struct Place {
    city: String,
    zip: i32,
}

#[derive(Debug, Serialize, Deserialize)]
struct Floor {
    floor: i32,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Reach {
    Phone(String),
    Door { bell: i32 },
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(tag = "via")]
enum Route {
    Air,
    Road { lanes: i32 },
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, crate = "serde", expecting = "a name", bound = "")]
struct Renamed {
    #[serde(rename = "new name", alias = "old", alias = "older")]
    name: u8,
    #[serde(rename(serialize = "out", deserialize = "in"), alias = "out")]
    directed: u8,
    #[cfg_attr(all(), serde(rename = "2"))]
    second: u8,
    #[cfg(any())]
    never: u8,
    #[serde(skip)]
    cache: Option<std::time::Instant>,
    #[serde(skip_serializing, skip_deserializing)]
    scratch: u8,
}

#[derive(Debug, Serialize, Deserialize)]
struct OneWay {
    name: u8,
    #[serde(skip_serializing, default)]
    secret: u8,
    #[serde(skip_deserializing)]
    computed: u8,
}

#[derive(Debug, Serialize, Deserialize)]
struct Team {
    lead: Option<Box<Person>>,
    parts: Vec<Team>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Person {
    team: Box<Team>,
    role: Role,
}

#[derive(Debug, Serialize, Deserialize)]
enum Role {
    Guest,
    Deputy { of: Box<Person> },
    Heads(Team),
}

#[derive(Debug, Serialize, Deserialize)]
struct Shapes {
    unit: Unit,
    braces: Braces,
    parentheses: Parentheses,
    meters: Meters,
    maybe: Maybe,
    pair: Pair,
    gap: Gap,
    label: Label,
    marked: Marked,
    level: Level,
    port: Port,
    #[serde(with = "SizeDef")]
    size: elsewhere::Size,
}

#[derive(Debug, Serialize, Deserialize)]
struct HiddenNulls {
    unit: [Option<Unit>; 2],
    newtype: [Option<Maybe>; 2],
    boxed: [Option<Box<Option<u8>>>; 2],
    transparent: [Option<Perhaps>; 2],
}

#[derive(Debug, Serialize, Deserialize)]
struct Flattened {
    name: String,
    #[serde(flatten)]
    place: Place,
    #[serde(flatten)]
    floor: Option<Floor>,
    #[serde(flatten)]
    rest: BTreeMap<String, i32>,
}

#[derive(Debug, Serialize, Deserialize)]
struct FlattenedEnums {
    #[serde(flatten)]
    reach: Reach,
    #[serde(flatten)]
    route: Route,
    #[serde(flatten)]
    floor: Option<Box<Floor>>,
}

fn shapes() -> Shapes {
    Shapes {
        unit: Unit,
        braces: Braces {},
        parentheses: Parentheses(),
        meters: Meters(300),
        maybe: Maybe(None),
        pair: Pair(1, "a".into()),
        gap: Gap(0, 300),
        label: Label { text: "a".into(), uses: 0, marker: PhantomData },
        marked: Marked(PhantomData, 300),
        level: Level { both: 300 },
        port: Port(80),
        size: elsewhere::Size { width: 1, height: 300 },
    }
}

fn hidden_nulls() -> HiddenNulls {
    HiddenNulls {
        unit: [None, Some(Unit)],
        newtype: [None, Some(Maybe(None))],
        boxed: [None, Some(Box::new(None))],
        transparent: [None, Some(Perhaps { inner: None })],
    }
}

fn flattened() -> Flattened {
    Flattened {
        name: "a".into(),
        place: Place { city: "b".into(), zip: 1 },
        floor: None,
        rest: [("10".into(), 1), ("9".into(), 2), ("z".into(), 3)].into(),
    }
}

fn flattened_enums() -> FlattenedEnums {
    FlattenedEnums {
        reach: Reach::Door { bell: 1 },
        route: Route::Road { lanes: 2 },
        floor: Some(Box::new(Floor { floor: 3 })),
    }
}

pub fn cases() -> Vec<Case> {
    vec![
        case("Shapes", ALL, shapes()),
        case("HiddenNulls", KEYLESS, hidden_nulls()),
        case("Flattened", KEYED, flattened()),
        case("FlattenedEnums", KEYED, flattened_enums()),
        case("Stamped", KEYED, Stamped { at: 1 }),
        case("Renamed", ALL, Renamed { name: 1, directed: 2, second: 3, cache: None, scratch: 0 }),
        case("OneWay", KEYED, OneWay { name: 1, secret: 0, computed: 0 }),
        case("Person", ALL, deputy()),
    ]
}

fn deputy() -> Person {
    let team = |lead| Team { lead, parts: vec![Team { lead: None, parts: vec![] }] };
    let person = |lead, role| Box::new(Person { team: Box::new(team(lead)), role });
    *person(Some(person(None, Role::Guest)), Role::Deputy { of: person(None, Role::Heads(team(None))) })
}
