// The program of exchange.ts. For each line `case hex` it decodes the bytes, encodes the value and prints the hex.

use serde::{de::DeserializeOwned, Serialize};
use std::{fmt::Debug, io, panic};

type Outcome = Result<Vec<u8>, String>;

fn text(error: impl Debug) -> String {
    format!("{error:?}")
}

pub fn nson<T: Serialize + DeserializeOwned>(bytes: &[u8]) -> Outcome {
    nson::encode::to_bytes(&nson::decode::from_bytes::<T>(bytes).map_err(text)?).map_err(text)
}

pub fn bincode<T: Serialize + DeserializeOwned>(bytes: &[u8]) -> Outcome {
    let config = bincode::config::standard();
    let (value, _): (T, _) = bincode::serde::decode_from_slice(bytes, config).map_err(text)?;
    bincode::serde::encode_to_vec(&value, config).map_err(text)
}

pub fn mbon<T: Serialize + DeserializeOwned>(bytes: &[u8]) -> Outcome {
    let value: T = mbon::parser::Parser::from(bytes).next().map_err(text)?;
    let mut dumper = mbon::dumper::Dumper::new();
    dumper.write(&value).map_err(text)?;
    Ok(dumper.writer())
}

pub fn oct<T: oct::encode::Encode<Error: Debug> + oct::decode::Decode<Error: Debug>>(bytes: &[u8]) -> Outcome {
    let value = T::decode(&mut oct::decode::Input::new(bytes)).map_err(text)?;
    let mut buffer = vec![0; 2 * bytes.len() + 64];
    let mut output = oct::encode::Output::new(&mut buffer);
    value.encode(&mut output).map_err(text)?;
    Ok(output.as_slice().to_vec())
}

pub fn postcard<T: Serialize + DeserializeOwned>(bytes: &[u8]) -> Outcome {
    postcard::to_allocvec(&postcard::from_bytes::<T>(bytes).map_err(text)?).map_err(text)
}

fn again(case: &str, bytes: &[u8]) -> Outcome {
    match case {
        // CASES
        _ => Err(format!("no case {case}")),
    }
}

fn main() {
    for line in io::stdin().lines().map(Result::unwrap) {
        let (case, message) = line.split_once(' ').unwrap();
        let bytes = hex::decode(message).unwrap();
        match panic::catch_unwind(|| again(case, &bytes)).unwrap_or_else(|_| Err("a panic".into())) {
            Ok(bytes) => println!("{}", hex::encode(bytes)),
            Err(error) => println!("error: {}", error.escape_debug()),
        }
    }
}
