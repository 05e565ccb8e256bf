//! The Rust side of the Oct tests. Oct has derives of its own in place of serde's, and so a table of its own.

mod cases;
mod messages;
mod table;

use serde_json::{json, Map};
use std::{collections::HashMap, env, error::Error, io};

fn main() -> Result<(), Box<dyn Error>> {
    let answer = match env::args().nth(1).as_deref() {
        Some("write") => {
            let cases: Map<_, _> = cases::all().into_iter().map(|case| (case.name.into(), case.written)).collect();
            json!({ "cases": cases, "messages": messages::all() })
        }
        // Takes `{ case: hex }` and gives "equal" for each, or else what went wrong.
        Some("read") => {
            let messages: HashMap<String, String> = serde_json::from_reader(io::stdin().lock())?;
            let mut verdicts = Map::new();
            for case in cases::all() {
                if let Some(message) = messages.get(case.name) {
                    verdicts.insert(case.name.into(), (case.check)(&hex::decode(message)?).into());
                }
            }
            verdicts.into()
        }
        _ => return Err("usage: oct write | read".into()),
    };
    println!("{answer}");
    Ok(())
}
