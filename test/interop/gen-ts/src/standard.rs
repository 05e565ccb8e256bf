//! The types of the standard library.

use crate::case::*;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::collections::*;
use std::ffi::{CStr, CString, OsStr, OsString};
use std::net::*;
use std::num::*;
use std::ops::{Bound, Range, RangeInclusive};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::{atomic::*, Arc, Mutex, RwLock};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

const WIDTH: usize = 2 * 2 - 1;

#[derive(Debug, Serialize, Deserialize)]
struct Scalars {
    unsigned: (u8, u16, u32, u64, usize),
    signed: (i8, i16, i32, i64, isize),
    floats: (f32, f64),
    flag: bool,
    letter: char,
    text: String,
    nothing: (),
    marker: std::marker::PhantomData<fn() -> u8>,
    single: (u8,),
    hash: [u8; WIDTH],
    grid: [[i16; 2]; 2],
    empty: [u8; 0],
}

#[derive(Debug, Serialize, Deserialize)]
struct Wide {
    plain: (u128, i128),
    non_zero: (NonZeroU128, NonZeroI128),
    twice: Vec<Option<Option<u8>>>,
    unit: Vec<Option<()>>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Numbers {
    unsigned: (NonZeroU8, NonZeroU16, NonZeroU32, NonZeroU64, NonZeroUsize),
    signed: (NonZeroI8, NonZeroI16, NonZeroI32, NonZeroI64, NonZeroIsize),
    generic: NonZero<u16>,
    atomic: (AtomicU8, AtomicU16, AtomicU32, AtomicU64, AtomicUsize, AtomicBool),
    signed_atomic: (AtomicI8, AtomicI16, AtomicI32, AtomicI64, AtomicIsize),
    wrapping: Wrapping<u16>,
    saturating: Saturating<i32>,
    reverse: std::cmp::Reverse<u32>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Pointers {
    boxed: Box<str>,
    slice: Box<[u16]>,
    counted: Rc<u16>,
    shared: Arc<[u8]>,
    weak: std::rc::Weak<u8>,
    cow: Cow<'static, str>,
    cells: (Cell<u8>, RefCell<i8>),
    locks: (Mutex<u8>, RwLock<i8>),
    paths: (PathBuf, Box<Path>),
    c_strings: (CString, Box<CStr>),
    os_strings: (OsString, Box<OsStr>),
}

#[derive(Debug, Serialize, Deserialize)]
struct Collections {
    bytes: Vec<u8>,
    options: Vec<Option<u16>>,
    queue: VecDeque<i8>,
    list: LinkedList<u8>,
    heap: BinaryHeap<u16>,
    map: HashMap<String, u8>,
    hashed: HashMap<String, u8, std::hash::RandomState>,
    set: HashSet<u16>,
    results: Vec<Result<u8, String>>,
    ranges: (Range<u16>, RangeInclusive<i8>),
    bounds: [Bound<u8>; 3],
}

#[derive(Debug, Serialize, Deserialize)]
struct Addresses {
    v4: Ipv4Addr,
    v6: Ipv6Addr,
    either: [IpAddr; 2],
    sockets: [SocketAddr; 2],
    socket_v4: SocketAddrV4,
    socket_v6: SocketAddrV6,
}

#[derive(Debug, Serialize, Deserialize)]
struct Times {
    span: Duration,
    moment: SystemTime,
}

fn scalars() -> Scalars {
    Scalars {
        unsigned: (255, 65535, u32::MAX, u64::MAX, 300),
        signed: (-128, -300, i32::MIN, i64::MIN, -300),
        floats: (0.1, -2.5e300),
        flag: true,
        letter: 'é',
        text: "grüß".into(),
        nothing: (),
        marker: Default::default(),
        single: (1,),
        hash: [1, 2, 255],
        grid: [[1, 2], [-3, 4]],
        empty: [],
    }
}

fn wide() -> Wide {
    Wide {
        plain: (u128::MAX, i128::MIN),
        non_zero: (NonZero::<u128>::MAX, NonZero::<i128>::MIN),
        twice: vec![None, Some(None), Some(Some(1))],
        unit: vec![None, Some(())],
    }
}

fn numbers() -> Numbers {
    Numbers {
        unsigned: (parsed("1"), parsed("300"), parsed("3"), parsed("4"), parsed("500")),
        signed: (parsed("-1"), parsed("-300"), parsed("3"), parsed("-4"), parsed("-500")),
        generic: parsed("700"),
        atomic: (200.into(), 300.into(), 3.into(), 4.into(), 500.into(), true.into()),
        signed_atomic: ((-1).into(), (-300).into(), 3.into(), (-4).into(), (-5).into()),
        wrapping: Wrapping(300),
        saturating: Saturating(-300),
        reverse: std::cmp::Reverse(300),
    }
}

fn pointers() -> Pointers {
    Pointers {
        boxed: "box".into(),
        slice: [1, 300].into(),
        counted: 300.into(),
        shared: [1, 200].into(),
        weak: Default::default(),
        cow: "cow".into(),
        cells: (1.into(), (-1).into()),
        locks: (1.into(), (-1).into()),
        paths: ("/a/b".into(), Path::new("c").into()),
        c_strings: (c"one".into(), c"two".into()),
        os_strings: ("öne".into(), OsStr::new("two").into()),
    }
}

fn collections() -> Collections {
    Collections {
        bytes: vec![0, 200],
        options: vec![Some(300), None],
        queue: [1, -1].into(),
        list: [2, 1].into(),
        heap: [1, 3, 2].into(),
        map: [("a".into(), 1)].into(),
        hashed: HashMap::new(),
        set: [300].into(),
        results: vec![Ok(1), Err("no".into())],
        ranges: (1..300, -1..=1),
        bounds: [Bound::Unbounded, Bound::Included(1), Bound::Excluded(2)],
    }
}

fn addresses() -> Addresses {
    Addresses {
        v4: parsed("192.0.2.1"),
        v6: parsed("2001:db8::1"),
        either: [parsed("192.0.2.200"), parsed("::1")],
        sockets: [parsed("192.0.2.1:80"), parsed("[::1]:443")],
        socket_v4: parsed("192.0.2.1:8080"),
        socket_v6: parsed("[2001:db8::1]:1"),
    }
}

fn times() -> Times {
    Times { span: Duration::new(300, 999_999_999), moment: UNIX_EPOCH + Duration::from_millis(1_700_000_000_123) }
}

pub fn cases() -> Vec<Case> {
    vec![
        case("Scalars", ALL, scalars()),
        case("Wide", KEYLESS, wide()),
        case("Numbers", ALL, numbers()),
        case("Pointers", ALL, pointers()),
        case("Collections", ALL, collections()),
        case("Addresses", ALL, addresses()),
        case("Times", ALL, times()),
        case("Times/exact", ALL, Times { moment: UNIX_EPOCH + Duration::new(1_700_000_000, 123_456_789), ..times() }),
    ]
}
