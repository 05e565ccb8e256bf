//! The Rust side of the interop tests. Every command prints JSON.

mod bincodes;
mod cases;
mod debug_text;
mod formats;
mod ids;
mod mbons;
mod postcards;
mod table;

use serde_json::{json, Map, Value};
use std::{collections::HashMap, env, io};
use table::{Cell, Outcome};

const USAGE: &str =
    "usage: nson-interop write | read | debug-text | ids | new-id | describe-id HEX | postcard-probe | postcard-max-sizes";

fn main() -> Outcome<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let answer = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["write"] => write(),
        ["read"] => read(serde_json::from_reader(io::stdin().lock())?),
        ["debug-text"] => debug_text::samples()?,
        ["ids"] => ids::samples(),
        ["new-id"] => ids::describe(nson::Id::new()),
        ["describe-id", text] => ids::describe(text.parse()?),
        ["postcard-probe"] => postcards::probe(serde_json::from_reader(io::stdin().lock())?),
        ["postcard-max-sizes"] => postcards::max_sizes(),
        _ => return Err(USAGE.into()),
    };
    println!("{answer}");
    Ok(())
}

/// The bytes of every case, or the crate's reason to refuse it, or its failure to read back what it wrote.
fn write() -> Value {
    tabulate(|cell| match (cell.write)() {
        Ok(bytes) => bytes.map(|bytes| match (cell.check)(&bytes) {
            Err(error) if cell.round_trip => json!({ "unreadable": error.to_string() }),
            _ => json!(hex::encode(bytes)),
        }),
        Err(error) => Some(json!({ "refused": error.to_string() })),
    })
}

/// Takes `{ format: { case: hex } }` and gives "equal" for each, or else what went wrong.
fn read(messages: HashMap<String, HashMap<String, String>>) -> Value {
    tabulate(|cell| {
        let message = messages.get(cell.format)?.get(cell.case)?;
        let outcome = hex::decode(message).map_err(Into::into).and_then(|bytes| (cell.check)(&bytes));
        Some(json!(outcome.map_or_else(|error| error.to_string(), |()| "equal".into())))
    })
}

/// Collects answers as `{ format: { case: answer } }`.
fn tabulate(answer: impl Fn(&Cell) -> Option<Value>) -> Value {
    let mut formats = Map::new();
    for cell in cases::all().into_iter().flat_map(|case| case.cells) {
        if let Some(value) = answer(&cell) {
            let slot = &mut formats.entry(cell.format).or_insert(json!({}))[cell.case];
            assert!(slot.is_null(), "two cases are named {}", cell.case);
            *slot = value;
        }
    }
    Value::Object(formats)
}
