use crate::table::{case, Case};
use indexmap::indexmap;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, Debug, PartialEq, Eq, Hash)]
enum Power {
    On,
    Off,
}

#[derive(Serialize, Deserialize, Debug)]
enum Speed {
    Slow = 10,
    Fast = 20,
}

#[derive(Serialize, Deserialize, Debug)]
#[serde(rename_all = "lowercase")]
enum Mode {
    Heat,
    Cool,
}

#[derive(Serialize, Deserialize, Debug)]
enum Command {
    Stop,
    Level(u8),
    Color(u8, u8, u8),
    Fade { to: u8, millis: u32 },
    Switch(Option<Power>),
}

#[derive(Serialize, Deserialize, Debug)]
enum Shape {
    Point,
    Circle { radius: f32 },
    Rectangle { width: u16, height: u16 },
}

pub fn cases() -> Vec<Case> {
    vec![
        case("enumeration of names", vec![Power::Off, Power::On]),
        case("enumeration of a numeric enum", vec![Speed::Fast, Speed::Slow]),
        case("enumeration of a string enum", vec![Mode::Cool, Mode::Heat]),
        case("enumeration as a map key", indexmap! { Power::Off => 3u32, Power::On => 4 }),
        case("variant without data", Command::Stop),
        case("variant with a value", Command::Level(200)),
        case("variant with a tuple", Command::Color(255, 128, 0)),
        case("variant with a struct", Command::Fade { to: 10, millis: 1500 }),
        case("variant with an option", vec![Command::Switch(Some(Power::On)), Command::Switch(None)]),
        case("union member", Shape::Circle { radius: 2.5 }),
        case(
            "union of every member",
            vec![Shape::Rectangle { width: 3, height: 4 }, Shape::Point, Shape::Circle { radius: 1.0 }],
        ),
    ]
}
