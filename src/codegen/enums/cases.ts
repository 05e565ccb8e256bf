import type { Marks } from '../../compile/enums/marks.js';
import { costOf } from '../../compile/memory.js';
import type { Node } from '../../compile/node.js';
import { FEW_VARIANTS } from '../../format/variants.js';
import type { EnumLayout, VariantLayout } from '../../layout/layout.js';
import { OBJECT } from '../../wire/memory-costs.js';
import { type Emitter, withEmitter } from '../emitter.js';
import type { ReadCode } from '../read-code.js';
import type { WriteCode } from '../write-code.js';

/** An enum with more variants keeps its closures, which go by tables. Its payloads are still generated. */
const MOST_CASES = 64;

/** How one tagging is generated. `read` is told the name of a constant that holds where the enum begins. */
export interface EnumCode {
  write: Emitter['write'];
  read(code: ReadCode, target: string, start: string): void;
}

/** Gives an enum's node its generated form. */
export function withEnumCode(node: Node, { name, variants }: EnumLayout, { write, read }: EnumCode): Node {
  if (variants.length > MOST_CASES) return node;
  return withEmitter(node, {
    name,
    size: Math.ceil(variants.length / 2),
    write,
    read(code, target) {
      const start = code.name('variantStart');
      code.add(`{ const ${start} = pos; let offset = pos;`);
      if (code.level === 0) code.add('const stop = reader.formatState === 0 ? end : -1;');
      read(code, target, start);
      code.add('}');
    },
  });
}

/** An expression that does as the layout's `select`. */
function selection(code: WriteCode, { select, identity }: EnumLayout, value: string): string {
  const byCall = `${code.use(select, 'select')}(${value})`;
  if (!identity || identity.keys.length > 2 * FEW_VARIANTS) return byCall;
  const { by, keys } = identity;
  const found = code.name('variantKey');
  code.add(`const ${found} = ${value}${by === 'value' ? '' : `?.${by}`};`);
  const tests = keys.map((key, index) => {
    const known = code.use(key, 'variantIs');
    return `${found} === ${known}${by === 'constructor' ? ` && ${value} instanceof ${known}` : ''} ? ${index} : `;
  });
  return tests.join('') + byCall;
}

/** Adds what `addCase` adds for each variant, to be run for the one that `value` is. */
export function writeCases(code: WriteCode, layout: EnumLayout, value: string, addCase: (index: number) => void): void {
  code.branch(`switch (${selection(code, layout, value)})`, () => {
    for (const index of layout.variants.keys()) {
      code.branch(`case ${index}:`, () => addCase(index));
      code.add('break;');
    }
  });
}

function stepOf(code: ReadCode | WriteCode, { step }: VariantLayout): string {
  return step === undefined ? 'undefined' : code.use(step, 'payloadStep');
}

/** Does as `writePayload`. */
export function writeCase(
  code: WriteCode,
  layout: EnumLayout,
  index: number,
  payload: Node | undefined,
  value: string,
): void {
  const variant = layout.variants[index];
  const by = layout.identity?.by;
  if (by === 'value' && !payload) return;
  const inner = code.name('payload');
  const isItself = by === 'constructor' && variant.payload;
  const unwrapped =
    by === 'tag' ? `${value}.value` : isItself ? value : `${code.use(variant.unwrap, 'unwrap')}(${value})`;
  code.add(`try { const ${inner} = ${unwrapped};`);
  if (payload) code.value(payload, inner);
  code.catchWithPath(stepOf(code, variant));
}

/** An expression that does as the variant's `wrap`. */
export function wrapped(code: ReadCode, { variants, identity }: EnumLayout, index: number, inner: string): string {
  const { payload, wrap } = variants[index];
  if (identity?.by === 'constructor' && payload) return inner;
  if (!identity || identity.by === 'constructor') return `${code.use(wrap, 'wrap')}(${inner})`;
  const key = code.use(identity.keys[index], 'variantIs');
  return identity.by === 'value' ? key : `{ tag: ${key}${payload ? `, value: ${inner}` : ''} }`;
}

/** Does as `readPayload`. */
export function readCase(
  code: ReadCode,
  layout: EnumLayout,
  index: number,
  payload: Node | undefined,
  target: string,
  start: string,
): void {
  const inner = code.name('payload');
  code.add(`let ${inner}; try { ${code.spend(OBJECT + (payload ? costOf(payload) : 0))}`);
  if (payload) code.value(payload, inner);
  code.add(`offset = ${start}; ${target} = ${wrapped(code, layout, index, inner)};`);
  code.catchWithPath(`${stepOf(code, layout.variants[index])}, offset`);
}

/** Does as `Marks.take`, and returns the name of the variable that holds the place. */
export function takeMark(code: ReadCode, marks: Marks): string {
  const place = code.name('variant');
  const known = marks.literals.flatMap((literal, index) => (literal ? { bytes: literal.bytes, index } : []));
  code.add(`let ${place} = -1;`);
  if (known.length > FEW_VARIANTS) {
    code.add(code.call(`${code.use(marks, 'marks')}.take`, 'stop', place));
  } else {
    const branches = known.map(({ bytes, index }) => {
      const run = code.run().constant(bytes);
      return `if (${run.test()}) { ${run.take()} ${place} = ${index}; }`;
    });
    code.add(branches.join(' else '));
  }
  return place;
}

/** Adds what `addCase` adds for each of `indexes`, to be run for the one in the variable `place`. */
export function readCases(
  code: ReadCode,
  place: string,
  indexes: Iterable<number>,
  addCase: (index: number) => void,
): void {
  code.add(`switch (${place}) {`);
  for (const index of indexes) {
    code.add(`case ${index}: {`);
    addCase(index);
    code.add('} break;');
  }
  code.add('}');
}
