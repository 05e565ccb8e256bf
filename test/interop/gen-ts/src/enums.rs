//! The shapes of enums, and serde's attributes on them and on their variants.

use crate::case::*;
use serde::{Deserialize, Serialize};
use serde_repr::{Deserialize_repr, Serialize_repr};

#[derive(Debug, Serialize, Deserialize)]
enum External {
    Unit,
    Newtype(u16),
    Nothing(()),
    Tuple(u8, String),
    NoMembers(),
    Struct {
        x: i8,
    },
    NoFields {},
    Skipped(#[serde(skip)] u8),
    Gap(#[serde(skip)] u8, u8),
    #[serde(rename = "7", alias = "seven")]
    Digits(u8),
    #[serde(skip)]
    Local(std::time::Instant),
}

#[derive(Debug, Serialize, Deserialize)]
enum Plain {
    High = 10,
    #[serde(alias = "mid")]
    Middle = 5,
    #[serde(other)]
    Unknown,
}

#[derive(Debug, Serialize, Deserialize)]
struct Inner {
    depth: i32,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case", rename_all_fields = "camelCase")]
enum Internal {
    PowerOff,
    MoveTo {
        far_x: i32,
    },
    #[serde(rename_all = "UPPERCASE")]
    Shout {
        loud_text: String,
    },
    Wrapped(Inner),
    #[serde(other)]
    Unknown,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(tag = "t", content = "c", deny_unknown_fields)]
enum Adjacent {
    Unit,
    Newtype(i32),
    Tuple(i32, String),
    Struct { x: i32 },
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(untagged)]
enum Untagged {
    Nothing,
    Number(i32),
    Text(String),
    Pair(i32, i32),
    Point { x: i32 },
    Many(Vec<Untagged>),
}

#[derive(Debug, Serialize, Deserialize)]
enum PartlyTagged {
    Stop,
    Go(i32),
    #[serde(untagged)]
    Tagged(String),
}

#[derive(Debug, Serialize, Deserialize)]
enum Void {}

const BASE: i16 = 100;

#[derive(Debug, Serialize_repr, Deserialize_repr)]
#[repr(i16)]
enum Code {
    Lost = -1,
    Zero,
    Far = BASE * 3,
    Next,
}

#[derive(Debug, Serialize_repr, Deserialize_repr)]
#[repr(u64)]
enum WideCode {
    Big = 1 << 40,
}

#[derive(Debug, Serialize, Deserialize)]
struct Variants {
    external: Vec<External>,
    plain: [Plain; 3],
    void: Option<Void>,
    codes: [Code; 4],
    wide: WideCode,
}

#[derive(Debug, Serialize, Deserialize)]
struct Taggings {
    internal: Vec<Internal>,
    adjacent: Vec<Adjacent>,
    untagged: Untagged,
    partly: Vec<PartlyTagged>,
}

fn variants() -> Variants {
    Variants {
        external: vec![
            External::Unit,
            External::Newtype(300),
            External::Nothing(()),
            External::Tuple(1, "a".into()),
            External::Struct { x: -1 },
            External::NoFields {},
            External::Skipped(0),
            External::Gap(0, 1),
            External::Digits(7),
        ],
        plain: [Plain::High, Plain::Middle, Plain::Unknown],
        void: None,
        codes: [Code::Lost, Code::Zero, Code::Far, Code::Next],
        wide: WideCode::Big,
    }
}

fn taggings() -> Taggings {
    Taggings {
        internal: vec![
            Internal::PowerOff,
            Internal::MoveTo { far_x: 1 },
            Internal::Shout { loud_text: "a".into() },
            Internal::Wrapped(Inner { depth: 2 }),
            Internal::Unknown,
        ],
        adjacent: vec![Adjacent::Unit, Adjacent::Newtype(1), Adjacent::Tuple(2, "a".into()), Adjacent::Struct { x: 3 }],
        untagged: Untagged::Many(vec![
            Untagged::Nothing,
            Untagged::Number(1),
            Untagged::Text("a".into()),
            Untagged::Pair(2, 3),
            Untagged::Point { x: 4 },
        ]),
        partly: vec![PartlyTagged::Stop, PartlyTagged::Go(1), PartlyTagged::Tagged("a".into())],
    }
}

pub fn cases() -> Vec<Case> {
    vec![
        case("Variants", ALL, variants()),
        case("Taggings", NSON, taggings()),
        case("Internal", KEYED, Internal::MoveTo { far_x: 1 }),
        case("Untagged", KEYED, Untagged::Point { x: 1 }),
        // The nson crate writes no tuple variant without members.
        case("External", ANY_KEY, External::NoMembers()),
        case("Plain", ALL, Plain::Unknown),
    ]
}
