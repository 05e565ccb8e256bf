//! The Rust side of gen-ts.test.ts. Each module declares types for `nson gen-ts`, and has values of them.
//!
//! `write` prints `case format hex` for every case. `read` takes such lines, and answers each with `same` or `other`,
//! as it read the case's value or not, and with its own bytes for what it read.
#![allow(dead_code, non_camel_case_types, non_snake_case)]

mod adapters;
mod attributes;
mod case;
mod defaults;
mod enums;
mod generics;
mod names;
mod order;
mod other_crates;
mod standard;

use std::{env, io};

fn main() {
    let modules = [
        adapters::cases,
        attributes::cases,
        defaults::cases,
        enums::cases,
        generics::cases,
        names::cases,
        order::cases,
        other_crates::cases,
        standard::cases,
    ];
    let cases: Vec<case::Case> = modules.iter().flat_map(|cases| cases()).collect();
    let failed = |error: String| format!("error {}", error.escape_debug());
    if env::args().nth(1).as_deref() == Some("write") {
        for case in &cases {
            for format in case.formats {
                println!("{} {format} {}", case.name, case.value.write(format).map_or_else(failed, hex::encode));
            }
        }
        return;
    }
    for line in io::stdin().lines().map(Result::unwrap) {
        let [name, format, message] = line.split(' ').collect::<Vec<_>>()[..] else { panic!("bad line {line}") };
        let own = &cases.iter().find(|case| case.name == name).expect(name).value;
        let answer = own.read(format, &hex::decode(message).unwrap()).and_then(|read| {
            // Not every type has `PartialEq`.
            let verdict = if format!("{read:?}") == format!("{own:?}") { "same" } else { "other" };
            Ok(format!("{verdict} {}", hex::encode(read.write(format)?)))
        });
        println!("{}", answer.unwrap_or_else(failed));
    }
}
