// The helpers for `varint` and for an array with a `count`: for serde, and for Oct.

const DERIVES = '#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]';

/** What both forms of a varint have. `bytes` gives its LEB128, and `read` takes only that shortest form. */
const varint = (name: string): string => `/// An unsigned integer as LEB128.
${DERIVES}
pub struct ${name}<T>(pub T);

impl<T: Copy + Into<u128> + TryFrom<u128>> ${name}<T> {
    const MAX_SIZE: usize = (8 * std::mem::size_of::<T>()).div_ceil(7);

    fn bytes(&self) -> Vec<u8> {
        let (mut bytes, mut rest): (_, u128) = (Vec::new(), self.0.into());
        while rest >= 0x80 {
            bytes.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        bytes.push(rest as u8);
        bytes
    }

    /// Gives \`None\` for a number that is too large, or longer than it need be.
    fn read<E>(mut next: impl FnMut() -> Result<u8, E>) -> Result<Option<Self>, E> {
        let mut value = 0u128;
        for index in 0..Self::MAX_SIZE {
            let byte = next()?;
            let bits = u128::from(byte & 0x7f);
            if (byte == 0 && index > 0) || bits > u128::MAX >> (7 * index) {
                break;
            }
            value |= bits << (7 * index);
            if byte < 0x80 {
                return Ok(T::try_from(value).ok().map(Self));
            }
        }
        Ok(None)
    }
}

impl<T: TryFrom<usize>> TryFrom<usize> for ${name}<T> {
    type Error = T::Error;
    fn try_from(count: usize) -> Result<Self, T::Error> {
        T::try_from(count).map(Self)
    }
}

impl<T: TryInto<usize>> TryFrom<${name}<T>> for usize {
    type Error = T::Error;
    fn try_from(count: ${name}<T>) -> Result<Self, T::Error> {
        count.0.try_into()
    }
}`;

const counted = (name: string): string => `/// A list whose count travels as a \`C\`.
${DERIVES}
pub struct ${name}<C, T>(pub Vec<T>, std::marker::PhantomData<C>);

impl<C, T> From<Vec<T>> for ${name}<C, T> {
    fn from(items: Vec<T>) -> Self {
        Self(items, std::marker::PhantomData)
    }
}`;

/** Each is named as the type that it declares. */
export const COUNT_SUPPORT = {
  Varint: `${varint('Varint')}

impl<T: Copy + Into<u128> + TryFrom<u128>> serde::Serialize for Varint<T> {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeTuple;
        let bytes = self.bytes();
        let mut tuple = to.serialize_tuple(bytes.len())?;
        bytes.iter().try_for_each(|byte| tuple.serialize_element(byte))?;
        tuple.end()
    }
}

impl<'de, T: Copy + Into<u128> + TryFrom<u128>> serde::Deserialize<'de> for Varint<T> {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        struct Bytes<T>(std::marker::PhantomData<T>);
        impl<'de, T: Copy + Into<u128> + TryFrom<u128>> serde::de::Visitor<'de> for Bytes<T> {
            type Value = Varint<T>;
            fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                formatter.write_str("a varint")
            }
            fn visit_seq<A: serde::de::SeqAccess<'de>>(self, mut bytes: A) -> Result<Varint<T>, A::Error> {
                let bad = || <A::Error as serde::de::Error>::custom("not the shortest varint of this width");
                Varint::read(|| bytes.next_element()?.ok_or_else(bad))?.ok_or_else(bad)
            }
        }
        from.deserialize_tuple(Self::MAX_SIZE, Bytes(std::marker::PhantomData))
    }
}`,

  Counted: `${counted('Counted')}

impl<C: TryFrom<usize> + serde::Serialize, T: serde::Serialize> serde::Serialize for Counted<C, T> {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        use serde::ser::{Error, SerializeTuple};
        let count = C::try_from(self.0.len()).map_err(|_| S::Error::custom("too many items for their count"))?;
        let mut tuple = to.serialize_tuple(1 + self.0.len())?;
        tuple.serialize_element(&count)?;
        self.0.iter().try_for_each(|item| tuple.serialize_element(item))?;
        tuple.end()
    }
}

impl<'de, C: TryInto<usize> + serde::Deserialize<'de>, T: serde::Deserialize<'de>> serde::Deserialize<'de> for Counted<C, T> {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        struct Items<C, T>(Counted<C, T>);
        impl<'de, C: TryInto<usize> + serde::Deserialize<'de>, T: serde::Deserialize<'de>> serde::de::Visitor<'de> for Items<C, T> {
            type Value = Counted<C, T>;
            fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                formatter.write_str("a count, and so many items")
            }
            fn visit_seq<A: serde::de::SeqAccess<'de>>(mut self, mut parts: A) -> Result<Self::Value, A::Error> {
                let bad = || <A::Error as serde::de::Error>::custom("fewer items than their count");
                let count: C = parts.next_element()?.ok_or_else(bad)?;
                for _ in 0..count.try_into().map_err(|_| bad())? {
                    self.0 .0.push(parts.next_element()?.ok_or_else(bad)?);
                }
                Ok(self.0)
            }
        }
        from.deserialize_tuple(usize::MAX, Items(Vec::new().into()))
    }
}`,

  OctVarint: `${varint('OctVarint')}

impl<T: Copy + Into<u128> + TryFrom<u128>> oct::encode::Encode for OctVarint<T> {
    type Error = std::convert::Infallible;
    fn encode(&self, output: &mut oct::encode::Output) -> Result<(), Self::Error> {
        self.bytes().iter().try_for_each(|byte| byte.encode(output))
    }
}

impl<T: Copy + Into<u128> + TryFrom<u128>> oct::decode::Decode for OctVarint<T> {
    type Error = oct::error::LengthError;
    fn decode(input: &mut oct::decode::Input) -> Result<Self, Self::Error> {
        let start = input.position();
        let varint = Self::read(|| u8::decode(input)).unwrap_or(None);
        varint.ok_or(oct::error::LengthError { remaining: Self::MAX_SIZE, count: input.position() - start })
    }
}`,

  OctCounted: `${counted('OctCounted')}

impl<C: TryFrom<usize> + oct::encode::Encode, T: oct::encode::Encode> oct::encode::Encode for OctCounted<C, T> {
    type Error = oct::error::CollectionEncodeError<oct::error::UsizeEncodeError, T::Error>;
    fn encode(&self, output: &mut oct::encode::Output) -> Result<(), Self::Error> {
        let counted = C::try_from(self.0.len()).ok().and_then(|count| count.encode(output).ok());
        counted.ok_or(Self::Error::BadLength(oct::error::UsizeEncodeError(self.0.len())))?;
        self.0.iter().try_for_each(|item| item.encode(output)).map_err(Self::Error::BadItem)
    }
}

impl<C: TryInto<usize> + oct::decode::Decode, T: oct::decode::Decode> oct::decode::Decode for OctCounted<C, T> {
    type Error = oct::error::CollectionDecodeError<<C as oct::decode::Decode>::Error, T::Error>;
    fn decode(input: &mut oct::decode::Input) -> Result<Self, Self::Error> {
        let count = C::decode(input).map_err(Self::Error::BadLength)?.try_into().unwrap_or(usize::MAX);
        let items: Result<Vec<T>, _> = (0..count).map(|_| T::decode(input)).collect();
        items.map(Self::from).map_err(Self::Error::BadItem)
    }
}`,
} as const;
