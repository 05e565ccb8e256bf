//! Runs a value through the crate.

use oct::decode::{Decode, Input};
use oct::encode::{Encode, Output, SizedEncode};
use serde_json::{json, Value};
use std::{fmt::Debug, panic};

/// The crate panics when its output is full.
const OUTPUT_SIZE: usize = 1 << 18;

pub struct Case {
    pub name: &'static str,
    /// `bytes` or `refused`, and `maxSize` where the type has one.
    pub written: Value,
    /// Decodes a message and compares it with the value.
    pub check: Box<dyn Fn(&[u8]) -> String>,
}

/// A value of a type that has no `SizedEncode`.
pub fn unbounded<T>(name: &'static str, value: T) -> Case
where
    T: Encode<Error: Debug> + Decode<Error: Debug> + Debug,
{
    let mut buffer = vec![0; OUTPUT_SIZE];
    let mut output = Output::new(&mut buffer);
    let written = match value.encode(&mut output) {
        Ok(()) => json!({ "bytes": hex::encode(output.as_slice()) }),
        Err(error) => json!({ "refused": format!("{error:?}") }),
    };
    // `Debug` text, since `==` cannot match a NaN and overlooks the sign of zero.
    let expected = format!("{value:?}");
    let check = move |bytes: &[u8]| match read::<T>(bytes) {
        found if found == expected => "equal".into(),
        found => format!("expected {expected}, found {found}"),
    };
    Case { name, written, check: Box::new(check) }
}

pub fn sized<T>(name: &'static str, value: T) -> Case
where
    T: SizedEncode + Encode<Error: Debug> + Decode<Error: Debug> + Debug,
{
    let mut case = unbounded(name, value);
    case.written["maxSize"] = T::MAX_ENCODED_SIZE.into();
    case
}

/// What the crate makes of a message: the value's `Debug` text, an error or a panic.
pub fn read<T: Decode<Error: Debug> + Debug>(bytes: &[u8]) -> String {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let outcome = panic::catch_unwind(|| {
        let mut input = Input::new(bytes);
        match (T::decode(&mut input), input.remaining()) {
            (Ok(value), 0) => format!("{value:?}"),
            (Ok(value), unread) => format!("{value:?}, with {unread} unread"),
            (Err(error), _) => format!("error: {error:?}"),
        }
    });
    panic::set_hook(hook);
    outcome.unwrap_or_else(|_| "panic".into())
}
