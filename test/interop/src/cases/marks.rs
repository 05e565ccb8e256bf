use crate::formats::Feature::Marks;
use crate::mbons;
use crate::table::{case, case_in, read_as, refused_as, Case};
use indexmap::{indexmap, IndexMap};
use mbon::object::{ObjectDump, ObjectParse};
use mbon::{data::Value, dumper::Dumper, error::Error, parser::Parser};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

#[derive(Serialize, Deserialize, Debug)]
enum Signal {
    Off,
    Idle,
    Level(u8),
    Trim(i8),
    Text(String),
    Span(u8, u8),
    Next(Box<Signal>),
}

#[derive(Serialize, Deserialize, Debug)]
struct Pair<A, B> {
    a: A,
    b: B,
}

#[derive(Serialize, Deserialize, Debug)]
struct Uneven {
    a: u8,
    bc: u8,
}

#[derive(Debug)]
struct Greeting {
    text: String,
    count: i32,
}

impl ObjectDump for Greeting {
    type Error = Error;

    fn dump_object(&self) -> Result<Vec<u8>, Error> {
        let mut dumper = Dumper::new();
        dumper.write(&Pair { a: &self.text, b: self.count })?;
        Ok(dumper.writer())
    }
}

impl ObjectParse for Greeting {
    type Error = Error;

    fn parse_object(bytes: &[u8]) -> Result<Self, Error> {
        let Pair { a: text, b: count } = Parser::from(bytes).next()?;
        Ok(Self { text, count })
    }
}

fn texts(items: &[&str]) -> Vec<String> {
    items.iter().map(|item| item.to_string()).collect()
}

fn containers() -> Vec<Case> {
    use Signal::*;
    let text = String::from;
    vec![
        case("strings of one length", texts(&["ab", "cd", "é"])),
        case("strings whose last differs", texts(&["ab", "cd", "e"])),
        case("one string", texts(&["ab"])),
        case("binaries of one length", vec![ByteBuf::from([1, 2]), ByteBuf::from([3, 4])]),
        case("tuple of one mark", (200u8, -1i8, true, 'a')),
        case("chars of one mark", (vec!['a', 'b'], vec!['é', '🦀'])),
        case("arrays of one length", vec![vec![1u16, 2], vec![3, 4]]),
        case("arrays of two lengths", vec![vec![1u16, 2], vec![3]]),
        case("arrays three deep", vec![vec![vec![1u8], vec![2]], vec![vec![3], vec![4]]]),
        case("empty arrays", vec![Vec::<u8>::new(), vec![]]),
        case("unlike lists of one size", vec![texts(&["a", "bcd"]), texts(&["efg", "h"])]),
        case("an array beside a list", vec![texts(&["ab", "cd"]), texts(&["a", "bcd"])]),
        case("options all present", vec![Some(1u32), Some(2)]),
        case("options all absent", vec![None::<u32>; 3]),
        case("options mixed", vec![Some(1u32), None]),
        case("arrays of nulls", vec![vec![(); 2]; 3]),
        case("65,536 nulls", vec![(); 65_536]),
        case("unit variants", vec![Off, Idle]),
        case("variants of one payload mark", vec![Level(200), Trim(-1)]),
        case("variants of several payload marks", vec![Off, Level(1), Text(text("a")), Span(1, 2)]),
        case("variants within variants", vec![Next(Box::new(Level(1))), Next(Box::new(Trim(2)))]),
        case("class of one mark", Pair { a: 1.5f32, b: 2.5f32 }),
        case("class with unlike values", Pair { a: 1u8, b: 2u16 }),
        case("class with unlike keys", Uneven { a: 1, bc: 2 }),
        case("classes that differ by value", ["x", "y", "zz"].map(|b| Pair { a: text("w"), b: text(b) })),
        case("classes of nulls", [(); 2].map(|()| Pair { a: (), b: None::<u8> })),
        case("map of one mark", indexmap! { text("ab") => 1u8, text("cd") => 2 }),
        case("map with unlike values", indexmap! { text("a") => text("x"), text("b") => text("yz") }),
        case("maps in a map", indexmap! { 1u8 => indexmap! { 2u8 => 3u8 }, 4 => indexmap! { 5 => 6 } }),
        case("empty maps", vec![IndexMap::<String, u8>::new(); 2]),
        read_as("integers take the reader's sign", (200u8, 200u8, -5i64, 7u64), (200u32, -56i32, -5i8, 7u16)),
        read_as("double read as a float", 0.1f64, 0.1f32),
        refused_as::<f64>("integer is no float", 1u8, "expected"),
        refused_as::<Vec<u8>>("binary is no array", ByteBuf::from([1]), "expected"),
    ]
}

pub fn cases() -> Vec<Case> {
    let object = |bytes: &[u8]| Value::Object(bytes.to_vec());
    let field = |name: &str, value| (Value::Str(name.into()), value);
    let class = Value::Map(vec![field("a", object(&[1])), field("b", Value::Bytes(vec![2]))]);
    let own = [
        case_in("embedded object", Greeting { text: "hi".into(), count: -2 }, vec![mbons::object()]),
        case_in("embedded of one length", Value::List(vec![object(&[1, 2]), object(&[3, 4])]), vec![mbons::value()]),
        case_in("embedded of two lengths", Value::List(vec![object(&[1]), object(&[])]), vec![mbons::value()]),
        case_in("embedded beside binary", class, vec![mbons::value()]),
        case_in("sequence of scalars", (32i32, "Hello World".to_string(), b'a'), vec![mbons::sequence()]),
        case_in("sequence of containers", (vec![(); 2], Uneven { a: 1, bc: 2 }, Signal::Off), vec![mbons::sequence()]),
    ];
    containers().into_iter().map(|case| case.retyping_needs(Marks)).chain(own).collect()
}
