use crate::formats::Feature::NsonTypes;
use crate::table::{case, native_case, read_as, Case};
use chrono::{DateTime, FixedOffset, TimeDelta, TimeZone, Utc};
use nson::{Id, TimeStamp};
use std::time::Duration;

fn leap_day(year: i32) -> DateTime<Utc> {
    Utc.with_ymd_and_hms(year, 2, 29, 13, 5, 9).unwrap()
}

pub fn cases() -> Vec<Case> {
    let whole = leap_day(2024);
    let after = |milliseconds| whole + TimeDelta::milliseconds(milliseconds);
    let precise = whole + TimeDelta::nanoseconds(123_456_789);
    let india = FixedOffset::east_opt(5 * 3600 + 1800).unwrap();
    vec![
        case("Id", Id::new_raw(1_718_000_000_123, 0x0102, 0xa1b2_c3d4)).needs(NsonTypes),
        case("Id extremes", (Id::zero(), Id::with_bytes([0xff; 12]))).needs(NsonTypes),
        case("TimeStamp extremes", (TimeStamp(0), TimeStamp(u64::MAX))).needs(NsonTypes),
        case("timestamp in milliseconds", vec![TimeStamp(0), TimeStamp(after(987).timestamp_millis() as u64)])
            .needs(NsonTypes),
        case("timestamp in seconds rounds down", TimeStamp(after(987).timestamp() as u64)).needs(NsonTypes),
        case("isoDate", vec![whole, after(7), after(120), after(500), DateTime::UNIX_EPOCH]),
        case("isoDate before 1970", vec![leap_day(1904), leap_day(4), DateTime::from_timestamp_millis(-1).unwrap()]),
        case("isoDate beyond four digits", vec![leap_day(12_000), leap_day(-4)]),
        read_as("isoDate from another zone", whole.with_timezone(&india), whole),
        case("isoDate from nanoseconds", precise),
        native_case("duration", vec![Duration::ZERO, Duration::from_millis(90_500), Duration::MAX]),
    ]
}
