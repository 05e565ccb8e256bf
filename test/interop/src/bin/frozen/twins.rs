use crate::row::Table;
use solana_short_vec::{ShortU16, ShortVec};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

#[derive(serde_repr::Serialize_repr, oct::encode::Encode)]
#[repr(u16)]
enum Level {
    High = 300,
}

/// Solana's crate has no impls for oct, which is given the bytes that it wrote.
fn bytes_of<const N: usize>(value: &impl serde::Serialize) -> [u8; N] {
    bincode1::serialize(value).unwrap().try_into().unwrap()
}

pub fn twins(table: &mut Table) {
    table.row("typedArray: length").all(&[1u16, 300]);
    let set = BTreeSet::from([300i16, -1, 4]);
    table.row("set: sorted").serde(&set).oct_read_as::<HashSet<i16>, _>(set.into_iter().collect());
    let names = BTreeMap::from([("b", 1u8), ("9", 2), ("10", 3)].map(|(name, value)| (name.to_string(), value)));
    table.row("record: sorted").serde(&names).oct_read_as::<HashMap<String, u8>, _>(names.into_iter().collect());
    let address = std::net::Ipv4Addr::new(192, 0, 2, 7);
    table.row("byFormat").serde(&address).tbon(&address.octets().to_vec()).oct(&address.octets());
    table.row("reprEnum").all(&Level::High);
    table.row("varint").bincode(&ShortU16(300)).oct(&bytes_of::<2>(&ShortU16(300)));
    let list = ShortVec(vec![7u8, 255]);
    table.row("array: count").bincode(&list).oct(&bytes_of::<3>(&list));
}
