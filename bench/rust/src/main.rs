//! Reads lines of `workload hex hex ...` (NSON messages); prints `workload crate encode-ns decode-ns`.
use serde::{de::DeserializeOwned, Deserialize, Serialize};
use std::{hint::black_box, io::stdin, time::Instant};

macro_rules! layouts {
    ($($name:ident $fields:tt)*) => { $(#[derive(Serialize, Deserialize, PartialEq)] struct $name $fields)* };
}
layouts! {
    Reading { device: String, sequence: u32, celsius: f64, humidity: u8, charging: bool }
    Line { sku: String, quantity: u16, price: f64 }
    Order { id: u32, customer: String, paid: bool, lines: Vec<Line> }
    Batch { readings: Vec<Reading> }
    Product { title: String, description: String, tags: Vec<String> }
    Products { products: Vec<Product> }
    Shelf { label: String, lines: Vec<Line> }
    Aisle { label: String, shelves: Vec<Shelf> }
    Catalog { aisles: Vec<Aisle> }
    Ring { coordinates: Vec<f64> }
    Geometry { rings: Vec<Ring> }
}

/// The median of five rounds, in nanoseconds a call.
fn time<I, O>(inputs: &[I], call: impl Fn(&I) -> O) -> f64 {
    let mut rounds = [(); 5].map(|_| {
        let (start, mut calls) = (Instant::now(), 0);
        while start.elapsed().as_millis() < 10 {
            inputs.iter().for_each(|input| drop(black_box(call(black_box(input)))));
            calls += inputs.len();
        }
        start.elapsed().as_nanos() as f64 / calls as f64
    });
    rounds.sort_by(f64::total_cmp);
    rounds[2]
}

fn row<T: PartialEq>(label: String, values: &[T], encode: impl Fn(&T) -> Vec<u8>, decode: impl Fn(&Vec<u8>) -> T) {
    let messages: Vec<_> = values.iter().map(&encode).collect();
    assert!(messages.iter().map(&decode).collect::<Vec<_>>() == values, "{label}: the round trip differs");
    println!("{label} {:.0} {:.0}", time(values, encode), time(&messages, decode));
}

fn workload<T: Serialize + DeserializeOwned + PartialEq>(name: &str, messages: &str) {
    let unhex = |hex: &str| (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect();
    let from_nson = |bytes: &Vec<u8>| nson::decode::from_bytes::<T>(bytes).unwrap();
    let values: Vec<T> = messages.split(' ').map(|hex| from_nson(&unhex(hex))).collect();
    row(format!("{name} nson"), &values, |value| nson::encode::to_bytes(value).unwrap(), from_nson);
    let config = bincode::config::standard();
    row(
        format!("{name} bincode"),
        &values,
        |value| bincode::serde::encode_to_vec(value, config).unwrap(),
        |bytes| bincode::serde::decode_from_slice(bytes, config).unwrap().0,
    );
    let to_mbon = |value: &T| {
        let mut dumper = mbon::dumper::Dumper::new();
        dumper.write(value).unwrap();
        dumper.writer()
    };
    row(format!("{name} mbon"), &values, to_mbon, |bytes| mbon::parser::Parser::from(&bytes[..]).next().unwrap());
}

fn main() {
    for line in stdin().lines().map(Result::unwrap) {
        let (name, messages) = line.split_once(' ').unwrap();
        match name {
            "reading" => workload::<Reading>(name, messages),
            "order" => workload::<Order>(name, messages),
            "batch" => workload::<Batch>(name, messages),
            "products" => workload::<Products>(name, messages),
            "catalog" => workload::<Catalog>(name, messages),
            "geometry" => workload::<Geometry>(name, messages),
            _ => panic!("no layout for {name}"),
        }
    }
}
