//! Structs and enums, by the convention.

use super::convention::{tbon_enum, tbon_struct};
use super::{case, packed::Packed, read_as, refused_as};
use crate::table::Case;
use destream::{Decoder, FromStream};
use std::{collections::BTreeMap, time::Duration};

tbon_enum!(Power { On, Off; });
tbon_struct!(Fade { to: u8, millis: u32 });
tbon_enum!(Command { Stop; Level(u8), Color((u8, u8, u8)), Fade(Fade), Switch(Option<Power>) });
tbon_struct!(Probe { name: String, samples: Packed<i16>, note: Option<String>, last: Command });
tbon_struct!(Swapped { millis: u32, to: u8 });
tbon_struct!(Target { to: u8 });
tbon_struct!(Wider {
    list: Vec<Vec<u8>>,
    map: BTreeMap<u8, BTreeMap<String, ()>>,
    text: String,
    packed: (Packed<i8>, Packed<f64>),
    to: u8
});
tbon_struct!(Nest { inner: Option<Box<Nest>>, leaf: Option<Leaf> });
tbon_enum!(Leaf { End; Level(u8), List(Vec<u8>), Wait(Duration), Packed(Packed<u16>), Target(Target) });

impl FromStream for Box<Nest> {
    type Context = ();

    async fn from_stream<D: Decoder>(_: (), decoder: &mut D) -> Result<Self, D::Error> {
        Nest::from_stream((), decoder).await.map(Box::new)
    }
}

pub fn cases() -> Vec<Case> {
    let fade = || Fade { to: 10, millis: 1500 };
    let wider = Wider {
        list: vec![vec![b']'], vec![]],
        map: BTreeMap::from([(b'}', BTreeMap::from([("}".into(), ())]))]),
        text: "]\"}\\".into(),
        packed: (Packed(vec![0x3d, 0x5c, 0x5d]), Packed(vec![])),
        to: 10,
    };
    vec![
        case("enumeration of names", vec![Power::Off, Power::On]),
        case("variant without data", Command::Stop),
        case("variant with a value", Command::Level(200)),
        case("variant with a tuple", Command::Color((255, 128, 0))),
        case("variant with a struct", Command::Fade(fade())),
        case("variant with an option", vec![Command::Switch(Some(Power::On)), Command::Switch(None)]),
        case(
            "TBON class",
            Probe { name: "attic".into(), samples: Packed(vec![61, -2]), note: None, last: Command::Stop },
        ),
        case("TBON recursive class", Nest { inner: Some(Box::new(Nest { inner: None, leaf: None })), leaf: None }),
        read_as("TBON fields in another order", fade(), Swapped { millis: 1500, to: 10 }),
        read_as("TBON unknown fields with delimiters inside", wider, Target { to: 10 }),
        refused_as::<Fade>("TBON missing field", Target { to: 10 }, "missing field millis"),
    ]
}
