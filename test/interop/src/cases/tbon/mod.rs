//! TBON's cases. The crate uses destream in place of serde, so the other modules' values cannot serve it.
//! A name that starts with "TBON" has its twin in ../../../cases/tbon.ts; the rest share the other formats' twins.

mod convention;
mod packed;
mod structures;
mod values;

use crate::formats::Format;
use crate::table::{cross_formats, Case, Expected, Outcome};
use bytes::Bytes;
use destream::{FromStream, ToStream};
use futures::{executor::block_on, stream, TryStreamExt};
use std::{fmt::Debug, thread};

pub fn cases() -> Vec<Case> {
    [values::scalars(), values::typed_arrays(), values::collections(), structures::cases()]
        .into_iter()
        .flatten()
        .collect()
}

trait Written: for<'en> ToStream<'en> + 'static {}
impl<T: for<'en> ToStream<'en> + 'static> Written for T {}

trait Read: FromStream<Context = ()> + Debug + 'static {}
impl<T: FromStream<Context = ()> + Debug + 'static> Read for T {}

fn encode<W: Written>(value: &W) -> Outcome<Option<Vec<u8>>> {
    let chunks: Vec<Bytes> = block_on(tbon::en::encode(value)?.try_collect())?;
    Ok(Some(chunks.concat()))
}

/// Feeds the crate one byte at a time, which puts a chunk's end inside every escape.
fn decode<R: Read>(bytes: &[u8]) -> Outcome<R> {
    let chunks = || stream::iter(bytes.chunks(1).map(Bytes::copy_from_slice));
    // A debug build needs more than the main thread's stack to reach the crate's depth limit.
    let reader = thread::Builder::new().stack_size(128 << 20);
    thread::scope(|scope| {
        let reading = reader.spawn_scoped(scope, || block_on(tbon::de::decode((), chunks())))?;
        Ok(reading.join().map_err(|_| "the crate panicked")??)
    })
}

fn in_tbon<W: Written, R: Read>(name: &'static str, value: W, expected: Expected) -> Case {
    let format = Format { name: "tbon", features: &[], encode: encode::<W>, decode: decode::<R> };
    cross_formats(vec![format], name, value, expected)
}

fn case<T: Written + Read>(name: &'static str, value: T) -> Case {
    let expected = Expected::Value(format!("{value:?}"));
    in_tbon::<T, T>(name, value, expected)
}

fn read_as<W: Written, R: Read>(name: &'static str, written: W, read: R) -> Case {
    in_tbon::<W, R>(name, written, Expected::Value(format!("{read:?}")))
}

fn refused_as<R: Read>(name: &'static str, written: impl Written, reason: &'static str) -> Case {
    in_tbon::<_, R>(name, written, Expected::Refusal(reason))
}
