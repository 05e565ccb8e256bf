use crate::formats::Feature::Keys;
use crate::table::{case, read_as, refused_as, Case};
use indexmap::{indexmap, IndexMap};
use serde::{Deserialize, Serialize};

/// A sender's enum and a reader's, which has an alias and lacks the last two variants, under one tagging.
macro_rules! versions {
    ($name:ident $(, $($tagging:tt)+)?) => {
        mod $name {
            use serde::{Deserialize, Serialize};

            #[derive(Serialize, Debug)]
            $(#[serde($($tagging)+)])?
            pub enum Sent {
                Old { x: u8 },
                Unknown,
                Next,
                Data { x: u8 },
            }

            #[derive(Serialize, Deserialize, Debug)]
            $(#[serde($($tagging)+)])?
            pub enum Read {
                #[serde(alias = "Old")]
                New { x: u8 },
                #[serde(other)]
                Unknown,
            }

            pub fn without_data() -> crate::table::Case {
                let sent = vec![Sent::Old { x: 2 }, Sent::Next, Sent::Unknown];
                let read = vec![Read::New { x: 2 }, Read::Unknown, Read::Unknown];
                crate::table::read_as(concat!("alias and other, ", stringify!($name)), sent, read)
            }

            pub fn with_data() -> (Sent, u8) {
                (Sent::Data { x: 2 }, 7)
            }
        }
    };
}

versions!(external);
versions!(internal, tag = "t");
versions!(adjacent, tag = "t", content = "c");

#[derive(Serialize, Debug)]
enum Skipping {
    A,
    #[serde(skip)]
    #[allow(dead_code)]
    Local,
    C,
}

/// serde reads `Skipping` with other numbers than it writes. This reads what it writes.
#[derive(Deserialize, Debug)]
enum Unskipped {
    A,
    Local,
    C,
}

#[derive(Serialize, Deserialize, Debug)]
#[serde(tag = "t")]
enum Mixed {
    A {
        x: u8,
    },
    #[serde(untagged)]
    Rest {
        y: u8,
    },
}

#[derive(Serialize, Deserialize, Debug)]
struct Around<A, B> {
    first: u8,
    #[serde(flatten)]
    a: A,
    #[serde(flatten)]
    b: B,
    last: u8,
}

#[derive(Serialize, Deserialize, Debug)]
#[serde(deny_unknown_fields)]
struct Strict {
    #[serde(flatten)]
    a: External,
}

#[derive(Serialize, Deserialize, Debug)]
enum External {
    Stop,
    #[serde(alias = "Was")]
    Level(u8),
    Span(u8, u8),
    Move {
        x: u8,
    },
}

#[derive(Serialize, Deserialize, Debug)]
#[serde(tag = "t")]
enum Internal {
    Stop,
    Move { x: u8 },
}

#[derive(Serialize, Deserialize, Debug)]
#[serde(tag = "t", content = "c")]
enum Adjacent {
    Stop,
    Level(u8),
}

#[derive(Serialize, Deserialize, Debug)]
#[serde(untagged)]
enum Untagged {
    Y { y: u8 },
    Z { z: u8 },
}

#[derive(Serialize, Deserialize, Debug)]
#[serde(tag = "k")]
enum Holding {
    External(External),
    Internal(Internal),
    Untagged(Untagged),
}

fn around<A, B>(a: A, b: B) -> Around<A, B> {
    Around { first: 1, a, b, last: 2 }
}

fn each<A, const N: usize>(values: [A; N]) -> Vec<Around<A, ()>> {
    values.into_iter().map(|a| around(a, ())).collect()
}

fn rest(key: &str) -> IndexMap<String, u8> {
    indexmap! { key.into() => 5 }
}

fn flattened() -> Vec<Case> {
    use External::{Level, Move, Span, Stop};
    let shuffled = indexmap! { "last" => 2u8, "z" => 5, "Was" => 3, "first" => 1 };
    let held = vec![
        Holding::External(Stop),
        Holding::External(Level(3)),
        Holding::Internal(Internal::Move { x: 4 }),
        Holding::Untagged(Untagged::Z { z: 6 }),
    ];
    vec![
        case("flatten an external tag", each([Stop, Level(200), Span(3, 4), Move { x: 4 }])),
        case("flatten an internal tag", each([Internal::Stop, Internal::Move { x: 4 }])),
        case("flatten an adjacent tag", each([Adjacent::Stop, Adjacent::Level(3)])),
        case("flatten an untagged enum", each([Untagged::Y { y: 5 }, Untagged::Z { z: 6 }])),
        case("flatten an option of an enum", each([Some(Internal::Stop), None])),
        case("flatten an enum with an untagged variant", each([Mixed::A { x: 4 }, Mixed::Rest { y: 5 }])),
        case("flatten two enums", around(Internal::Move { x: 4 }, Level(3))),
        case("flatten an enum and a record", around(Level(3), rest("z"))),
        read_as("flatten an enum with shuffled and aliased keys", shuffled, around(Level(3), rest("z"))),
        read_as(
            "flatten leaves an untagged enum's keys to a record",
            around(Untagged::Y { y: 5 }, ()),
            around(Untagged::Y { y: 5 }, rest("y")),
        ),
        case("flatten an enum under denyUnknownFields", Strict { a: Level(3) }),
        refused_as::<Strict>("flatten an enum, and refuse another key", indexmap! { "Level" => 3u8, "z" => 5 }, "`z`"),
        refused_as::<Strict>("flatten misses a variant", IndexMap::<String, u8>::new(), "no variant"),
        case("an internal tag around an enum", held),
    ]
}

pub fn cases() -> Vec<Case> {
    let others = [
        internal::without_data(),
        adjacent::without_data(),
        read_as("other steps over data, external", external::with_data(), (external::Read::Unknown, 7u8)),
        read_as("other steps over data, internal", internal::with_data(), (internal::Read::Unknown, 7u8)),
        refused_as::<(adjacent::Read, u8)>("other refuses data, adjacent", adjacent::with_data(), "unit variant"),
        case("an untagged variant", vec![Mixed::A { x: 4 }, Mixed::Rest { y: 5 }]),
    ];
    let everywhere = [
        external::without_data(),
        read_as("indexes", vec![Skipping::A, Skipping::C], vec![Unskipped::A, Unskipped::C]),
    ];
    flattened().into_iter().chain(others).map(|case| case.retyping_needs(Keys)).chain(everywhere).collect()
}
