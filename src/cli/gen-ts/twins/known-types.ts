// The types of other crates whose form is known. test/interop/gen-ts holds each against its crate.
import { GEN_RUST_SUPPORT } from '../crate/load.js';
import { applied, call, core, global, std, typeOnly } from '../print/code.js';
import { listOf, mapOf, optionOf, setOf } from './containers.js';
import {
  dateValue,
  idValue,
  madeFrom,
  rangeValue,
  timeStampValue,
  utcTextValue,
  uuidValue,
  variantValue,
} from './known-values.js';
import { BINARY, BOOL, bounded, byteArray, CHAR, DURATION, float, integer, plain, STRING, UNIT } from './scalars.js';
import { text } from './texts.js';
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
const inner: Make = ({ at }) => at(0);
const list: Make = ({ at }) => listOf(at(0));
const boundedList: Make = ({ at }) => listOf(at(0), { max: at(1).type });
const boundedString: Make = ({ at }) => bounded(STRING, at(0));
const anyMap: Make = ({ at }) => mapOf(at(0), at(1), false);
const anySet: Make = ({ at }) => setOf(at(0), false);
const stringOfOwnOrder: Make = () => ({ ...STRING, hasOwnOrder: true });
const dynamic: Make = () => plain(core('dynamic'), [typeOnly(core('NsonValue'))]);
const ownClass = (name: string, value?: Twin['value']): Twin => ({ ...plain(core(name), [core(name)]), value });

/** A Date has no offset, and the offset of any zone but a fixed one is not in the source. */
function dateTime({ nameAt, exactTime }: Use): Twin {
  const exact = text('dateTimeText');
  if (nameAt(0) !== 'Utc') return nameAt(0) === 'FixedOffset' ? exact : { ...exact, value: undefined };
  return exactTime ? { ...exact, value: utcTextValue } : { ...plain(core('isoDate'), DATE), value: dateValue };
}

function nonZero(number: Twin): Twin {
  return { ...plain(call(std('nonZero'), number.type), number.values), value: madeFrom(number, /^NonZero\w*::new$/) };
}

function generic(name: string, parts: readonly Twin[], value: Twin['value']): Twin {
  return {
    value,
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
    Result: ({ at }) => generic('result', [at(0), at(1)], variantValue({ Ok: at(0), Err: at(1) })),
    'Range RangeInclusive': ({ at }) => generic('range', [at(0)], rangeValue(at(0))),
    Bound: ({ at }) => generic('bound', [at(0)], variantValue({ Unbounded: null, Included: at(0), Excluded: at(0) })),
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
    DateTime: dateTime,
    NaiveDate: () => text('naiveDate'),
    NaiveTime: () => text('naiveTime'),
    NaiveDateTime: () => text('naiveDateTime'),
  },
  uuid: { Uuid: () => ({ ...plain(core('uuid'), 'string'), value: uuidValue }) },
  rust_decimal: { Decimal: ({ hasFeature }) => (hasFeature('serde-float') ? undefined : text('decimal')) },
  nson: {
    Value: dynamic,
    Map: () => ownClass('NsonMap'),
    Id: () => ownClass('Id', idValue),
    TimeStamp: () => ownClass('TimeStamp', timeStampValue),
  },
  serde_json: {
    Value: (use) => (use.hasFeature('arbitrary_precision') ? undefined : dynamic(use)),
  },
  serde_bytes: {
    'Bytes ByteBuf': () => BINARY,
    ByteArray: ({ at }) => byteArray(at(0).type),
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
  [GEN_RUST_SUPPORT]: {
    LongArray: ({ at }) => listOf(at(0), { length: at(1).type }),
    Pairs: anyMap,
    Varint: ({ at }) => ({ ...at(0), type: call(core('varint'), at(0).type) }),
    Counted: ({ at }) => listOf(at(1), { count: at(0).type }),
  },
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
