use crate::table::{case, Case};
use indexmap::indexmap;
use serde::{de::DeserializeOwned, Deserialize, Serialize};
use serde_bytes::ByteBuf;
use std::{fmt::Debug, time::Duration};
use uuid::Uuid;

#[derive(Serialize, Deserialize, Debug, Clone)]
struct Holder<T> {
    held: T,
}

#[derive(Serialize, Deserialize, Debug)]
struct Flattened<T> {
    #[serde(flatten)]
    inner: Holder<T>,
}

#[derive(Serialize, Deserialize, Debug)]
#[serde(untagged)]
enum Untagged<T> {
    Only(Holder<T>),
}

#[derive(Serialize, Deserialize, Debug)]
#[serde(tag = "type")]
enum Internal<T> {
    Only(Holder<T>),
}

#[derive(Serialize, Deserialize, Debug, Clone)]
enum Power {
    On,
    Level(u8),
}

#[derive(Serialize, Deserialize, Debug, Clone)]
#[serde(tag = "t", content = "c")]
enum Adjacent<T> {
    Only(T),
}

#[derive(Serialize, Deserialize, Debug)]
struct Beside<T> {
    own: T,
    #[serde(flatten)]
    inner: Holder<u8>,
}

/// A value in each place where serde reads it before it knows the type.
fn buffered<T: Serialize + DeserializeOwned + Debug + Clone + 'static>(label: &str, held: T) -> [Case; 3] {
    let name = |place| &*format!("{label} inside {place}").leak();
    let holder = Holder { held };
    [
        case(name("flatten"), Flattened { inner: holder.clone() }),
        case(name("untagged"), Untagged::Only(holder.clone())),
        case(name("an internal tag"), Internal::Only(holder)),
    ]
}

pub fn cases() -> Vec<Case> {
    let cases = [
        buffered("highest plain integers", (127u8, 32_767u16, i32::MAX as u32, i64::MAX as u64)),
        buffered("negative integers", (i8::MIN, i16::MIN, i32::MIN, i64::MIN)),
        buffered("u8 with its top bit", 1u8 << 7),
        buffered("u16 with its top bit", 1u16 << 15),
        buffered("u32 with its top bit", 1u32 << 31),
        buffered("u64 with its top bit", 1u64 << 63),
        buffered("array with a top bit", vec![1u8, 128]),
        buffered("Uint8Array with a top bit", vec![1u8, 128]),
        buffered("bool", true),
        buffered("char", 'a'),
        buffered("unit variant", Power::On),
        buffered("variant with a value", Power::Level(1)),
        buffered("floats, text and options", (0.1f32, 0.1f64, "é".to_string(), Some(1i8), None::<i8>)),
        buffered("binary, uuid and duration", (ByteBuf::from([255]), Uuid::max(), Duration::from_millis(1500))),
        buffered("duration with its top bit", Duration::MAX),
        buffered("map with integer keys", indexmap! { 127u8 => 1u8 }),
        buffered("map key with its top bit", indexmap! { 128u8 => 1u8 }),
        buffered("adjacent tag", Adjacent::Only(1u8)),
    ];
    // Next to those places, serde knows the type as it reads.
    let exact = || (200u8, true, 'a', Power::On);
    let direct = [
        case("exact values beside flatten", Beside { own: exact(), inner: Holder { held: 1 } }),
        case("exact values after an adjacent tag", Adjacent::Only(exact())),
    ];
    cases.into_iter().flatten().chain(direct).collect()
}
