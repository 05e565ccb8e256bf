//! Has the crates write one value. A later call replaces what an earlier one wrote in the same format.

use destream::{EncodeMap, EncodeSeq, Encoder, ToStream};
use futures::{executor::block_on, TryStreamExt};
use nson::{Array, Map, Value};
use oct::{decode::Decode, encode::Encode};
use serde::Serialize;
use serde_json::{json, Value as Json};
use std::fmt::Debug;

#[derive(Default)]
pub struct Table(serde_json::Map<String, Json>);

impl Table {
    pub fn row(&mut self, name: &str) -> Row<'_> {
        Row(self.0.entry(name).or_insert(json!({})))
    }

    pub fn into_json(self) -> Json {
        Json::Object(self.0)
    }
}

pub struct Row<'a>(&'a mut Json);

impl Row<'_> {
    fn put(self, format: &str, bytes: Result<Vec<u8>, impl Debug>) -> Self {
        self.0[format] = json!(hex::encode(bytes.expect(format)));
        self
    }

    /// Takes out a format whose crate cannot read the type.
    pub fn without(self, format: &str) -> Self {
        self.0.as_object_mut().unwrap().shift_remove(format);
        self
    }

    pub fn all(self, value: &(impl Serialize + Encode<Error: Debug>)) -> Self {
        self.serde(value).oct(value)
    }

    /// Every format but Oct.
    pub fn serde(self, value: &impl Serialize) -> Self {
        self.keyed(value).bincode(value)
    }

    /// The formats with keys. destream has no derives, so TBON writes the tree that serde's derives give.
    pub fn keyed(self, value: &impl Serialize) -> Self {
        self.nson(value).mbon(value).tbon(&Tree(nson::encode::to_nson(value).unwrap()))
    }

    /// NSON in all its forms. The documents hold the value as `{ value }` and `[value]`.
    pub fn nson(self, value: &impl Serialize) -> Self {
        let tree = nson::encode::to_nson(value).unwrap();
        let row = self
            .put("nson", nson::encode::to_bytes(value))
            .put("nson map document", nson::m! {"value": tree.clone()}.to_bytes())
            .put("nson array document", Array::from_vec(vec![tree.clone()]).to_bytes());
        row.0["extended json"] = json!(Json::from(tree).to_string());
        row
    }

    pub fn envelope(self, entries: Map) -> Self {
        self.put("nson", Value::Map(entries.clone()).to_bytes()).put("nson document", entries.to_bytes())
    }

    /// serde's formats without keys: bincode and postcard.
    pub fn bincode(self, value: &impl Serialize) -> Self {
        use bincode::config::{legacy, standard};
        use bincode::serde::encode_to_vec;
        self.put("bincode little varint", encode_to_vec(value, standard()))
            .put("bincode big varint", encode_to_vec(value, standard().with_big_endian()))
            .put("bincode little fixed", encode_to_vec(value, legacy()))
            .put("bincode big fixed", encode_to_vec(value, legacy().with_big_endian()))
            .put("postcard", postcard::to_stdvec(value))
            .put("postcard cobs", postcard::to_stdvec_cobs(value))
    }

    pub fn mbon(self, value: &impl Serialize) -> Self {
        let mut dumper = mbon::dumper::Dumper::new();
        let outcome = dumper.write(value);
        self.put("mbon", outcome.map(|()| dumper.writer()))
    }

    pub fn mbon_object(self, bytes: &[u8]) -> Self {
        let mut dumper = mbon::dumper::Dumper::new();
        let outcome = dumper.write_value(&mbon::data::Value::Object(bytes.to_vec()));
        self.put("mbon", outcome.map(|()| dumper.writer()))
    }

    pub fn tbon(self, value: &impl for<'en> ToStream<'en>) -> Self {
        let chunks: Result<Vec<bytes::Bytes>, _> = block_on(tbon::en::encode(value).unwrap().try_collect());
        self.put("tbon", chunks.map(|chunks| chunks.concat()))
    }

    pub fn oct(self, value: &impl Encode<Error: Debug>) -> Self {
        let mut buffer = [0; 1024];
        let mut output = oct::encode::Output::new(&mut buffer);
        let outcome = value.encode(&mut output);
        self.put("oct", outcome.map(|()| output.as_slice().to_vec()))
    }

    /// oct writes maps and sets without the count that it reads. So it writes a list, and must read that as `T`.
    pub fn oct_read_as<T, I>(self, items: Vec<I>) -> Self
    where
        T: Decode<Error: Debug> + FromIterator<I> + PartialEq + Debug,
        I: Encode<Error: Debug>,
    {
        let row = self.oct(&items);
        let bytes = hex::decode(row.0["oct"].as_str().unwrap()).unwrap();
        let mut input = oct::decode::Input::new(&bytes);
        assert_eq!(T::decode(&mut input).unwrap(), T::from_iter(items));
        assert_eq!(input.remaining(), 0);
        row
    }
}

struct Tree(Value);

impl<'en> destream::IntoStream<'en> for Tree {
    fn into_stream<E: Encoder<'en>>(self, to: E) -> Result<E::Ok, E::Error> {
        match self.0 {
            Value::Null => to.encode_none(),
            Value::Bool(value) => to.encode_bool(value),
            Value::U8(value) => to.encode_u8(value),
            Value::I8(value) => to.encode_i8(value),
            Value::U16(value) => to.encode_u16(value),
            Value::I16(value) => to.encode_i16(value),
            Value::U32(value) => to.encode_u32(value),
            Value::I32(value) => to.encode_i32(value),
            Value::U64(value) => to.encode_u64(value),
            Value::I64(value) => to.encode_i64(value),
            Value::F32(value) => to.encode_f32(value),
            Value::F64(value) => to.encode_f64(value),
            Value::String(text) => to.encode_str(&text),
            Value::Binary(binary) => bytes::Bytes::from(binary.0).into_stream(to),
            Value::Array(items) => {
                let mut list = to.encode_seq(None)?;
                items.into_iter().try_for_each(|item| list.encode_element(Tree(item)))?;
                list.end()
            }
            Value::Map(entries) => {
                let mut map = to.encode_map(None)?;
                entries.into_iter().try_for_each(|(key, value)| map.encode_entry(key, Tree(value)))?;
                map.end()
            }
            other => panic!("only NSON has {other:?}"),
        }
    }
}

impl<'en> ToStream<'en> for Tree {
    fn to_stream<E: Encoder<'en>>(&'en self, to: E) -> Result<E::Ok, E::Error> {
        destream::IntoStream::into_stream(Tree(self.0.clone()), to)
    }
}
