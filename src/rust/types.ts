import type { WireFormat } from '../format/contract.js';
import { nson } from '../formats/nson/index.js';
import type { RustForm } from '../layout/forms.js';
import { entriesInOrder } from '../layout/in-order.js';
import type { ArrayLayout, ConvertLayout, MapLayout, ScalarLayout, StructLayout } from '../layout/layout.js';
import { layoutOf, type ResolvedLayout } from '../layout/resolve.js';
import { scalarNameOf } from '../layout/scalars.js';
import { struct } from '../types/struct.js';
import { isHashable, isOrdered, nativeForm } from './graph.js';
import { inexpressible, type RustFile, type RustType, type Site } from './model.js';
import { quote } from './names.js';

const LONGEST_SERDE_ARRAY = 32;

const list = (items: unknown, literal: (item: unknown) => string = String): string =>
  `[${Array.from(items as unknown[], (item) => literal(item)).join(', ')}]`;

function noted(type: RustType, note: string | false): RustType {
  return note ? { ...type, notes: [note, ...(type.notes ?? [])] } : type;
}

function floatLiteral(name: string, value: number): string {
  if (Number.isNaN(value)) return `${name}::NAN`;
  if (!Number.isFinite(value)) return `${name}::${value < 0 ? 'NEG_' : ''}INFINITY`;
  return Object.is(value, -0) ? '-0.0' : String(value).replace(/^-?\d+$/, '$&.0');
}

function built(text: string, literal: (value: never) => string): RustType {
  return { text, literal: (value) => literal(value as never).replace(/^(?=::)/, text.replace('<', '::<')) };
}

function scalarType({ name, fallback }: ScalarLayout, site: Site, file: RustFile): RustType {
  const { target } = file;
  if (/^([ui]\d+|bool)$/.test(name)) return built(name, String);
  if (name === 'f32' || name === 'f64') return built(name, (value) => floatLiteral(name, value));
  if (name === 'unit') return built('()', () => '()');
  if (name === 'char') return built(name, (value) => quote(value, "'"));
  if (name === 'string') return built('String', (value) => `::from(${quote(value)})`);
  if (name === 'binary') {
    if (target === 'oct') return built('Vec<u8>', (value) => `vec!${list(value)}`);
    return built(file.from('serde_bytes', 'ByteBuf'), (value) => `::from(vec!${list(value)})`);
  }
  if (name === 'timestamp' && target === 'nson') return built(file.from('nson', 'TimeStamp'), (n) => `::from(${n}u64)`);
  if (name === 'id') {
    if (target === 'nson') return built(file.from('nson', 'Id'), (value) => `::with_bytes(${list(value)})`);
    if (target !== 'oct') return built(file.from('serde_bytes', 'ByteArray<12>'), (value) => `::new(${list(value)})`);
  }
  if (name === 'embedded' && target === 'mbon') {
    throw inexpressible(site.hint, "serde cannot write mbon's embedded object; use binary, or write this type by hand");
  }
  return file.typeOf(fallback, site);
}

/** The type that a `nativeForm` names. */
function nativeType(form: RustForm, site: Site, file: RustFile): RustType {
  const { crate, path = '', generics = [], literal = String } = form;
  const parts = generics.map((type, index) => file.typeOf(type, { ...site, hint: `${site.hint}${index}` }));
  const name = parts.length > 0 ? `${path}<${parts.map(({ text }) => text).join(', ')}>` : path;
  const literals = parts.map((part) => part.literal);
  const type = built(crate ? file.from(crate, name) : name, (value) => literal(value, literals));
  return { ...type, notes: parts.flatMap(({ notes = [] }) => notes) };
}

function varintType({ inner }: ConvertLayout, file: RustFile): RustType {
  const varint = file.support(file.target === 'oct' ? 'OctVarint' : 'Varint');
  return built(`${varint}<${scalarNameOf(inner)}>`, (value) => `${varint}(${value})`);
}

function setType({ isSet, order, inner }: ConvertLayout, site: Site, file: RustFile): RustType | undefined {
  if (file.target === 'oct') return undefined;
  const items = layoutOf(inner);
  if (!isSet || items.kind !== 'array') return undefined;
  const isTree = order && isOrdered(items);
  if (!isTree && (order || !isHashable(items))) return undefined;
  const item = file.typeOf(items.item, { hint: `${site.hint}Item` });
  const set = isTree ? 'std::collections::BTreeSet' : file.from('indexmap', 'IndexSet');
  return { ...item, text: `${set}<${item.text}>`, literal: (value) => `${set}::from(${list(value, item.literal)})` };
}

function noteOn({ rust, inner }: ConvertLayout, { target }: RustFile): string | false {
  return rust?.note ?? (scalarNameOf(inner) === 'id' && target !== 'nson' && 'An Id: exactly 12 bytes.');
}

function convertType(layout: ConvertLayout, site: Site, file: RustFile): RustType {
  if (layout.isVarint) return varintType(layout, file);
  const set = setType(layout, site, file);
  if (set) return set;
  const { traits, name } = (file.format ?? nson) as WireFormat;
  const other = layout.inFormat?.(traits, name);
  if (other) return file.typeOf(other, site);
  const inner = file.typeOf(layout.inner, site);
  return noted({ ...inner, literal: (value) => inner.literal(layout.to(value)) }, noteOn(layout, file));
}

function arrayType({ item: type, length, max, count }: ArrayLayout, site: Site, file: RustFile): RustType {
  const item = file.typeOf(type, { hint: `${site.hint}Item`, owner: length === undefined ? undefined : site.owner });
  const items = (value: unknown): string => list(value, item.literal);
  if (count) {
    const counted = file.support(file.target === 'oct' ? 'OctCounted' : 'Counted');
    const text = `${counted}<${file.typeOf(count, site).text}, ${item.text}>`;
    const literal = (value: unknown): string => `${counted}::from(vec!${items(value)})`;
    return noted({ ...item, text, literal }, max !== undefined && `At most ${max} items.`);
  }
  if (length === undefined) {
    const vec = { ...item, text: `Vec<${item.text}>`, literal: (value: unknown) => `vec!${items(value)}` };
    return noted(vec, max !== undefined && `At most ${max} items.`);
  }
  if (length <= LONGEST_SERDE_ARRAY || file.target === 'oct') {
    return { ...item, text: `[${item.text}; ${length}]`, literal: items };
  }
  const path = file.support('LongArray');
  return { ...item, text: `${path}<${item.text}, ${length}>`, literal: (value) => `${path}(${items(value)})` };
}

const SORTED_MAP = 'A sorted map: keys ascending, and none twice.';

const entryTypes = new WeakMap<MapLayout, unknown>();

/** The oct crate writes a map without the count that it reads, so a map is a list of entries there. */
function entriesType(layout: MapLayout, { hint }: Site, file: RustFile): RustType {
  if (!entryTypes.has(layout)) entryTypes.set(layout, struct({ key: layout.key, value: layout.value }));
  const entry = file.typeOf(entryTypes.get(layout), { hint: `${hint}Entry` });
  return noted(
    built(`Vec<${entry.text}>`, (map) => {
      const entries = entriesInOrder(layout, layout.entries(map)).map(([key, value]) => ({ key, value }));
      return `vec!${list(entries, entry.literal)}`;
    }),
    layout.order ? SORTED_MAP : 'A map: no key twice.',
  );
}

function mapType(layout: MapLayout, site: Site, file: RustFile): RustType {
  if (file.target === 'oct') return entriesType(layout, site, file);
  const key = file.typeOf(layout.key, { hint: `${site.hint}Key` });
  const value = file.typeOf(layout.value, { hint: `${site.hint}Value` });
  const isTree = layout.order && isOrdered(layoutOf(layout.key));
  const isList = !isTree && !isHashable(layoutOf(layout.key));
  const path = isTree
    ? 'std::collections::BTreeMap'
    : isList
      ? file.support('Pairs')
      : file.from('indexmap', 'IndexMap');
  const type: RustType = {
    text: `${path}<${key.text}, ${value.text}>`,
    notes: [...(key.notes ?? []).map((note) => `Key: ${note}`), ...(value.notes ?? [])],
    literal(map) {
      const entries = entriesInOrder(layout, layout.entries(map));
      const pairs = list(entries.map(([k, v]) => `(${key.literal(k)}, ${value.literal(v)})`));
      return isList ? `${path}(vec!${pairs})` : `${path}::from(${pairs})`;
    },
  };
  return noted(type, !!layout.order && !isTree && SORTED_MAP);
}

function tupleType({ fields }: StructLayout, site: Site, file: RustFile): RustType {
  // Rust's `()` is a null, and not an empty sequence.
  if (fields.length === 0) return built('[(); 0]', () => '[]');
  const members = fields.map(({ type }, index) => file.typeOf(type, { ...site, hint: `${site.hint}${index}` }));
  const join = (parts: string[]): string => `(${parts.join(', ')}${parts.length === 1 ? ',' : ''})`;
  return {
    text: join(members.map(({ text }) => text)),
    notes: members.flatMap(({ notes = [] }, index) => notes.map((note) => `Member ${index}: ${note}`)),
    literal: (value) => join(members.map(({ literal }, index) => literal((value as unknown[])[index]))),
  };
}

/** `Option<T>`. `isNone` tells which values are none. */
export function optionOf(inner: RustType, isNone: (value: unknown) => boolean): RustType {
  const literal = (value: unknown): string => (isNone(value) ? 'None' : `Some(${inner.literal(value)})`);
  return { ...inner, text: `Option<${inner.text}>`, literal };
}

/** The Rust type of a layout that needs no struct or enum of its own. */
export function unnamedType(layout: ResolvedLayout, site: Site, file: RustFile): RustType {
  const native = nativeForm(layout, file.target);
  if (native) return nativeType(native, site, file);
  switch (layout.kind) {
    case 'scalar':
      return scalarType(layout, site, file);
    case 'convert':
      return convertType(layout, site, file);
    case 'option':
      return optionOf(file.typeOf(layout.inner, site), (value) => value === null || value === undefined);
    case 'array':
      return arrayType(layout, site, file);
    case 'map':
      return mapType(layout, site, file);
    case 'struct':
      return tupleType(layout, site, file);
    default:
      if (file.target !== 'nson') {
        throw inexpressible(site.hint, `serde has no type for dynamic in ${file.target}; declare what it holds`);
      }
      return built(file.from('nson', 'Value'), () => {
        throw inexpressible(site.hint, 'a dynamic value has no literal');
      });
  }
}
