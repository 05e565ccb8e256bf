//! Prints what the crates write for the twins of test/frozen, as `{ case: { format: bytes } }`.

mod attributes;
mod row;
mod std_types;
mod twins;
mod types;

use nson::{m, Value};
use row::Table;

fn envelopes(table: &mut Table) {
    let data = || m! {"level": 80u8};
    let failure = m! {"status": "error", "message": "Internal server error"};
    table.row("envelope: WebSocket frame").envelope(m! {"event": "dim", "data": data()});
    table.row("envelope: TCP event").envelope(m! {"pattern": "dim", "data": data()});
    table.row("envelope: TCP request").envelope(m! {"id": 7u32, "pattern": "dim", "data": data()});
    table.row("envelope: broker request").envelope(m! {"id": 7u32, "replyTo": "client-1", "data": data()});
    table.row("envelope: reply").envelope(m! {"id": 7u32, "done": false, "data": data()});
    table.row("envelope: reply of null").envelope(m! {"id": 7u32, "done": true, "data": Value::Null});
    table.row("envelope: end of replies").envelope(m! {"id": 7u32, "done": true});
    table.row("envelope: failure").envelope(m! {"id": 7u32, "done": true, "error": failure});
}

fn main() {
    let mut table = Table::default();
    types::scalars(&mut table);
    std_types::rows(&mut table);
    types::collections(&mut table);
    twins::twins(&mut table);
    types::dynamics(&mut table);
    attributes::enums(&mut table);
    attributes::taggings(&mut table);
    attributes::variant_attributes(&mut table);
    attributes::classes(&mut table);
    envelopes(&mut table);
    println!("{:#}", table.into_json());
}
