import { applied, bracketed, type Code, call, code, core, global, join, optionsOf, TRUE } from '../print/code.js';
import { callOf, itemsOf, partOf, valuesOf } from './expressions.js';
import { STRING, UNIT } from './scalars.js';
import { type Given, innermost, isOrdered, type Run, type Twin } from './twin.js';

const UINT8_ARRAY = global('Uint8Array');

function isByte(twin: Twin): boolean {
  const [piece] = innermost(twin).type;
  return typeof piece === 'object' && piece.kind === 'import' && piece.from === 'nson' && piece.name === 'u8';
}

/** `Twin.value` of an `Option`: `none`, or what `box` makes of the value within. */
function optionValue(some: Twin, none: string, box = (inner: Code): Code => inner): Twin['value'] {
  return (given, run) => {
    if (given === 'default') return [none];
    const { name = '', operands = [] } = callOf(given, run.resolver) ?? {};
    if (/^(Option::)?None$/.test(name)) return [none];
    const inner = /^(Option::)?Some$/.test(name) ? valuesOf([some], operands, run)?.[0] : undefined;
    return inner && box(inner);
  };
}

export function optionOf(some: Twin): Twin {
  const isBoxed = innermost(some).isNullable === true;
  const box = (inner: Code): Code => (isBoxed ? code`{ some: ${inner} }` : inner);
  return {
    type: call(core('option'), some.type, ...optionsOf({ boxed: isBoxed && TRUE })),
    values: code`${box(some.values)} | null`,
    isNullable: true,
    some,
    parts: () => [some],
    value: optionValue(some, 'null', box),
  };
}

/** A field's `Option` that tells a missing key from a null. Nothing if `declared` is no `Option`. */
export function keyOptionOf(declared: Twin): Twin | undefined {
  const { some } = innermost(declared);
  return some && { ...optionOf(some), isKeyOption: true, value: optionValue(some, 'undefined') };
}

/** The values of `[a, b]`. */
function listed(item: Twin, given: Given, run: Run): Code[] | undefined {
  const items = itemsOf(given);
  return items && valuesOf(Array(items.length).fill(item), items, run);
}

/** A sequence, or with `length` an array. Bytes are a `Uint8Array`, unless they have a bound. */
export function listOf(item: Twin, options: { length?: Code; max?: Code; count?: Code } = {}): Twin {
  const { length } = options;
  const isBytes = isByte(item) && !options.max;
  const isUnion = item.values.at(-1) === ' | null';
  return {
    type: isBytes
      ? call(core('typedArray'), [UINT8_ARRAY], ...optionsOf(options))
      : call(core('array'), item.type, ...optionsOf(options)),
    values: isBytes ? [UINT8_ARRAY] : isUnion ? code`(${item.values})[]` : code`${item.values}[]`,
    item,
    length,
    parts: () => [item],
    isEmpty: ['value.length === 0'],
    value(given, run) {
      if (given === 'default' && isBytes) return code`new ${UINT8_ARRAY}(${length ?? ''})`;
      if (given === 'default' && length) {
        const each = run.valueOf(item, given);
        return each && code`${global('Array')}.from({ length: ${length} }, (): ${item.values} => (${each}))`;
      }
      const items = listed(item, given, run);
      return items && (isBytes ? call(code`${UINT8_ARRAY}.of`, ...items) : bracketed('[', items));
    },
  };
}

export function tupleOf(members: readonly Twin[]): Twin {
  const list = (parts: readonly Code[]): Code => code`[${join(parts, ', ')}]`;
  return {
    type: call(core('tuple'), ...members.map(({ type }) => type)),
    values: list(members.map(({ values }) => values)),
    parts: () => members,
    value(given, run) {
      if (given !== 'default' && given.syntax.kind !== 'TupleExpression') return undefined;
      const values = valuesOf(
        members,
        given === 'default' ? given : given.syntax.parts.map((part) => partOf(given, part)),
        run,
      );
      return values && list(values);
    },
  };
}

/** What an empty pair of parentheses, one member or several travel as. */
export function membersTwin(members: readonly Twin[]): Twin {
  return members.length === 0 ? UNIT : tupleOf(members);
}

function collection(name: 'Set' | 'Map', parts: readonly Twin[], isSorted: boolean): Twin {
  const sorted = isSorted && isOrdered(parts[0]) && TRUE;
  return {
    type: call(core(name.toLowerCase()), ...parts.map(({ type }) => type), ...optionsOf({ sorted })),
    values: applied(global(name), ...parts.map(({ values }) => values)),
    hasOwnOrder: !sorted,
    parts: () => parts,
    isEmpty: ['value.size === 0'],
    value(given, run) {
      const items = listed(name === 'Set' ? parts[0] : tupleOf(parts), given, run);
      if (!items?.length) return items && code`new ${global(name)}()`;
      return code`new ${applied(global(name), ...parts.map(({ values }) => values))}(${bracketed('[', items)})`;
    },
  };
}

export function setOf(item: Twin, isSorted: boolean): Twin {
  return collection('Set', [item], isSorted);
}

/** An object would reorder keys made of digits, so only a map that is sorted again on writing becomes one. */
export function mapOf(key: Twin, value: Twin, isSorted: boolean): Twin {
  if (!isSorted || key !== STRING) return collection('Map', [key, value], isSorted);
  return {
    type: call(core('record'), value.type, ...optionsOf({ sorted: TRUE })),
    // An alias may hold itself through this form, and not through `Record`.
    values: code`{ [key: string]: ${value.values} }`,
    parts: () => [value],
    isEmpty: code`${global('Object')}.keys(value).length === 0`,
    value(given, run) {
      const entries = listed(tupleOf([key, value]), given, run);
      if (!entries?.length) return entries && ['{}'];
      return code`${global('Object')}.fromEntries<${value.values}>(${bracketed('[', entries)})`;
    },
  };
}
