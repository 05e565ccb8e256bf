//! Each module is the twin of the file with its name in ../../cases.

mod attributes;
mod classes;
mod collections;
pub mod dynamic;
mod enums;
mod evolution;
mod flatten;
mod scalars;
mod taggings;
mod times;

use crate::table::Case;

pub fn all() -> Vec<Case> {
    [
        scalars::cases,
        times::cases,
        collections::cases,
        enums::cases,
        classes::cases,
        attributes::cases,
        flatten::cases,
        taggings::cases,
        evolution::cases,
        dynamic::cases,
    ]
    .iter()
    .flat_map(|cases| cases())
    .collect()
}
