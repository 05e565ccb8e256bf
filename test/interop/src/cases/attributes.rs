use crate::formats::Feature::Keys;
use crate::table::{case, read_as, refused_as, Case};
use indexmap::indexmap;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, Debug)]
#[serde(rename_all = "UPPERCASE")]
struct Aliased {
    #[serde(alias = "lvl", alias = "brightness")]
    level: u8,
}

#[derive(Serialize, Deserialize, Debug, Default)]
struct Sparse {
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    tags: Vec<String>,
    #[serde(default = "three", skip_serializing_if = "is_three")]
    retries: u8,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<String>,
}

#[derive(Serialize, Deserialize, Debug)]
struct Defaults {
    #[serde(default)]
    on: bool,
    #[serde(default)]
    label: String,
    #[serde(default)]
    total: u64,
    #[serde(default = "some_three")]
    limit: Option<u8>,
}

#[derive(Serialize, Deserialize, Debug)]
#[serde(deny_unknown_fields)]
struct Strict {
    #[serde(alias = "lvl")]
    level: u8,
}

#[derive(Serialize, Deserialize, Debug, PartialEq, Eq, Hash)]
#[serde(transparent)]
struct Name {
    text: String,
}

#[derive(Serialize, Deserialize, Debug)]
#[serde(transparent)]
struct Names {
    items: Vec<Name>,
}

#[derive(Serialize, Deserialize, Debug)]
#[serde(transparent)]
struct Limit {
    value: Option<u8>,
}

#[derive(Serialize, Deserialize, Debug)]
struct Team {
    lead: Name,
    members: Names,
    limit: Limit,
}

#[derive(Serialize)]
struct UnlimitedTeam {
    lead: &'static str,
    members: Vec<&'static str>,
}

fn three() -> u8 {
    3
}

fn some_three() -> Option<u8> {
    Some(3)
}

fn is_three(value: &u8) -> bool {
    *value == 3
}

fn name(text: &str) -> Name {
    Name { text: text.into() }
}

fn team(limit: Option<u8>) -> Team {
    Team { lead: name("ada"), members: Names { items: vec![name("bo")] }, limit: Limit { value: limit } }
}

fn defaults(limit: Option<u8>) -> Defaults {
    Defaults { on: false, label: String::new(), total: 0, limit }
}

macro_rules! renamed {
    ($style:literal) => {{
        #[derive(Serialize, Deserialize, Debug)]
        #[serde(rename_all = $style)]
        struct Renamed {
            x: u8,
            max_retry_count: u8,
            device_url: u8,
            http_server: u8,
            ipv4_address: u8,
            line_2: u8,
            _hidden: u8,
            #[serde(rename = "own_Name")]
            named: u8,
        }
        let value = Renamed {
            x: 1,
            max_retry_count: 2,
            device_url: 3,
            http_server: 4,
            ipv4_address: 5,
            line_2: 6,
            _hidden: 7,
            named: 8,
        };
        case(concat!("renameAll ", $style), value)
    }};
}

pub fn cases() -> Vec<Case> {
    let aliases = vec![indexmap! { "lvl" => 1u8 }, indexmap! { "brightness" => 2 }, indexmap! { "LEVEL" => 3 }];
    let surplus = indexmap! { "level" => 1u8, "extra" => 2 };
    vec![
        case("aliases are not written", Aliased { level: 1 }),
        read_as("aliases are read", aliases, Vec::from([1, 2, 3].map(|level| Aliased { level }))).needs(Keys),
        refused_as::<Aliased>("aliases are not renamed", indexmap! { "LVL" => 1u8 }, "LEVEL").needs(Keys),
        // bincode reads this one value back, but not the next two, so we refuse the whole type there.
        case("skipIf keeps every field", Sparse { tags: vec!["a".into()], retries: 0, note: Some("b".into()) })
            .needs(Keys),
        case("skipIf drops some fields", Sparse::default()),
        case("skipIf drops every field", Sparse { retries: 3, ..Sparse::default() }),
        case("default is written", defaults(Some(3))),
        case("default leaves a null alone", defaults(None)),
        read_as("default of each kind", indexmap! { "other" => 1u8 }, defaults(Some(3))).needs(Keys),
        refused_as::<Defaults>("default does not stand in for a null", indexmap! { "label" => () }, "str").needs(Keys),
        case("denyUnknownFields", Strict { level: 1 }),
        read_as("denyUnknownFields takes an alias", indexmap! { "lvl" => 1u8 }, Strict { level: 1 }).needs(Keys),
        refused_as::<Strict>("denyUnknownFields refuses another key", surplus, "extra").needs(Keys),
        case("transparent", name("ada")),
        case("transparent fields", vec![team(Some(4)), team(None)]),
        case("transparent map key", indexmap! { name("ada") => 1u8 }),
        read_as("transparent option may be missing", UnlimitedTeam { lead: "ada", members: vec!["bo"] }, team(None))
            .needs(Keys),
        renamed!("lowercase"),
        renamed!("UPPERCASE"),
        renamed!("PascalCase"),
        renamed!("camelCase"),
        renamed!("snake_case"),
        renamed!("SCREAMING_SNAKE_CASE"),
        renamed!("kebab-case"),
        renamed!("SCREAMING-KEBAB-CASE"),
    ]
}
