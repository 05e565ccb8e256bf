//! The twins of test/frozen/types.ts.

#[path = "../../cases/tbon/packed.rs"]
mod packed;

use crate::row::Table;
use indexmap::{IndexMap, IndexSet};
use nson::{a, m, Id, TimeStamp, Value};
use packed::Packed;
use serde_bytes::ByteBuf;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::time::Duration;

const ID: [u8; 12] = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 255];

pub fn scalars(table: &mut Table) {
    macro_rules! integers {
        ($($type:ident)*) => {$(table.row(stringify!($type)).all(&[$type::MIN, 100, $type::MAX]);)*};
    }
    integers!(u8 i8 u16 i16 u32 i32 u64 i64);
    let (unsigned, signed) = ([u128::MIN, 100, u128::MAX], [i128::MIN, 100, i128::MAX]);
    table.row("u128").bincode(&unsigned).oct(&unsigned).tbon(&unsigned.to_vec());
    table.row("i128").bincode(&signed).oct(&signed).tbon(&signed.to_vec());
    table.row("f32").all(&-1.5f32);
    table.row("f64").all(&0.1f64);
    table.row("asNumber").all(&((1u64 << 53) - 1));
    table.row("usize").all(&40_000usize);
    table.row("isize").all(&-20_000isize);
    table.row("fixed").all(&-2345i16);
    table.row("bool").all(&[true, false]);
    table.row("string").all(&String::from("aé€🦀\"\\"));
    let chars = ['a', 'é', '€', '🦀'];
    table.row("char").nson(&chars).bincode(&chars).mbon(&chars).oct(&chars);
    table.row("unit").all(&());

    let bytes = vec![0u8, 0x3d, 0x5c, 0xff];
    let binary = ByteBuf::from(bytes.clone());
    table.row("binary").serde(&binary).oct(&bytes);
    table.row("embedded").serde(&binary).oct(&bytes).mbon_object(&bytes);
    table.row("bounded").all(&String::from("€€"));
    table.row("bounded: binary").serde(&binary).oct(&bytes);
    table.row("Id").serde(&ByteBuf::from(ID)).oct(&ID.to_vec()).nson(&Id::with_bytes(ID));

    for (name, count) in [("TimeStamp", u64::MAX), ("timestamp", 1_718_000_000_123), ("timestamp: s", 1_718_000_000)] {
        table.row(name).all(&count).nson(&TimeStamp(count));
    }
    let date = chrono::DateTime::from_timestamp_millis(1_718_000_000_123).unwrap();
    table.row("isoDate").serde(&date).oct(&serde_json::to_value(date).unwrap().as_str().unwrap().to_owned());
    let span = Duration::new(90, 500_000_001);
    table.row("duration").all(&span).tbon(&span);
    let uuid = uuid::Uuid::from_u128(0x8f14e45f_ceea_467f_a0e6_1b2c3d4e5f60);
    table.row("uuid").serde(&uuid).tbon(&uuid);
    table.row("convert").all(&String::from("https://example.com/a"));
}

pub fn collections(table: &mut Table) {
    table.row("option").all(&[Some(300u16), None]);
    table.row("option: boxed").all(&[Some(Some(300u16)), None]);
    let nested = [Some(Some(300u16)), Some(None), None];
    table.row("option: boxed null").bincode(&nested).oct(&nested);
    #[derive(serde::Serialize, oct::encode::Encode)]
    struct Digits {
        name: u8,
        #[serde(rename = "2")]
        two: u16,
    }
    table.row("struct: pairs").all(&Digits { name: 1, two: 300 });
    table.row("array").all(&vec![vec![1i16, -300], vec![]]);
    table.row("array: length").all(&[1u16, 300]);
    table.row("array: max").all(&vec![1u16, 300]);
    table.row("tuple").all(&(7u8, (true, -7i64)));

    macro_rules! typed_arrays {
        ($($name:literal $type:ident),*) => {$(
            let items = vec![$type::MIN, 61 as $type, $type::MAX];
            table.row($name).all(&items).tbon(&Packed(items.clone()));
        )*};
    }
    typed_arrays!(
        "typedArray" u8, "typedArray: Uint8Clamped" u8, "typedArray: Int8" i8, "typedArray: Uint16" u16,
        "typedArray: Int16" i16, "typedArray: Uint32" u32, "typedArray: Int32" i32, "typedArray: BigUint64" u64,
        "typedArray: BigInt64" i64
    );
    table.row("typedArray: Float32").all(&vec![-1.5f32, 0.25]).tbon(&Packed(vec![-1.5f32, 0.25]));
    table.row("typedArray: Float64").all(&vec![-1.5f64, 0.1]).tbon(&Packed(vec![-1.5f64, 0.1]));

    table.row("set").serde(&IndexSet::from([300u16, 1])).oct_read_as::<HashSet<u16>, _>(vec![300, 1]);
    let entries = [("b", "x"), ("a", "yz")].map(|(key, value)| (String::from(key), String::from(value)));
    for name in ["map", "record"] {
        table.row(name).serde(&IndexMap::from(entries.clone())).oct_read_as::<HashMap<_, _>, _>(entries.to_vec());
    }
    let numbered = BTreeMap::from([(1u16, 2u8), (300, 4)]);
    let row = table.row("map: integer keys").bincode(&numbered).mbon(&numbered).tbon(&numbered);
    row.oct_read_as::<HashMap<u16, u8>, _>(numbered.into_iter().collect());
}

pub fn dynamics(table: &mut Table) {
    table.row("dynamic").keyed(&m! {"code": 200, "items": ["a", 0.5f64, Value::Null]});
    table.row("NsonMap").keyed(&m! {"b": 1, "a": "x"});
    table.row("NsonArray").keyed(&Value::Array(a![1, "two"]));
    table.row("dynamic: all 18 types").nson(&Value::Array(a![
        -1.5f32,
        0.1f64,
        -1i32,
        -2i64,
        3u32,
        4u64,
        -5i8,
        6u8,
        -7i16,
        8u16,
        "text",
        [1],
        {"a": 1},
        true,
        Value::Null,
        Value::Binary(nson::value::Binary(vec![0, 255])),
        TimeStamp(9),
        Id::with_bytes(ID)
    ]));
}
