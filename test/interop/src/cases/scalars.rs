use crate::formats::Feature::ExactScalars;
use crate::table::{case, native_case, read_as, Case};
use serde_bytes::ByteBuf;
use std::net::Ipv4Addr;
use uuid::Uuid;

const MAX_SAFE: i64 = (1 << 53) - 1;

fn hundredths(value: f64) -> i16 {
    (value * 100.0).round() as i16
}

pub fn cases() -> Vec<Case> {
    vec![
        native_case("u8 extremes", (u8::MIN, u8::MAX)),
        native_case("i8 extremes", (i8::MIN, -1i8, i8::MAX)),
        native_case("u16 extremes", (u16::MIN, u16::MAX)),
        native_case("i16 extremes", (i16::MIN, -1i16, i16::MAX)),
        native_case("u32 extremes", (u32::MIN, u32::MAX)),
        native_case("i32 extremes", (i32::MIN, -1i32, i32::MAX)),
        native_case("u64 extremes", (u64::MIN, u64::MAX)),
        native_case("i64 extremes", (i64::MIN, -1i64, i64::MAX)),
        native_case("u128 extremes", (u128::MIN, u128::MAX)),
        native_case("i128 extremes", (i128::MIN, -1i128, i128::MAX)),
        case("u64 around each power of two", (0..64).flat_map(|bit| [(1u64 << bit) - 1, 1 << bit]).collect::<Vec<_>>()),
        case("bare integer", 0x1234_5678u32),
        case("asNumber", (MAX_SAFE as u64, -MAX_SAFE, 1u64 << 32, -(1i64 << 32), -1i64)),
        native_case("usize and isize", (40_000usize, -20_000isize)),
        read_as("integers read at other widths", (200u8, -5i64, 7u64, 9i8), (200i64, -5i8, 7u16, 9u64))
            .needs(ExactScalars),
        read_as("numbers read as floats", (16_777_217i32, 0.1f64, u64::MAX), (16_777_216f32, 0.1f32, u64::MAX as f64))
            .needs(ExactScalars),
        native_case("f32 finite", vec![0.0, -0.0, 0.1, f32::MIN, f32::MAX, f32::MIN_POSITIVE, f32::from_bits(1)]),
        native_case("f64 finite", vec![0.0, -0.0, 0.1, f64::MIN, f64::MAX, f64::EPSILON, f64::from_bits(1)]),
        native_case("f32 not finite", vec![f32::NAN, f32::INFINITY, f32::NEG_INFINITY]),
        native_case("f64 not finite", vec![f64::NAN, f64::INFINITY, f64::NEG_INFINITY]),
        case("fixed", [23.45, -0.07, 0.0, 327.67, -327.68].map(hundredths).to_vec()),
        case("fixed rounds half away from zero", [0.125, -0.125, 0.375, 1.005, -0.001].map(hundredths).to_vec()),
        native_case("bool", (true, false)),
        native_case("unit", ()),
        native_case("char", vec!['\0', 'a', '\u{7f}', '\u{80}', 'é', '€', '\u{ffff}', '🦀', char::MAX]),
        case("string empty", String::new()),
        native_case("string of every UTF-8 width", "aé€🦀".to_string()),
        case("string with BOM, NUL and quotes", "\u{feff}a\0\"b\"\\".to_string()),
        case("string of each short length", (0..=40).map(|length| "x".repeat(length)).collect::<Vec<_>>()),
        case("string long", "température 🌡 ".repeat(20)),
        case("string with a lone surrogate", String::from_utf16_lossy(&[0x61, 0xd800, 0x62])),
        case("bounded string at its bound", "€€".to_string()),
        case("binary empty", ByteBuf::new()),
        case("binary of every byte", ByteBuf::from((0..=255).collect::<Vec<u8>>())),
        case("bounded binary at its bound", ByteBuf::from([1, 2, 3, 4])),
        case("uuid", vec![Uuid::nil(), Uuid::from_u128(0x8f14e45f_ceea_467f_a0e6_1b2c3d4e5f60), Uuid::max()]),
        case("convert", vec![Some(Ipv4Addr::new(192, 0, 2, 7).to_bits()), None]),
    ]
}
