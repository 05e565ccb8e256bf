//! Generic structs, enums and aliases.

use crate::case::*;
use serde::{Deserialize, Serialize};
use std::{borrow::Cow, collections::BTreeMap, collections::BTreeSet, marker::PhantomData};

#[derive(Debug, Serialize, Deserialize)]
struct Page<T, Cursor = u16> {
    items: Vec<T>,
    next: Option<Cursor>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Twice<A, B = Vec<A>>(A, B);

#[derive(Debug, Serialize, Deserialize)]
struct Tree<T> {
    value: T,
    children: Vec<Self>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Even<T> {
    value: T,
    next: Option<Box<Odd<T>>>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Odd<T> {
    next: Even<T>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Swap<A, B> {
    first: A,
    rest: Option<Box<Swap<B, A>>>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Packet<T, const N: usize = 2> {
    items: heapless::Vec<T, N>,
    #[serde(with = "serde_arrays")]
    check: [u8; N],
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(bound = "")]
struct Key<Of> {
    number: u16,
    of: PhantomData<Of>,
    #[serde(skip)]
    cached: Option<Of>,
}

#[derive(Debug)]
struct NotSerde;

#[derive(Debug, Serialize, Deserialize)]
enum Either<L, R>
where
    L: Sized,
{
    Neither,
    Left(L),
    Both { left: L, right: R },
    Right { right: R },
    Count { count: u8 },
}

#[derive(Debug, Serialize, Deserialize)]
enum List<T> {
    Nil,
    Cons(T, Box<List<T>>),
}

#[derive(Debug, Serialize, Deserialize)]
struct Wrapper<T>(T);

#[derive(Debug, Serialize, Deserialize)]
struct Borrowed<'a, T> {
    text: Cow<'a, str>,
    value: T,
}

#[derive(Debug, Serialize, Deserialize)]
struct Index<K: Ord> {
    keys: BTreeSet<K>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Thread {
    replies: Page<Thread>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(tag = "status")]
enum Reply<T> {
    Done(T),
    Failed { code: i32 },
}

#[derive(Debug, Serialize, Deserialize)]
struct Envelope<T> {
    id: i32,
    #[serde(flatten)]
    body: T,
}

#[derive(Debug, Serialize, Deserialize)]
struct Body {
    size: i32,
}

type Named<T> = BTreeMap<String, T>;
type Outcome<T, E = String> = Result<T, E>;
type Names = Page<String>;
const SIZE: usize = 3;

#[derive(Debug, Serialize, Deserialize)]
struct Generics {
    page: Names,
    bytes: Page<u8, String>,
    twice: Twice<i8>,
    tree: Tree<u16>,
    even: Even<i8>,
    swap: Swap<u8, String>,
    packets: (Packet<u16>, Packet<i8, SIZE>, Packet<u8, { SIZE - 2 }>),
    key: Key<NotSerde>,
    eithers: Vec<Either<u8, String>>,
    list: List<u16>,
    wrapper: Wrapper<Wrapper<u16>>,
    borrowed: Borrowed<'static, u8>,
    named: Named<Outcome<u8>>,
    thread: Thread,
    index: Index<u8>,
}

#[derive(Debug, Serialize, Deserialize)]
struct KeyedGenerics {
    reply: Reply<Body>,
    envelope: Envelope<Body>,
}

#[derive(Debug, Serialize, Deserialize)]
struct GenericNulls {
    wrapped: [Option<Wrapper<Option<u8>>>; 2],
}

fn generics() -> Generics {
    Generics {
        page: Page { items: vec!["a".into()], next: Some(300) },
        bytes: Page { items: vec![1, 200], next: None },
        twice: Twice(-1, vec![2]),
        tree: Tree { value: 1, children: vec![Tree { value: 300, children: vec![] }] },
        even: Even { value: 1, next: Some(Box::new(Odd { next: Even { value: -2, next: None } })) },
        swap: Swap { first: 1, rest: Some(Box::new(Swap { first: "a".into(), rest: None })) },
        packets: (packet(300), packet(-1), packet(200)),
        key: Key { number: 300, of: PhantomData, cached: None },
        eithers: vec![
            Either::Neither,
            Either::Left(1),
            Either::Both { left: 2, right: "a".into() },
            Either::Right { right: "b".into() },
            Either::Count { count: 3 },
        ],
        list: List::Cons(300, Box::new(List::Nil)),
        wrapper: Wrapper(Wrapper(300)),
        borrowed: Borrowed { text: "a".into(), value: 1 },
        named: [("a".into(), Ok(1)), ("b".into(), Err("no".into()))].into(),
        thread: Thread {
            replies: Page { items: vec![Thread { replies: Page { items: vec![], next: None } }], next: None },
        },
        index: Index { keys: [2, 1].into() },
    }
}

fn keyed_generics() -> KeyedGenerics {
    KeyedGenerics { reply: Reply::Done(Body { size: 1 }), envelope: Envelope { id: 1, body: Body { size: 2 } } }
}

fn generic_nulls() -> GenericNulls {
    GenericNulls { wrapped: [None, Some(Wrapper(None))] }
}

pub fn cases() -> Vec<Case> {
    vec![
        case("Generics", ALL, generics()),
        case("KeyedGenerics", KEYED, keyed_generics()),
        case("GenericNulls", KEYLESS, generic_nulls()),
    ]
}

fn packet<T, const N: usize>(item: T) -> Packet<T, N> {
    Packet { items: [item].into_iter().collect(), check: [200; N] }
}
