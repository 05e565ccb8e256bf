use crate::table::{case, native_case, Case};
use chrono::serde::{ts_microseconds, ts_milliseconds, ts_nanoseconds, ts_seconds};
use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, Utc};
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::num::{NonZeroI64, NonZeroU32, NonZeroUsize};
use std::ops::Bound;
use std::os::unix::ffi::OsStringExt;
use std::time::{Duration, UNIX_EPOCH};

#[derive(Debug, Serialize, Deserialize)]
struct Counts {
    #[serde(with = "ts_seconds")]
    s: DateTime<Utc>,
    #[serde(with = "ts_milliseconds")]
    ms: DateTime<Utc>,
    #[serde(with = "ts_microseconds")]
    us: DateTime<Utc>,
    #[serde(with = "ts_nanoseconds")]
    ns: DateTime<Utc>,
}

fn counts(milliseconds: i64) -> Counts {
    let at = DateTime::from_timestamp_millis(milliseconds).unwrap();
    Counts { s: DateTime::from_timestamp(at.timestamp(), 0).unwrap(), ms: at, us: at, ns: at }
}

pub fn ip_addresses() -> Vec<IpAddr> {
    ["192.0.2.7", "::", "2001:db8::1:0:0:1", "::ffff:192.0.2.7"].map(|text| text.parse().unwrap()).into()
}

pub fn socket_addresses() -> Vec<SocketAddr> {
    ["192.0.2.7:80", "[2001:db8::1]:65535"].map(|text| text.parse().unwrap()).into()
}

pub fn cases() -> Vec<Case> {
    let leap = NaiveTime::from_hms_nano_opt(23, 59, 59, 1_500_000_000).unwrap();
    let india = FixedOffset::east_opt(5 * 3600 + 1800).unwrap();
    let zoned = DateTime::from_timestamp_nanos(1_709_211_909_123_456_789).with_timezone(&india);
    let decimals = vec![Decimal::MIN, Decimal::new(12_340, 3), Decimal::new(1, 28)];
    vec![
        native_case("ipAddr", ip_addresses()),
        native_case("socketAddr", socket_addresses()),
        case("addresses as keys", BTreeMap::from([(Ipv4Addr::LOCALHOST, Ipv6Addr::LOCALHOST)])),
        native_case("systemTime", UNIX_EPOCH + Duration::from_millis(1_700_000_000_123)),
        case("exactSystemTime", UNIX_EPOCH + Duration::new(i64::MAX as u64, 999_999_999)),
        case("unixTime", vec![counts(1_700_000_000_123), counts(-1)]),
        case("chrono's text", (zoned, NaiveDate::MIN, leap, NaiveDateTime::MAX)),
        case("decimal", decimals),
        native_case("result", vec![Ok(1u8), Err(String::from("no"))]),
        native_case("range and RangeInclusive", (1u32..5, -3i16..=3)),
        native_case("bound", vec![Bound::Unbounded, Bound::Included(3u8), Bound::Excluded(4)]),
        native_case("nonZero", (NonZeroU32::MAX, NonZeroI64::MIN, NonZeroUsize::MIN)),
        case("osString", vec![OsString::new(), "é".into(), OsString::from_vec(vec![0x61, 0xff])]),
    ]
}
