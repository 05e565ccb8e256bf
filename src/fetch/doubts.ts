// A server may write its JSON with `toJson`, or hand the value to `JSON.stringify`, as Nest does in additive mode and for
// plain objects. Nothing in the answer says which. Most data means the same in both, or does not fit the type; the rest is
// found here.
import { type Options, settingsFrom } from '../api/options.js';
import type { StructKeys, StructShape } from '../compile/node.js';
import { builtInName } from '../errors/brand.js';
import { describe } from '../errors/describe.js';
import { Fault } from '../errors/fault.js';
import { errorWithoutOffset } from '../json/calls.js';
import { mappingsWith } from '../json/compile.js';
import { isDataObject } from '../json/data.js';
import type { Mapping } from '../json/mapping.js';
import { Pass } from '../json/pass.js';
import { planOf } from '../json/plan.js';
import type { ConvertLayout, EnumLayout, FieldLayout } from '../layout/layout.js';
import { layoutOf } from '../layout/resolve.js';
import type { AnyType } from '../layout/type.js';

const REMEDY =
  'have the server send NSON (in Nest, with @NsonResponse), or set trustJson if it writes JSON with toJson';

class DoubtingPass extends Pass {
  /** The first one. An untagged enum swallows faults, but not this. */
  doubt: Fault | undefined;
}

/** Says why the data, which was read as `value`, may mean something else. */
type Doubt = (data: unknown, value: unknown) => string | false | undefined;

/** `JSON.stringify` writes a renamed or flattened field under its property, where reading would overlook it. */
function propertyAsKey(fields: readonly FieldLayout[]): Doubt | undefined {
  const properties = fields.flatMap(({ step }) => (typeof step === 'string' ? step : []));
  if (properties.length === 0) return undefined;
  return (data) => {
    const found = isDataObject(data) && properties.find((property) => Object.hasOwn(data, property));
    return found && `the key ${describe(found)}, which is the name of a property that travels otherwise`;
  };
}

function movedFields({ layout, keys }: StructShape): FieldLayout[] {
  const { cells, byName } = keys as StructKeys;
  const keyed = cells.flatMap((cell) => cell?.member.field ?? []);
  return [
    ...keyed.filter((field) => byName.get(String(field.step))?.member.field !== field),
    ...layout.fields.filter(({ flatten, step }) => flatten && !byName.has(String(step))),
  ];
}

/** `JSON.stringify` writes a `variant` as `{ tag, value }`, whatever its tagging. */
function tagAndValue({ identity, tagging }: EnumLayout): Doubt | undefined {
  const mayFit = tagging.untagged || (tagging.tag === 'tag' && tagging.content !== 'value');
  if (identity?.by !== 'tag' || !mayFit) return undefined;
  return (data) =>
    isDataObject(data) &&
    identity.keys.includes(data.tag) &&
    Object.hasOwn(data, 'value') &&
    '{ tag, value } for an enum that is tagged otherwise';
}

/** What `JSON.stringify` writes, if anything. */
function stringified(value: unknown): string | undefined {
  try {
    return JSON.stringify(value);
  } catch {
    return undefined;
  }
}

/** Where a value looks like the data that it is converted from, the server may have sent the value itself. */
function convertedTwice({ json, struct }: ConvertLayout, { read }: Mapping): Doubt | undefined {
  if (struct) return propertyAsKey(struct.fields);
  if (json) return undefined;
  return (data, value) => {
    const plain = (value as { toJSON?(): unknown } | undefined)?.toJSON?.() ?? value;
    if (plain === data || builtInName(plain) !== builtInName(data)) return false;
    const text = stringified(value);
    if (text === undefined || text === stringified(data)) return false;
    try {
      // A conversion that only tidies its value does no harm the second time.
      if (stringified(read(JSON.parse(text), new DoubtingPass(settingsFrom(undefined)))) === text) return false;
    } catch {
      // One object or date that cannot pass for data stands for all. Another number or text may well pass.
      if (typeof plain === 'object' || builtInName(value) === 'Date') return false;
    }
    return `${describe(data)}, which may be from before or after its conversion`;
  };
}

function doubtFor(type: AnyType, mapping: Mapping): Doubt | undefined {
  const layout = layoutOf(type);
  if (layout.kind === 'struct') return layout.tuple ? undefined : propertyAsKey(movedFields(planOf(type)));
  if (layout.kind === 'enum') return tagAndValue(layout);
  return layout.kind === 'convert' ? convertedTwice(layout, mapping) : undefined;
}

const doubtingMapping = /* @__PURE__ */ mappingsWith((mapping, type) => {
  const doubt = doubtFor(type, mapping);
  if (!doubt) return mapping;
  return {
    ...mapping,
    read(data, pass) {
      const value = mapping.read(data, pass);
      const reason = doubt(data, value);
      if (!reason) return value;
      const fault = new Fault('TYPE_MISMATCH', `the JSON answer has ${reason}; ${REMEDY}`);
      (pass as DoubtingPass).doubt ??= fault;
      throw fault;
    },
  };
});

/** As `fromJson`, but refuses data whose value depends on how the server wrote it. */
export function fromUnknownJson(type: AnyType, data: unknown, limits: Options): unknown {
  const pass = new DoubtingPass(settingsFrom(limits), data);
  try {
    const value = doubtingMapping(type).read(data, pass);
    if (pass.doubt) throw pass.doubt;
    return value;
  } catch (thrown) {
    throw errorWithoutOffset(pass.doubt ?? thrown);
  }
}
