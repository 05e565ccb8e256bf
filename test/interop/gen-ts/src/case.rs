//! A value, and the formats in which Rust can write it and read it back.

use serde::{de::DeserializeOwned, Serialize};
use std::fmt::Debug;

pub const ALL: &[&str] = &["nson", "mbon", "bincode", "postcard"];
pub const KEYED: &[&str] = &["nson", "mbon"];
pub const KEYLESS: &[&str] = &["bincode", "postcard"];
/// For maps whose keys are not text.
pub const ANY_KEY: &[&str] = &["mbon", "bincode", "postcard"];
pub const NSON: &[&str] = &["nson"];

pub struct Case {
    /// The name that the module exports, and after a `/` what tells several values apart.
    pub name: &'static str,
    pub formats: &'static [&'static str],
    pub value: Box<dyn Value>,
}

pub fn case(name: &'static str, formats: &'static [&'static str], value: impl Value + 'static) -> Case {
    Case { name, formats, value: Box::new(value) }
}

pub trait Value: Debug {
    fn write(&self, format: &str) -> Result<Vec<u8>, String>;
    /// Reads another value of the same type.
    fn read(&self, format: &str, bytes: &[u8]) -> Result<Box<dyn Value>, String>;
}

fn text(error: impl Debug) -> String {
    format!("{error:?}")
}

impl<T: Serialize + DeserializeOwned + Debug + 'static> Value for T {
    fn write(&self, format: &str) -> Result<Vec<u8>, String> {
        match format {
            "nson" => nson::encode::to_bytes(self).map_err(text),
            "bincode" => bincode::serde::encode_to_vec(self, bincode::config::standard()).map_err(text),
            "postcard" => postcard::to_allocvec(self).map_err(text),
            _ => {
                let mut dumper = mbon::dumper::Dumper::new();
                dumper.write(self).map_err(text)?;
                Ok(dumper.writer())
            }
        }
    }

    fn read(&self, format: &str, bytes: &[u8]) -> Result<Box<dyn Value>, String> {
        Ok(Box::<T>::new(match format {
            "nson" => nson::decode::from_bytes(bytes).map_err(text)?,
            "bincode" => bincode::serde::decode_from_slice(bytes, bincode::config::standard()).map_err(text)?.0,
            "postcard" => postcard::from_bytes(bytes).map_err(text)?,
            _ => mbon::parser::Parser::from(bytes).next().map_err(text)?,
        }))
    }
}

/// Parses a text as the type that is wanted.
pub fn parsed<T: std::str::FromStr<Err: Debug>>(text: &str) -> T {
    text.parse().unwrap()
}
