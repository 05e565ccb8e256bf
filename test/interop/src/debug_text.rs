//! Dynamic values as the crate writes them without serde, and as it prints them.

use crate::{cases::dynamic, table::Outcome};
use nson::Value;
use serde_json::json;

pub fn samples() -> Outcome<serde_json::Value> {
    Ok(json!({ "twins": print(dynamic::values())?, "sweeps": print(sweeps())? }))
}

fn print(values: Vec<(&str, Value)>) -> Outcome<serde_json::Value> {
    let entry = |(name, value): (&str, Value)| {
        Ok((name.to_owned(), json!({ "hex": hex::encode(value.to_bytes()?), "debug": format!("{value:?}") })))
    };
    values.into_iter().map(entry).collect()
}

/// Bit patterns spread over the whole range.
fn scattered() -> impl Iterator<Item = u64> {
    (1..=200u64).map(|step| step.wrapping_mul(0x9e37_79b9_7f4a_7c15))
}

fn sweeps() -> Vec<(&'static str, Value)> {
    let singles = scattered().map(|bits| f32::from_bits((bits >> 32) as u32));
    let doubles = scattered().map(f64::from_bits);
    // The gap below a power of two is half the gap above it, which misleads a search for the shortest digits.
    let powers = (1..255).map(|exponent| f32::from_bits(exponent << 23));
    // These lie halfway between two shortest texts.
    let quarters = |whole: f64| (0..8).map(move |step| whole + f64::from(step) / 4.0);
    vec![
        ("scattered f32", dynamic::list(singles.filter(|value| !value.is_nan()))),
        ("scattered f64", dynamic::list(doubles.filter(|value| !value.is_nan()))),
        ("f32 powers of two", dynamic::list(powers)),
        ("f32 ties", dynamic::list(quarters(2_097_152.0).map(|value| value as f32))),
        ("f64 ties", dynamic::list(quarters(1_125_899_906_842_624.0))),
        ("the first characters", dynamic::list(('\0'..='\u{ff}').map(String::from))),
    ]
}
