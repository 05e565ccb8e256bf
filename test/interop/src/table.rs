//! Crosses a case with the formats.

use crate::bincodes;
use crate::formats::{self, Feature, Format};
use bincode::{Decode, Encode};
use serde::{de::DeserializeOwned, Serialize};
use std::{error::Error, fmt::Debug, rc::Rc};

pub type Outcome<T> = Result<T, Box<dyn Error>>;
type Check = dyn Fn(&[u8]) -> Outcome<()>;

/// One case in one format.
pub struct Cell {
    pub case: &'static str,
    pub format: &'static str,
    features: &'static [Feature],
    /// The value is read as the type that wrote it.
    pub round_trip: bool,
    pub write: Box<dyn Fn() -> Outcome<Option<Vec<u8>>>>,
    /// Decodes a message and compares it with the value that the case expects.
    pub check: Box<Check>,
}

pub struct Case {
    pub cells: Vec<Cell>,
}

impl Case {
    /// Leaves out the formats that lack the feature.
    pub fn needs(mut self, feature: Feature) -> Self {
        self.cells.retain(|cell| cell.features.contains(&feature));
        self
    }

    /// Leaves out the formats that have the feature.
    pub fn lacks(mut self, feature: Feature) -> Self {
        self.cells.retain(|cell| !cell.features.contains(&feature));
        self
    }

    /// Like `needs`, but a round trip stays in every format, to show what the crate makes of it.
    pub fn retyping_needs(mut self, feature: Feature) -> Self {
        self.cells.retain(|cell| cell.round_trip || cell.features.contains(&feature));
        self
    }
}

/// A value that reads back as it was written.
pub fn case<T: Serialize + DeserializeOwned + Debug + 'static>(name: &'static str, value: T) -> Case {
    case_in(name, value, formats::all())
}

/// A `case` that also goes through bincode's own traits.
pub fn native_case<T>(name: &'static str, value: T) -> Case
where
    T: Serialize + DeserializeOwned + Encode + Decode<()> + Debug + 'static,
{
    case_in(name, value, formats::all().into_iter().chain(bincodes::native()).collect())
}

/// A `case` in the given formats only.
pub fn case_in<T: Debug + 'static>(name: &'static str, value: T, formats: Vec<Format<T, T>>) -> Case {
    let expected = Expected::Value(format!("{value:?}"));
    let mut case = cross_formats(formats, name, value, expected);
    case.cells.iter_mut().for_each(|cell| cell.round_trip = true);
    case
}

/// A value that is written as one type and read as another.
pub fn read_as<W: Serialize + 'static, R: DeserializeOwned + Debug + 'static>(
    name: &'static str,
    written: W,
    read: R,
) -> Case {
    cross::<W, R>(name, written, Expected::Value(format!("{read:?}")))
}

/// A value that cannot be read as `R`. The crate's error must mention `reason`.
pub fn refused_as<R: DeserializeOwned + Debug + 'static>(
    name: &'static str,
    written: impl Serialize + 'static,
    reason: &'static str,
) -> Case {
    cross::<_, R>(name, written, Expected::Refusal(reason))
}

#[derive(Clone)]
pub enum Expected {
    /// `Debug` text, since `==` cannot match a NaN and overlooks the sign of zero and the order of a map.
    Value(String),
    Refusal(&'static str),
}

fn mentions(message: &str, reason: &str) -> bool {
    message.to_lowercase().contains(&reason.to_lowercase())
}

impl Expected {
    fn check(&self, outcome: Outcome<impl Debug>) -> Outcome<()> {
        match (self, outcome.map(|found| format!("{found:?}"))) {
            (Self::Value(expected), Ok(found)) if *expected == found => Ok(()),
            (Self::Value(expected), Ok(found)) => Err(format!("expected {expected}, found {found}").into()),
            (Self::Refusal(_), Ok(found)) => Err(format!("expected a refusal, found {found}").into()),
            (Self::Refusal(reason), Err(error)) if mentions(&error.to_string(), reason) => Ok(()),
            (_, Err(error)) => Err(error),
        }
    }
}

fn cross<W: Serialize + 'static, R: DeserializeOwned + Debug + 'static>(
    name: &'static str,
    value: W,
    expected: Expected,
) -> Case {
    cross_formats(formats::all::<W, R>(), name, value, expected)
}

/// A case in the given formats, for crates that do not go through serde.
pub fn cross_formats<W: 'static, R: Debug + 'static>(
    formats: Vec<Format<W, R>>,
    name: &'static str,
    value: W,
    expected: Expected,
) -> Case {
    let value = Rc::new(value);
    let cells = formats.into_iter().map(|format| {
        let (value, expected) = (value.clone(), expected.clone());
        Cell {
            case: name,
            format: format.name,
            features: format.features,
            round_trip: false,
            write: Box::new(move || (format.encode)(&value)),
            check: Box::new(move |bytes| expected.check((format.decode)(bytes))),
        }
    });
    Case { cells: cells.collect() }
}
