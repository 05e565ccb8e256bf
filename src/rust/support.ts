import { COUNT_SUPPORT } from './support-counts.js';

/** The line of Cargo.toml for each crate that generated code may name. */
export const CRATES = {
  bincode: 'bincode = { version = "2", features = ["serde"] }',
  chrono: 'chrono = { version = "0.4", features = ["serde"] }',
  indexmap: 'indexmap = { version = "2", features = ["serde"] }',
  mbon: 'mbon = "0.2"',
  nson: 'nson = "0.14"',
  oct: 'oct = "0.22"',
  postcard: 'postcard = { version = "1", features = ["alloc"] }',
  rust_decimal: 'rust_decimal = { version = "1", features = ["serde-str"] }',
  serde: 'serde = { version = "1", features = ["derive"] }',
  serde_bytes: 'serde_bytes = "0.11"',
  serde_repr: 'serde_repr = "0.1"',
  uuid: 'uuid = { version = "1", features = ["serde"] }',
} as const;

/** What the derives lack. A file gets the items that it uses, in a module `support`. */
export const SUPPORT = {
  ...COUNT_SUPPORT,

  present: `/// Tells a key that holds null from a key that is missing.
pub fn present<'de, T: serde::Deserialize<'de>, D: serde::Deserializer<'de>>(from: D) -> Result<Option<T>, D::Error> {
    T::deserialize(from).map(Some)
}`,

  LongArray: `/// An array of more than the 32 items that serde provides for.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LongArray<T, const N: usize>(pub [T; N]);

impl<T: serde::Serialize, const N: usize> serde::Serialize for LongArray<T, N> {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeTuple;
        let mut tuple = to.serialize_tuple(N)?;
        self.0.iter().try_for_each(|item| tuple.serialize_element(item))?;
        tuple.end()
    }
}

impl<'de, T: serde::Deserialize<'de>, const N: usize> serde::Deserialize<'de> for LongArray<T, N> {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        struct Items<T, const N: usize>(Vec<T>);
        impl<'de, T: serde::Deserialize<'de>, const N: usize> serde::de::Visitor<'de> for Items<T, N> {
            type Value = [T; N];
            fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                write!(formatter, "{N} items")
            }
            fn visit_seq<A: serde::de::SeqAccess<'de>>(mut self, mut items: A) -> Result<[T; N], A::Error> {
                while let Some(item) = items.next_element()? {
                    self.0.push(item);
                }
                let all = std::mem::take(&mut self.0);
                all.try_into().map_err(|all: Vec<T>| serde::de::Error::invalid_length(all.len(), &self))
            }
        }
        from.deserialize_tuple(N, Items(Vec::new())).map(Self)
    }
}`,

  Pairs: `/// A map whose keys have no \`Hash\`.
#[derive(Debug, Clone, PartialEq)]
pub struct Pairs<K, V>(pub Vec<(K, V)>);

impl<K: serde::Serialize, V: serde::Serialize> serde::Serialize for Pairs<K, V> {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

impl<'de, K: serde::Deserialize<'de>, V: serde::Deserialize<'de>> serde::Deserialize<'de> for Pairs<K, V> {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        struct Entries<K, V>(Vec<(K, V)>);
        impl<'de, K: serde::Deserialize<'de>, V: serde::Deserialize<'de>> serde::de::Visitor<'de> for Entries<K, V> {
            type Value = Vec<(K, V)>;
            fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                formatter.write_str("a map")
            }
            fn visit_map<A: serde::de::MapAccess<'de>>(mut self, mut entries: A) -> Result<Self::Value, A::Error> {
                while let Some(entry) = entries.next_entry()? {
                    self.0.push(entry);
                }
                Ok(self.0)
            }
        }
        from.deserialize_map(Entries(Vec::new())).map(Self)
    }
}`,

  Never: `/// Has no value. A variant that holds it only keeps the numbers of those after it.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Never {}

impl serde::Serialize for Never {
    fn serialize<S: serde::Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
        match *self {}
    }
}

impl<'de> serde::Deserialize<'de> for Never {
    fn deserialize<D: serde::Deserializer<'de>>(_: D) -> Result<Self, D::Error> {
        Err(serde::de::Error::custom("no variant has this number"))
    }
}`,

  DecodeError: `/// Stands in for oct's \`GenericDecodeError\`, which cannot hold the error of an \`Option\`.
#[derive(Debug)]
pub enum DecodeError {
    BadValue(oct::error::GenericDecodeError),
    UnknownVariant,
}

impl std::fmt::Display for DecodeError {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::BadValue(error) => error.fmt(formatter),
            Self::UnknownVariant => formatter.write_str("no variant has this discriminant"),
        }
    }
}

impl std::error::Error for DecodeError {}

impl From<std::convert::Infallible> for DecodeError {
    fn from(error: std::convert::Infallible) -> Self {
        match error {}
    }
}
${['BoolDecodeError', 'CharDecodeError', 'LengthError', 'NonZeroDecodeError', 'SystemTimeDecodeError', 'Utf8Error']
  .map(
    (name) => `
impl From<oct::error::${name}> for DecodeError {
    fn from(error: oct::error::${name}) -> Self {
        Self::BadValue(error.into())
    }
}
`,
  )
  .join('')}
impl<I, E: Into<Self>> From<oct::error::ItemDecodeError<I, E>> for DecodeError {
    fn from(item: oct::error::ItemDecodeError<I, E>) -> Self {
        item.error.into()
    }
}

impl<L: Into<Self>, I: Into<Self>> From<oct::error::CollectionDecodeError<L, I>> for DecodeError {
    fn from(error: oct::error::CollectionDecodeError<L, I>) -> Self {
        match error {
            oct::error::CollectionDecodeError::BadLength(error) => error.into(),
            oct::error::CollectionDecodeError::BadItem(error) => error.into(),
        }
    }
}

impl<T, D: Into<Self>, F: Into<Self>> From<oct::error::EnumDecodeError<T, D, F>> for DecodeError {
    fn from(error: oct::error::EnumDecodeError<T, D, F>) -> Self {
        match error {
            oct::error::EnumDecodeError::InvalidDiscriminant(error) => error.into(),
            oct::error::EnumDecodeError::UnassignedDiscriminant(_) => Self::UnknownVariant,
            oct::error::EnumDecodeError::BadField(error) => error.into(),
        }
    }
}`,
} as const;
