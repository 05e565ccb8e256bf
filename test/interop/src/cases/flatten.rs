use crate::formats::Feature::{Keys, NsonTypes};
use crate::table::{case, read_as, refused_as, Case};
use indexmap::{indexmap, IndexMap};
use nson::{m, Id, Map, TimeStamp};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, Debug)]
#[serde(rename_all = "kebab-case")]
struct Page {
    #[serde(alias = "limit")]
    page_size: u8,
    offset: u8,
}

/// Flattens a struct, an option or a map between two fields of its own.
#[derive(Serialize, Deserialize, Debug)]
struct Around<T> {
    first: u8,
    #[serde(flatten)]
    inner: T,
    last: u8,
}

#[derive(Serialize, Deserialize, Debug)]
#[serde(deny_unknown_fields)]
struct Strict {
    #[serde(flatten)]
    page: Page,
}

#[derive(Serialize, Deserialize, Debug)]
struct Open {
    #[serde(flatten)]
    page: Page,
    #[serde(flatten)]
    rest: IndexMap<String, u8>,
}

#[derive(Serialize, Deserialize, Debug)]
struct Flags {
    on: bool,
    level: u8,
}

#[derive(Serialize, Deserialize, Debug)]
struct Stamp {
    id: Id,
    at: TimeStamp,
}

#[derive(Serialize, Deserialize, Debug)]
#[serde(tag = "t", content = "c", deny_unknown_fields)]
enum Sealed {
    Stop,
}

#[derive(Serialize)]
enum Tag {
    Stop,
}

fn page() -> Page {
    Page { page_size: 20, offset: 40 }
}

fn around<T>(inner: T) -> Around<T> {
    Around { first: 1, inner, last: 2 }
}

fn rest() -> IndexMap<String, u8> {
    indexmap! { "z".into() => 3, "a".into() => 4 }
}

pub fn cases() -> Vec<Case> {
    let stamp = || Stamp { id: Id::new_raw(1_718_000_000_123, 0x0102, 0xa1b2_c3d4), at: TimeStamp(5) };
    let unknown: Map = m! {"id": stamp().id, "at": stamp().at};
    let shuffled = indexmap! { "offset" => 40u8, "last" => 2, "other" => 9, "limit" => 20, "first" => 1 };
    let half = indexmap! { "first" => 1u8, "page-size" => 20, "last" => 2 };
    let surplus = indexmap! { "page-size" => 20u8, "offset" => 40, "extra" => 1 };
    let beside = indexmap! { "t" => Tag::Stop, "extra" => Tag::Stop };
    let cases = [
        read_as("flatten half of an option", half.clone(), around(None::<Page>)),
        case("denyUnknownFields with an adjacent tag", Sealed::Stop),
        refused_as::<Sealed>("denyUnknownFields refuses a key beside an adjacent tag", beside, r#""t" or "c""#),
        case("flatten a class", around(page())),
        case("flatten twice over", around(Open { page: page(), rest: rest() })),
        case("flatten a bool and a high u8", around(Flags { on: true, level: 200 })),
        case("flatten NSON's own types", around(stamp())).needs(NsonTypes),
        read_as("flatten with shuffled, aliased and unknown keys", shuffled, around(page())),
        refused_as::<Around<Page>>("flatten misses an inner key", half, "offset"),
        case("flatten an optional class", vec![around(Some(page())), around(None)]),
        case("flatten an option of a class", vec![around(Some(page())), around(None)]),
        case("flatten a record", vec![around(rest()), around(IndexMap::new())]),
        case("flatten a class and a record", Open { page: page(), rest: rest() }),
        read_as("flatten a record keeps unknown fields", around(stamp()), around(unknown)).needs(NsonTypes),
        case("flatten under denyUnknownFields", Strict { page: page() }),
        refused_as::<Strict>("flatten under denyUnknownFields refuses another key", surplus, "extra"),
    ];
    cases.into_iter().map(|case| case.retyping_needs(Keys)).collect()
}
