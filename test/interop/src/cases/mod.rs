//! Each module is the twin of the file with its name in ../../cases.

mod classes;
mod collections;
mod enums;
mod scalars;
mod times;

use crate::table::Case;

pub fn all() -> Vec<Case> {
    [scalars::cases, times::cases, collections::cases, enums::cases, classes::cases]
        .iter()
        .flat_map(|cases| cases())
        .collect()
}
