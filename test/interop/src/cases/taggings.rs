use crate::formats::Feature::{ExactScalars, Keys};
use crate::table::{case, read_as, refused_as, Case};
use indexmap::{indexmap, IndexMap};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, Debug)]
struct Target {
    room: String,
}

/// One enum under a tagging, with a case for each way to declare it.
macro_rules! tagged {
    ($tagging:literal, $($attribute:tt)*) => {{
        #[derive(Serialize, Deserialize, Debug)]
        #[serde($($attribute)*)]
        enum Command {
            Stop,
            Level(u8),
            Color(u8, u8, u8),
            Fade { to: u8, millis: u32 },
            Select(Target),
        }
        let all = || {
            let select = Command::Select(Target { room: "hall".into() });
            vec![Command::Stop, Command::Level(80), Command::Color(1, 2, 3), Command::Fade { to: 10, millis: 1500 }, select]
        };
        vec![
            case(concat!($tagging, " variant"), all()),
            case(concat!($tagging, " union"), all()),
            case(concat!($tagging, " subclasses"), all()),
            case(concat!($tagging, " subclass as its own type"), Command::Fade { to: 10, millis: 1500 }),
        ]
    }};
}

/// An internal tag needs keys to stand among, so there is no tuple variant and no newtype around a number.
#[derive(Serialize, Deserialize, Debug)]
#[serde(tag = "type")]
enum Internal {
    Stop,
    Fade { to: u8, millis: u32 },
    Select(Target),
}

#[derive(Serialize, Deserialize, Debug)]
#[serde(tag = "type")]
enum Payload {
    Nothing(()),
    Counts(IndexMap<String, u8>),
    Wrapped(Target),
}

#[derive(Serialize, Deserialize, Debug)]
#[serde(tag = "type")]
enum Bare {
    Level(u8),
}

#[derive(Serialize, Deserialize, Debug)]
#[serde(tag = "type", deny_unknown_fields, rename_all_fields = "camelCase")]
enum Strict {
    Move { room_name: String },
}

#[derive(Serialize, Deserialize, Debug)]
#[serde(tag = "t", content = "c")]
enum Adjacent {
    Stop,
    Say(String),
    Limit(Option<u8>),
}

/// An adjacent tag travels as a unit variant, which not every format writes as text.
#[derive(Serialize)]
enum Tag {
    Stop,
    Say,
    Limit,
}

#[derive(Serialize)]
struct Late {
    c: &'static str,
    other: &'static str,
    t: Tag,
}

#[derive(Serialize)]
struct NullContent {
    t: Tag,
    c: (),
}

#[derive(Serialize, Deserialize, Debug)]
#[serde(untagged)]
enum Loose {
    Flag(bool),
    Small(u8),
    Large(i64),
    Real(f64),
    Text(String),
    List(Vec<Loose>),
}

#[derive(Serialize, Deserialize, Debug)]
#[serde(untagged)]
enum Either<A, B> {
    First(A),
    Second(B),
}

fn hall() -> Target {
    Target { room: "hall".into() }
}

fn internal() -> Vec<Case> {
    let fade = || Internal::Fade { to: 10, millis: 1500 };
    let all = || vec![Internal::Stop, fade(), Internal::Select(hall())];
    let counts = Payload::Counts(indexmap! { "z".into() => 1, "a".into() => 2 });
    let late =
        vec![indexmap! { "room" => "hall", "type" => "Select" }, indexmap! { "why" => "done", "type" => "Stop" }];
    let surplus = indexmap! { "type" => "Move", "roomName" => "hall", "extra" => "x" };
    vec![
        case("internal variant", all()),
        case("internal union", all()),
        case("internal subclasses", all()),
        case("internal subclass as its own type", fade()),
        case(
            "internal tag beside a unit, a record and a transparent class",
            vec![Payload::Nothing(()), counts, Payload::Wrapped(hall())],
        ),
        case("internal tag beside a number", Bare::Level(1)),
        case("internal tag under denyUnknownFields", Strict::Move { room_name: "hall".into() }),
        refused_as::<Strict>("internal tag under denyUnknownFields refuses another key", surplus, "extra"),
        read_as("internal tag comes last", late, vec![Internal::Select(hall()), Internal::Stop]),
        refused_as::<Internal>("internal tag is missing", indexmap! { "room" => "hall" }, "type"),
        refused_as::<Internal>("internal tag is unknown", indexmap! { "type" => "Jump" }, "Jump"),
    ]
}

fn adjacent() -> Vec<Case> {
    let late = Late { c: "hi", other: "x", t: Tag::Say };
    let null = NullContent { t: Tag::Stop, c: () };
    vec![
        case("adjacent option", vec![Adjacent::Limit(Some(1)), Adjacent::Limit(None)]),
        read_as("adjacent tag comes last", late, Adjacent::Say("hi".into())),
        read_as("adjacent unit with null content", null, Adjacent::Stop),
        read_as("adjacent option without content", indexmap! { "t" => Tag::Limit }, Adjacent::Limit(None)),
        refused_as::<Adjacent>("adjacent content is missing", indexmap! { "t" => Tag::Say }, "`c`"),
    ]
}

fn untagged() -> Vec<Case> {
    use Loose::*;
    let nested = List(vec![Flag(true), Small(200), Large(-1), Real(0.5), List(vec![Text("a".into()), List(vec![])])]);
    vec![
        case("untagged recursion", nested),
        read_as(
            "untagged takes the first fit",
            vec![Large(7), Large(300), Real(7.0)],
            vec![Small(7), Large(300), Real(7.0)],
        )
        .needs(ExactScalars),
        refused_as::<Either<Vec<u8>, Target>>("untagged without a fit", (), "did not match any variant"),
        case("untagged map after an array variant", Either::<Vec<u8>, Target>::Second(hall())),
        case("untagged array after a map variant", Either::<Target, Vec<u8>>::Second(vec![1, 2])),
    ]
}

pub fn cases() -> Vec<Case> {
    let keyed = [
        internal(),
        tagged!("adjacent", tag = "t", content = "c"),
        adjacent(),
        tagged!("untagged", untagged),
        untagged(),
    ];
    tagged!("external",).into_iter().chain(keyed.into_iter().flatten().map(|case| case.retyping_needs(Keys))).collect()
}
