//! destream writes a `Vec` as a list. The packed form takes a type that asks for it.

use destream::{ArrayAccess, Decoder, Encoder, FromStream, ToStream, Visitor};

#[derive(Debug)]
pub struct Packed<T>(pub Vec<T>);

macro_rules! packed {
    ($($type:ty: $encode:ident $decode:ident $visit:ident;)*) => {$(
        impl<'en> ToStream<'en> for Packed<$type> {
            fn to_stream<E: Encoder<'en>>(&'en self, encoder: E) -> Result<E::Ok, E::Error> {
                encoder.$encode(futures::stream::iter([self.0.clone()]))
            }
        }

        impl Visitor for Packed<$type> {
            type Value = Self;

            fn expecting() -> &'static str {
                concat!("a typed array of ", stringify!($type))
            }

            async fn $visit<A: ArrayAccess<$type>>(mut self, mut array: A) -> Result<Self, A::Error> {
                let mut chunk = [<$type>::default(); 16];
                loop {
                    match array.buffer(&mut chunk).await? {
                        0 => return Ok(self),
                        count => self.0.extend(&chunk[..count]),
                    }
                }
            }
        }

        impl FromStream for Packed<$type> {
            type Context = ();

            async fn from_stream<D: Decoder>(_: (), decoder: &mut D) -> Result<Self, D::Error> {
                decoder.$decode(Self(Vec::new())).await
            }
        }
    )*};
}

packed! {
    u8: encode_array_u8 decode_array_u8 visit_array_u8;
    i8: encode_array_i8 decode_array_i8 visit_array_i8;
    u16: encode_array_u16 decode_array_u16 visit_array_u16;
    i16: encode_array_i16 decode_array_i16 visit_array_i16;
    u32: encode_array_u32 decode_array_u32 visit_array_u32;
    i32: encode_array_i32 decode_array_i32 visit_array_i32;
    u64: encode_array_u64 decode_array_u64 visit_array_u64;
    i64: encode_array_i64 decode_array_i64 visit_array_i64;
    f32: encode_array_f32 decode_array_f32 visit_array_f32;
    f64: encode_array_f64 decode_array_f64 visit_array_f64;
}
