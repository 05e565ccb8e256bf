//! The device of examples/serial-line.ts. It sends COBS frames on standard output, over a line that loses bytes.

use serde::Serialize;
use std::error::Error;
use std::io::{self, Write};

#[derive(Serialize)]
struct Sample {
    sequence: u16,
    millivolts: u32,
    label: &'static str,
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut line = io::stdout().lock();
    let mut buffer = [0; 32];
    for sequence in 0..5 {
        let sample = Sample { sequence, millivolts: 3300 - 10 * u32::from(sequence), label: "battery" };
        let frame = postcard::to_slice_cobs(&sample, &mut buffer)?;
        match sequence {
            // The host plugs in while the first frame is on its way.
            0 => line.write_all(&frame[6..])?,
            // Noise swallows two bytes.
            3 => line.write_all(&[&frame[..4], &frame[6..]].concat())?,
            _ => line.write_all(frame)?,
        }
    }
    Ok(line.flush()?)
}
