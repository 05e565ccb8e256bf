//! destream has no derives. These macros declare a type and write it as nson/tbon does.

/// A struct, as a map from field name to value. Reading takes any order and skips unknown keys.
macro_rules! tbon_struct {
    ($name:ident { $($field:ident: $type:ty),* }) => {
        #[derive(Debug)]
        pub struct $name { $(pub $field: $type),* }

        impl<'en> destream::ToStream<'en> for $name {
            fn to_stream<E: destream::Encoder<'en>>(&'en self, encoder: E) -> Result<E::Ok, E::Error> {
                use destream::EncodeMap;
                let mut map = encoder.encode_map(None)?;
                $(map.encode_entry(stringify!($field), &self.$field)?;)*
                map.end()
            }
        }

        impl destream::FromStream for $name {
            type Context = ();

            async fn from_stream<D: destream::Decoder>(_: (), decoder: &mut D) -> Result<Self, D::Error> {
                use destream::de::{Error, IgnoredAny, MapAccess, Visitor};
                struct Fields;
                impl Visitor for Fields {
                    type Value = $name;

                    fn expecting() -> &'static str {
                        stringify!($name)
                    }

                    async fn visit_map<A: MapAccess>(self, mut map: A) -> Result<$name, A::Error> {
                        $(let mut $field = None;)*
                        while let Some(key) = map.next_key::<String>(()).await? {
                            match key.as_str() {
                                $(stringify!($field) => $field = Some(map.next_value::<$type>(()).await?),)*
                                _ => _ = map.next_value::<IgnoredAny>(()).await?,
                            }
                        }
                        let missing = |field| A::Error::custom(format!("missing field {field}"));
                        Ok($name { $($field: $field.ok_or_else(|| missing(stringify!($field)))?),* })
                    }
                }
                decoder.decode_map(Fields).await
            }
        }
    };
}

/// An enum. A variant before the `;` is its name, and one after it is a map from its name to its payload.
macro_rules! tbon_enum {
    ($name:ident { $($unit:ident),*; $($variant:ident($type:ty)),* }) => {
        #[derive(Debug)]
        pub enum $name { $($unit,)* $($variant($type),)* }

        impl<'en> destream::ToStream<'en> for $name {
            fn to_stream<E: destream::Encoder<'en>>(&'en self, encoder: E) -> Result<E::Ok, E::Error> {
                match self {
                    $(Self::$unit => encoder.encode_str(stringify!($unit)),)*
                    $(Self::$variant(payload) => {
                        use destream::EncodeMap;
                        let mut map = encoder.encode_map(Some(1))?;
                        map.encode_entry(stringify!($variant), payload)?;
                        map.end()
                    })*
                }
            }
        }

        impl destream::FromStream for $name {
            type Context = ();

            async fn from_stream<D: destream::Decoder>(_: (), decoder: &mut D) -> Result<Self, D::Error> {
                use destream::de::{Error, IgnoredAny, MapAccess, Visitor};
                struct Variants;
                impl Visitor for Variants {
                    type Value = $name;

                    fn expecting() -> &'static str {
                        stringify!($name)
                    }

                    fn visit_string<E: Error>(self, name: String) -> Result<$name, E> {
                        match name.as_str() {
                            $(stringify!($unit) => Ok($name::$unit),)*
                            _ => Err(E::custom("unknown variant")),
                        }
                    }

                    async fn visit_map<A: MapAccess>(self, mut map: A) -> Result<$name, A::Error> {
                        let value = match map.next_key::<String>(()).await?.as_deref() {
                            $(Some(stringify!($variant)) => Some($name::$variant(map.next_value(()).await?)),)*
                            _ => None,
                        };
                        let value = value.ok_or_else(|| A::Error::custom("unknown variant"))?;
                        match map.next_key::<IgnoredAny>(()).await? {
                            None => Ok(value),
                            Some(_) => Err(A::Error::custom("more than one variant")),
                        }
                    }
                }
                decoder.decode_any(Variants).await
            }
        }
    };
}

pub(super) use {tbon_enum, tbon_struct};
