//! Takes `{ type: [text] }`, and says what the Rust types of nson/std's strings make of each text.

use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime};
use serde::{de::DeserializeOwned, Serialize};
use serde_json::{json, Map, Value};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use std::{collections::HashMap, error::Error, io};

/// `written` has what serde writes after reading each text, or null. `sorted` has the distinct values in order.
fn judge<T: DeserializeOwned + Serialize + Ord>(texts: Vec<Value>) -> Value {
    let values: Vec<Option<T>> = texts.into_iter().map(|text| serde_json::from_value(text).ok()).collect();
    let mut sorted: Vec<&T> = values.iter().flatten().collect();
    sorted.sort();
    sorted.dedup();
    json!({ "written": values, "sorted": sorted })
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut answers = Map::new();
    for (name, texts) in serde_json::from_reader::<_, HashMap<String, Vec<Value>>>(io::stdin().lock())? {
        let judge = match name.as_str() {
            "ipv4Addr" => judge::<Ipv4Addr>,
            "ipv6Addr" => judge::<Ipv6Addr>,
            "ipAddr" => judge::<IpAddr>,
            "socketAddrV4" => judge::<SocketAddrV4>,
            "socketAddrV6" => judge::<SocketAddrV6>,
            "socketAddr" => judge::<SocketAddr>,
            "dateTimeText" => judge::<DateTime<FixedOffset>>,
            "naiveDate" => judge::<NaiveDate>,
            "naiveTime" => judge::<NaiveTime>,
            "naiveDateTime" => judge::<NaiveDateTime>,
            "decimal" => judge::<rust_decimal::Decimal>,
            _ => return Err(format!("no type {name}").into()),
        };
        answers.insert(name, judge(texts));
    }
    println!("{}", Value::Object(answers));
    Ok(())
}
