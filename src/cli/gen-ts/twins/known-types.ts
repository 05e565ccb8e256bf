// The types of other crates whose form is known. Each is held against its crate by the interop tests.
import { GEN_RUST_SUPPORT } from '../crate/load.js';
import { applied, call, core, global, std, typeOnly } from '../print/code.js';
import { listOf, mapOf, optionOf, setOf } from './containers.js';
import { BINARY, BOOL, bounded, CHAR, DURATION, float, integer, plain, STRING, UNIT } from './scalars.js';
import type { Twin } from './twin.js';

/** A use of a known type. */
export interface Use {
  readonly exactTime: boolean;
  /** The twin of a generic argument. Those that do not travel, such as a hasher, are never asked for. */
  at(index: number): Twin;
  /** The last name in a generic argument's path. */
  nameAt(index: number): string | undefined;
  hasFeature(feature: string): boolean;
}

/** Gives nothing for a use that it has no twin for. */
type Make = (use: Use) => Twin | undefined;

const INTEGERS = ['u8', 'u16', 'u32', 'u64', 'u128', 'usize', 'i8', 'i16', 'i32', 'i64', 'i128', 'isize'];

export const DATE = [global('Date')];

const capital = (name: string): string => name[0].toUpperCase() + name.slice(1);
const text = (name: string): Twin => plain(std(name), 'string');
const inner: Make = ({ at }) => at(0);
const list: Make = ({ at }) => listOf(at(0));
const boundedList: Make = ({ at }) => listOf(at(0), { max: at(1).type });
const boundedString: Make = ({ at }) => bounded(STRING, at(0));
const anyMap: Make = ({ at }) => mapOf(at(0), at(1), false);
const anySet: Make = ({ at }) => setOf(at(0), false);
const stringOfOwnOrder: Make = () => ({ ...STRING, hasOwnOrder: true });
const dynamic: Make = () => plain(core('dynamic'), [typeOnly(core('NsonValue'))]);
const ownClass =
  (name: string): Make =>
  () =>
    plain(core(name), [core(name)]);

function nonZero({ type, values }: Twin): Twin {
  return plain(call(std('nonZero'), type), values);
}

function generic(name: string, parts: readonly Twin[]): Twin {
  return {
    type: call(std(name), ...parts.map(({ type }) => type)),
    values: applied(typeOnly(std(capital(name))), ...parts.map(({ values }) => values)),
    parts: () => parts,
  };
}

/** By crate, and then by the type's name: within these crates the module makes no difference. */
const KNOWN: Readonly<Record<string, Readonly<Record<string, Make>>>> = {
  std: {
    ...Object.fromEntries(
      INTEGERS.flatMap((name) => [
        [`${name} Atomic${capital(name)}`, () => integer(name)],
        [`NonZero${capital(name)}`, () => nonZero(integer(name))],
      ]),
    ),
    f32: () => float('f32'),
    f64: () => float('f64'),
    'bool AtomicBool': () => BOOL,
    char: () => CHAR,
    'str String': () => STRING,
    'Path PathBuf': stringOfOwnOrder,
    'CStr CString': () => BINARY,
    'OsStr OsString': () => plain(std('osString'), [typeOnly(std('OsString'))]),
    PhantomData: () => UNIT,
    'Box Rc Arc Cow Cell RefCell Mutex RwLock Wrapping Saturating': inner,
    Reverse: ({ at }) => ({ ...at(0), hasOwnOrder: true }),
    'Option Weak': ({ at }) => optionOf(at(0)),
    'Vec VecDeque LinkedList BinaryHeap': list,
    HashMap: anyMap,
    HashSet: anySet,
    BTreeMap: ({ at }) => mapOf(at(0), at(1), true),
    BTreeSet: ({ at }) => setOf(at(0), true),
    Result: ({ at }) => generic('result', [at(0), at(1)]),
    'Range RangeInclusive': ({ at }) => generic('range', [at(0)]),
    Bound: ({ at }) => generic('bound', [at(0)]),
    NonZero: ({ at }) => nonZero(at(0)),
    Duration: () => DURATION,
    SystemTime: ({ exactTime }) =>
      exactTime ? plain(std('exactSystemTime'), [typeOnly(std('ExactSystemTime'))]) : plain(std('systemTime'), DATE),
    Ipv4Addr: () => text('ipv4Addr'),
    Ipv6Addr: () => text('ipv6Addr'),
    IpAddr: () => text('ipAddr'),
    SocketAddr: () => text('socketAddr'),
    SocketAddrV4: () => text('socketAddrV4'),
    SocketAddrV6: () => text('socketAddrV6'),
  },
  chrono: {
    // A Date has no offset.
    DateTime: ({ nameAt, exactTime }) =>
      nameAt(0) === 'Utc' && !exactTime ? plain(core('isoDate'), DATE) : text('dateTimeText'),
    NaiveDate: () => text('naiveDate'),
    NaiveTime: () => text('naiveTime'),
    NaiveDateTime: () => text('naiveDateTime'),
  },
  uuid: {
    Uuid: () => ({
      ...plain(core('uuid'), 'string'),
      value: (given) => (given === 'default' ? ["'00000000-0000-0000-0000-000000000000'"] : undefined),
    }),
  },
  rust_decimal: { Decimal: ({ hasFeature }) => (hasFeature('serde-float') ? undefined : text('decimal')) },
  nson: {
    Value: dynamic,
    Map: ownClass('NsonMap'),
    Array: ownClass('NsonArray'),
    Id: ownClass('Id'),
    TimeStamp: ownClass('TimeStamp'),
  },
  serde_json: {
    Value: ({ hasFeature, ...use }) =>
      hasFeature('arbitrary_precision') ? undefined : dynamic({ hasFeature, ...use }),
  },
  serde_bytes: {
    'Bytes ByteBuf': () => BINARY,
    ByteArray: ({ at }) => bounded({ ...BINARY, value: undefined }, at(0)),
  },
  bytes: { 'Bytes BytesMut': () => BINARY },
  heapless: {
    'Vec Deque': boundedList,
    String: boundedString,
    'LinearMap IndexMap FnvIndexMap': anyMap,
    'IndexSet FnvIndexSet': anySet,
  },
  arrayvec: { ArrayVec: boundedList, ArrayString: boundedString },
  smallvec: { SmallVec: ({ at }) => listOf(at(0).length ? (at(0).item as Twin) : at(0)) },
  indexmap: { IndexMap: anyMap, IndexSet: anySet },
  hashbrown: { HashMap: anyMap, HashSet: anySet },
  rustc_hash: { FxHashMap: anyMap, FxHashSet: anySet },
  url: { Url: () => ({ ...STRING, value: undefined }) },
  semver: { 'Version VersionReq': () => ({ ...STRING, hasOwnOrder: true, value: undefined }) },
  [GEN_RUST_SUPPORT]: { LongArray: ({ at }) => listOf(at(0), { length: at(1).type }), Pairs: anyMap },
};

const MAKERS = new Map(
  Object.entries(KNOWN).flatMap(([crate, types]) =>
    Object.entries(types).flatMap(([names, make]) =>
      names.split(' ').map((name) => [`${crate} ${name}`, make] as const),
    ),
  ),
);

/** `std::io::Result` and its like are other types than the `Result` that is known. */
const NAMESAKES = /^std::(io|fmt|thread)::/;

export function knownType(path: readonly string[]): Make | undefined {
  return NAMESAKES.test(path.join('::')) ? undefined : MAKERS.get(`${path[0]} ${path.at(-1)}`);
}
