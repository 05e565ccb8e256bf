//! Every style of `rename_all`, and names that JavaScript or nson has a use for.

use crate::case::*;
use serde::{Deserialize, Serialize};
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", rename_all_fields = "lowercase")]
enum Lower {
    HTTPPort2 { ipv4_addr: u8, x_1: u8, _lead: u8, a__b: u8, userID: u8 },
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "UPPERCASE", rename_all_fields = "UPPERCASE")]
enum Upper {
    HTTPPort2 { ipv4_addr: u8, x_1: u8, _lead: u8, a__b: u8, userID: u8 },
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "PascalCase", rename_all_fields = "PascalCase")]
enum Pascal {
    HTTPPort2 { ipv4_addr: u8, x_1: u8, _lead: u8, a__b: u8, userID: u8 },
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
enum Camel {
    HTTPPort2 { ipv4_addr: u8, x_1: u8, _lead: u8, a__b: u8, userID: u8 },
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", rename_all_fields = "snake_case")]
enum Snake {
    HTTPPort2 { ipv4_addr: u8, x_1: u8, _lead: u8, a__b: u8, userID: u8 },
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "SCREAMING_SNAKE_CASE", rename_all_fields = "SCREAMING_SNAKE_CASE")]
enum ScreamingSnake {
    HTTPPort2 { ipv4_addr: u8, x_1: u8, _lead: u8, a__b: u8, userID: u8 },
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", rename_all_fields = "kebab-case")]
enum Kebab {
    HTTPPort2 { ipv4_addr: u8, x_1: u8, _lead: u8, a__b: u8, userID: u8 },
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "SCREAMING-KEBAB-CASE", rename_all_fields = "SCREAMING-KEBAB-CASE")]
enum ScreamingKebab {
    HTTPPort2 { ipv4_addr: u8, x_1: u8, _lead: u8, a__b: u8, userID: u8 },
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "SCREAMING-KEBAB-CASE")]
struct Styled {
    first_name: u8,
    r#type: u8,
    utf8_2nd: u8,
    größe_ä: u8,
}

#[derive(Debug, Serialize, Deserialize)]
struct Map {
    entries: std::collections::HashMap<String, u8>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Set(std::collections::HashSet<u8>);

#[derive(Debug, Serialize, Deserialize)]
struct Date {
    at: std::time::SystemTime,
}

#[derive(Debug, Serialize, Deserialize)]
struct Object {
    #[serde(default, skip_serializing_if = "std::collections::BTreeMap::is_empty")]
    keys: std::collections::BTreeMap<String, u8>,
}

#[derive(Debug, Serialize, Deserialize)]
enum Error {
    Error,
    constructor,
    __proto__(u8),
    r#type { r#in: u8 },
}

#[derive(Debug, Serialize, Deserialize)]
struct Id(u16);

#[derive(Debug, Serialize, Deserialize)]
struct Result<T> {
    own: T,
    standard: std::result::Result<T, Error>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Duration {
    standard: std::time::Duration,
}

#[derive(Debug, Serialize, Deserialize)]
struct Uint8Array(Vec<u8>);

#[derive(Debug, Serialize, Deserialize)]
struct Array<Map> {
    items: Vec<Map>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Symbol {
    text: String,
}

#[derive(Debug, Serialize, Deserialize)]
struct NsonField {
    string: string,
}

#[derive(Debug, Serialize, Deserialize)]
struct string(String);

#[derive(Debug, Serialize, Deserialize)]
struct option {
    option: Option<u8>,
}

#[derive(Debug, Serialize, Deserialize)]
struct ErrorType;

mod first {
    use super::*;

    #[derive(Debug, Serialize, Deserialize)]
    pub struct Twin {
        pub a: u8,
    }
}

mod second {
    use super::*;

    #[derive(Debug, Serialize, Deserialize)]
    pub struct Twin {
        pub b: u16,
    }
}

#[derive(Debug, Serialize, Deserialize)]
struct Styles {
    lower: Lower,
    upper: Upper,
    pascal: Pascal,
    camel: Camel,
    snake: Snake,
    screaming_snake: ScreamingSnake,
    kebab: Kebab,
    screaming_kebab: ScreamingKebab,
    styled: Styled,
}

#[derive(Debug, Serialize, Deserialize)]
struct OddFields {
    constructor: u8,
    __proto__: u8,
    to_string: u8,
    toString: u8,
    r#static: u8,
    class: u8,
    _0: u8,
    a_1: u8,
    a1: u8,
    prototype: u8,
    #[serde(rename = "1")]
    one: u8,
    #[serde(rename = "it's \"\\\n")]
    quoted: u8,
}

#[derive(Debug, Serialize, Deserialize)]
struct Namesakes {
    map: Map,
    set: Set,
    date: Date,
    object: Object,
    errors: [Error; 4],
    result: Result<Id>,
    duration: Duration,
    array: Array<Uint8Array>,
    symbol: Symbol,
    field: NsonField,
    option: option,
    twins: (first::Twin, second::Twin),
}

fn styles() -> Styles {
    Styles {
        lower: Lower::HTTPPort2 { ipv4_addr: 1, x_1: 2, _lead: 3, a__b: 4, userID: 5 },
        upper: Upper::HTTPPort2 { ipv4_addr: 1, x_1: 2, _lead: 3, a__b: 4, userID: 5 },
        pascal: Pascal::HTTPPort2 { ipv4_addr: 1, x_1: 2, _lead: 3, a__b: 4, userID: 5 },
        camel: Camel::HTTPPort2 { ipv4_addr: 1, x_1: 2, _lead: 3, a__b: 4, userID: 5 },
        snake: Snake::HTTPPort2 { ipv4_addr: 1, x_1: 2, _lead: 3, a__b: 4, userID: 5 },
        screaming_snake: ScreamingSnake::HTTPPort2 { ipv4_addr: 1, x_1: 2, _lead: 3, a__b: 4, userID: 5 },
        kebab: Kebab::HTTPPort2 { ipv4_addr: 1, x_1: 2, _lead: 3, a__b: 4, userID: 5 },
        screaming_kebab: ScreamingKebab::HTTPPort2 { ipv4_addr: 1, x_1: 2, _lead: 3, a__b: 4, userID: 5 },
        styled: Styled { first_name: 1, r#type: 2, utf8_2nd: 3, größe_ä: 4 },
    }
}

fn odd_fields() -> OddFields {
    OddFields {
        constructor: 1,
        __proto__: 2,
        to_string: 3,
        toString: 4,
        r#static: 5,
        class: 6,
        _0: 7,
        a_1: 8,
        a1: 9,
        prototype: 10,
        one: 11,
        quoted: 12,
    }
}

fn namesakes() -> Namesakes {
    Namesakes {
        map: Map { entries: [("a".into(), 1)].into() },
        set: Set([1].into()),
        date: Date { at: std::time::UNIX_EPOCH },
        object: Object { keys: [("__proto__".into(), 1)].into() },
        errors: [Error::Error, Error::constructor, Error::__proto__(1), Error::r#type { r#in: 2 }],
        result: Result { own: Id(1), standard: Ok(Id(300)) },
        duration: Duration { standard: Default::default() },
        array: Array { items: vec![Uint8Array(vec![200])] },
        symbol: Symbol { text: "a".into() },
        field: NsonField { string: string("b".into()) },
        option: option { option: None },
        twins: (first::Twin { a: 1 }, second::Twin { b: 300 }),
    }
}

pub fn cases() -> Vec<Case> {
    vec![case("Styles", ALL, styles()), case("OddFields", ALL, odd_fields()), case("Namesakes", KEYED, namesakes())]
}
