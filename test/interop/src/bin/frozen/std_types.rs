//! The twins of test/frozen/std-types.ts. Where Oct or destream lacks a type, it writes the string or the number.

use crate::row::Table;
use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, Utc};
use serde::Serialize;
use std::ffi::OsString;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use std::num::NonZeroU32;
use std::ops::Bound;
use std::time::{Duration, UNIX_EPOCH};

#[derive(Serialize)]
struct Milliseconds(#[serde(with = "chrono::serde::ts_milliseconds")] DateTime<Utc>);

pub fn rows(table: &mut Table) {
    let (v4, v6) = (Ipv4Addr::new(192, 0, 2, 7), Ipv6Addr::new(0x2001, 0xdb8, 0, 0, 0, 0, 0, 1));
    let (socket_v4, socket_v6) = (SocketAddrV4::new(v4, 8080), SocketAddrV6::new(v6, 8080, 0, 0));
    let (ips, sockets) = (vec![IpAddr::V4(v4), v6.into()], vec![SocketAddr::V4(socket_v4), socket_v6.into()]);
    table.row("ipv4Addr").all(&v4).tbon(&v4);
    table.row("ipv6Addr").all(&v6).tbon(&v6);
    table.row("ipAddr").all(&ips).tbon(&ips);
    table.row("socketAddrV4").all(&socket_v4);
    table.row("socketAddrV6").all(&socket_v6);
    table.row("socketAddr").all(&sockets).tbon(&sockets);

    macro_rules! texts {
        ($($name:literal: $type:ty = $text:literal;)*) => {
            $(table.row($name).serde(&$text.parse::<$type>().unwrap()).oct(&$text);)*
        };
    }
    texts! {
        "dateTimeText": DateTime<FixedOffset> = "2024-02-29T18:35:09.123456789+05:30";
        "naiveDate": NaiveDate = "2024-02-29";
        "naiveTime": NaiveTime = "23:59:60.500";
        "naiveDateTime": NaiveDateTime = "-0004-02-29T13:05:09";
        "decimal": rust_decimal::Decimal = "-12.340";
    }
    table.row("unixTime").serde(&Milliseconds(DateTime::from_timestamp_millis(-1500).unwrap())).oct(&-1500i64);
    table.row("nonZero").all(&NonZeroU32::new(70_000).unwrap());

    let time = UNIX_EPOCH + Duration::from_secs(1_700_000_000);
    table.row("systemTime").all(&time).without("tbon");
    table.row("exactSystemTime").all(&time).without("tbon");
    table.row("exactSystemTime: nanoseconds").nson(&(time + Duration::from_nanos(7)));
    table.row("result").all(&[Ok(1u8), Err(300u16)]).without("tbon");
    table.row("range").all(&(1u16..300)).without("tbon");
    table.row("bound").all(&[Bound::Unbounded, Bound::Included(3u8), Bound::Excluded(4)]).without("tbon");
    table.row("osString").all(&OsString::from("aé")).without("tbon");
}
