//! The crates that speak bincode.

use crate::formats::Format;
use crate::table::Outcome;
use bincode::{Decode, Encode};
use serde::{de::DeserializeOwned, Serialize};

/// The crates leave the rest of their input unread without a word.
fn whole<T>(bytes: &[u8], (value, used): (T, usize)) -> Outcome<T> {
    match bytes.len() - used {
        0 => Ok(value),
        rest => Err(format!("{rest} bytes were left unread").into()),
    }
}

macro_rules! format_of {
    ($name:literal, $($module:ident)::+, $config:expr) => {
        Format {
            name: $name,
            features: &[],
            encode: |value| Ok(Some($($module)::+::encode_to_vec(value, $config)?)),
            decode: |bytes| whole(bytes, $($module)::+::decode_from_slice(bytes, $config)?),
        }
    };
}

pub fn through_serde<W: Serialize, R: DeserializeOwned>() -> Vec<Format<W, R>> {
    use cracode::config::{legacy, standard};
    vec![
        format_of!("cracode", cracode::serde, standard()),
        format_of!("cracode-big-endian", cracode::serde, standard().with_big_endian()),
        format_of!("cracode-legacy", cracode::serde, legacy()),
        format_of!("cracode-legacy-big-endian", cracode::serde, legacy().with_big_endian()),
        format_of!("bincode-2", bincode::serde, bincode::config::standard()),
        Format {
            name: "bincode-1",
            features: &[],
            encode: |value| Ok(Some(bincode1::serialize(value)?)),
            decode: |bytes| {
                use bincode1::Options;
                Ok(bincode1::options().with_fixint_encoding().reject_trailing_bytes().deserialize(bytes)?)
            },
        },
    ]
}

/// bincode 2 through its own traits.
pub fn native<T: Encode + Decode<()>>() -> Vec<Format<T, T>> {
    vec![
        format_of!("bincode-2-native", bincode, bincode::config::standard()),
        format_of!("bincode-2-native-legacy", bincode, bincode::config::legacy()),
    ]
}
