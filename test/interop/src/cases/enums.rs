use crate::table::{case, native_case, Case};
use bincode::{Decode, Encode};
use indexmap::indexmap;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, Encode, Decode, Debug, PartialEq, Eq, Hash)]
enum Power {
    On,
    Off,
}

#[derive(Serialize, Deserialize, Encode, Decode, Debug)]
enum Speed {
    Slow = 10,
    Fast = 20,
}

#[derive(Serialize, Deserialize, Encode, Decode, Debug)]
#[serde(rename_all = "lowercase")]
enum Mode {
    Heat,
    Cool,
}

#[derive(Serialize, Deserialize, Encode, Decode, Debug)]
enum Command {
    Stop,
    Level(u8),
    Color(u8, u8, u8),
    Fade { to: u8, millis: u32 },
    Switch(Option<Power>),
}

#[derive(Serialize, Deserialize, Encode, Decode, Debug)]
enum Shape {
    Point,
    Circle { radius: f32 },
    Rectangle { width: u16, height: u16 },
}

pub fn cases() -> Vec<Case> {
    vec![
        native_case("enumeration of names", vec![Power::Off, Power::On]),
        native_case("enumeration of a numeric enum", vec![Speed::Fast, Speed::Slow]),
        native_case("enumeration of a string enum", vec![Mode::Cool, Mode::Heat]),
        case("enumeration as a map key", indexmap! { Power::Off => 3u32, Power::On => 4 }),
        native_case("variant without data", Command::Stop),
        native_case("variant with a value", Command::Level(200)),
        native_case("variant with a tuple", Command::Color(255, 128, 0)),
        native_case("variant with a struct", Command::Fade { to: 10, millis: 1500 }),
        native_case("variant with an option", vec![Command::Switch(Some(Power::On)), Command::Switch(None)]),
        native_case("union member", Shape::Circle { radius: 2.5 }),
        native_case(
            "union of every member",
            vec![Shape::Rectangle { width: 3, height: 4 }, Shape::Point, Shape::Circle { radius: 1.0 }],
        ),
    ]
}
