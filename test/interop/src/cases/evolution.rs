use crate::formats::Feature::{ExactScalars, Keys};
use crate::table::{read_as, refused_as, Case};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, Debug)]
struct Old {
    name: String,
    #[serde(default)]
    retired: u8,
    owner: String,
}

/// Drops a field, makes one optional, adds three and changes the order.
#[derive(Serialize, Deserialize, Debug)]
struct New {
    #[serde(default)]
    history: Vec<Old>,
    owner: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<String>,
    name: String,
    floor: Option<i8>,
}

#[derive(Serialize, Deserialize, Debug)]
struct Renamed {
    #[serde(alias = "name")]
    label: String,
    owner: String,
}

#[derive(Serialize, Deserialize, Debug)]
struct Count<T> {
    count: T,
}

#[derive(Serialize, Deserialize, Debug)]
enum OldEvent {
    Off,
    Dim { to: u8 },
}

#[derive(Serialize, Deserialize, Debug)]
enum NewEvent {
    Off,
    Dim { to: u8, millis: Option<u16> },
    Blink(u8),
}

fn old(retired: u8) -> Old {
    Old { name: "lamp".into(), retired, owner: "ada".into() }
}

fn bare() -> New {
    New { history: vec![], owner: Some("ada".into()), note: None, name: "lamp".into(), floor: None }
}

fn renamed() -> Renamed {
    Renamed { label: "lamp".into(), owner: "ada".into() }
}

pub fn cases() -> Vec<Case> {
    let full = New { history: vec![old(1), old(2)], note: Some("moved".into()), floor: Some(-1), ..bare() };
    let old_events = || vec![OldEvent::Off, OldEvent::Dim { to: 5 }];
    let new_events = |millis| vec![NewEvent::Off, NewEvent::Dim { to: 5, millis }];
    let cases = [
        read_as("new class reads old bytes", old(7), bare()),
        read_as("old class reads new bytes", full, old(0)),
        refused_as::<Old>("old class refuses a new null", New { owner: None, ..bare() }, "str"),
        read_as("new name reads the old one", old(7), renamed()),
        refused_as::<Old>("old name misses the new one", renamed(), "name"),
        read_as("wider integer reads old bytes", Count { count: 200u8 }, Count { count: 200i64 }).needs(ExactScalars),
        read_as("narrower integer reads what fits", Count { count: 100i64 }, Count { count: 100u8 })
            .needs(ExactScalars),
        refused_as::<Count<u8>>("narrower integer refuses the rest", Count { count: 256i64 }, "u8").needs(ExactScalars),
        read_as("float reads an old integer", Count { count: 200u8 }, Count { count: 200f64 }).needs(ExactScalars),
        read_as("new enum reads old variants", old_events(), new_events(None)),
        read_as("old enum reads grown variants", new_events(Some(300)), old_events()),
        refused_as::<OldEvent>("old enum refuses a new variant", NewEvent::Blink(2), "variant"),
    ];
    cases.into_iter().map(|case| case.needs(Keys)).collect()
}
