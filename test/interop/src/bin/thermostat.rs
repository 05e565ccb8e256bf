//! The Rust end of examples/rust-exchange.ts: one request on standard input, one reply on standard output.

use nson::Id;
use serde::{Deserialize, Serialize};
use std::error::Error;
use std::io::{self, Read, Write};

/// Temperatures are in hundredths of a degree.
#[derive(Deserialize)]
struct Request {
    id: Id,
    target: i16,
    readings: Vec<i16>,
}

#[derive(Serialize)]
enum Action {
    Idle,
    Heat(u8),
}

#[derive(Serialize)]
struct Reply {
    request_id: Id,
    mean: i16,
    action: Action,
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut input = Vec::new();
    io::stdin().read_to_end(&mut input)?;
    let request: Request = nson::decode::from_bytes(&input)?;

    let sum: i64 = request.readings.iter().copied().map(i64::from).sum();
    let mean = sum.checked_div(request.readings.len() as i64).ok_or("the request has no readings")?;
    // A quarter of full power for each degree below the target.
    let action = match ((i64::from(request.target) - mean) / 4).clamp(0, 100) {
        0 => Action::Idle,
        percent => Action::Heat(percent as u8),
    };

    let reply = Reply { request_id: request.id, mean: mean as i16, action };
    Ok(io::stdout().write_all(&nson::encode::to_bytes(&reply)?)?)
}
