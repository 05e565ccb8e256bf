//! Each module is the twin of the file with its name in ../../cases.

mod attributes;
mod buffered;
mod classes;
mod collections;
pub mod dynamic;
mod enums;
mod evolution;
mod flatten;
mod marks;
mod prefixes;
mod scalars;
mod std_types;
mod taggings;
mod tbon;
mod times;
mod twins;
mod variant_attributes;

use crate::table::Case;

pub fn all() -> Vec<Case> {
    [
        scalars::cases,
        times::cases,
        std_types::cases,
        collections::cases,
        twins::cases,
        enums::cases,
        classes::cases,
        attributes::cases,
        flatten::cases,
        variant_attributes::cases,
        taggings::cases,
        evolution::cases,
        dynamic::cases,
        tbon::cases,
        prefixes::cases,
        marks::cases,
        buffered::cases,
    ]
    .iter()
    .flat_map(|cases| cases())
    .collect()
}
