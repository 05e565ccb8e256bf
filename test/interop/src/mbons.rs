//! The ways in which the mbon crate writes and reads.

use crate::formats::{Feature, Format};
use crate::table::Outcome;
use mbon::object::{ObjectDump, ObjectParse};
use mbon::{data::Value, dumper::Dumper, error::Error, parser::Parser};
use serde::{de::DeserializeOwned, Serialize};

const NAME: &str = "mbon";
const FEATURES: &[Feature] = &[Feature::Keys, Feature::Marks];

fn dump(write: impl FnOnce(&mut Dumper<Vec<u8>>) -> Result<(), Error>) -> Outcome<Option<Vec<u8>>> {
    let mut dumper = Dumper::new();
    write(&mut dumper)?;
    Ok(Some(dumper.writer()))
}

fn parse<T>(bytes: &[u8], read: impl FnOnce(&mut Parser<&[u8]>) -> Result<T, Error>) -> Outcome<T> {
    let mut parser = Parser::from(bytes);
    let value = read(&mut parser)?;
    match parser.reader().len() {
        0 => Ok(value),
        rest => Err(format!("{rest} bytes were left unread").into()),
    }
}

pub fn through_serde<W: Serialize, R: DeserializeOwned>() -> Format<W, R> {
    Format {
        name: NAME,
        features: FEATURES,
        encode: |value| dump(|dumper| dumper.write(value)),
        decode: |bytes| parse(bytes, |parser| parser.next()),
    }
}

/// One embedded object.
pub fn object<T: ObjectDump<Error = Error> + ObjectParse<Error = Error>>() -> Format<T, T> {
    Format {
        name: NAME,
        features: FEATURES,
        encode: |value| dump(|dumper| dumper.write_obj(value)),
        decode: |bytes| parse(bytes, |parser| parser.next_obj()),
    }
}

/// The crate's own values, which alone can hold an object inside a container.
pub fn value() -> Format<Value, Value> {
    Format {
        name: NAME,
        features: FEATURES,
        encode: |value| dump(|dumper| dumper.write_value(value)),
        decode: |bytes| parse(bytes, |parser| parser.next_value()),
    }
}

/// Three values, one after another.
pub fn sequence<A, B, C>() -> Format<(A, B, C), (A, B, C)>
where
    A: Serialize + DeserializeOwned,
    B: Serialize + DeserializeOwned,
    C: Serialize + DeserializeOwned,
{
    Format {
        name: NAME,
        features: FEATURES,
        encode: |(a, b, c)| dump(|dumper| dumper.write(a).and(dumper.write(b)).and(dumper.write(c))),
        decode: |bytes| parse(bytes, |parser| Ok((parser.next()?, parser.next()?, parser.next()?))),
    }
}
