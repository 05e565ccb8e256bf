import type { Source } from '../../codegen/source.js';
import { quote } from '../../errors/describe.js';
import type { EnumLayout, VariantLayout } from '../../layout/layout.js';
import { isDataObject, soleKeyOf } from '../data.js';
import type { Emitter, Mapping } from '../mapping.js';
import { SIZES } from '../pass.js';
import { addPart, callOf, catchWithStep, entryOf, hold } from './parts.js';

// Data that names no variant, or has the wrong form, goes to the closures, which find the fault.

/** Up to so many names, comparing each is quicker than a lookup. */
const FEW_NAMES = 8;

/** Between an enum's value and the data of one variant's payload. */
export function variantEmitter(variant: VariantLayout, payload: Mapping | undefined, cost: number): Emitter {
  function withStep(code: Source, addBody: () => string): string {
    const result = code.name('payload');
    code.add(`let ${result}; try {`);
    code.add(`${result} = ${addBody()};`);
    catchWithStep(code, code.use(variant.step, 'variantStep'));
    return result;
  }
  return {
    write: (code, value) =>
      withStep(code, () => {
        const inner = hold(code, `${code.use(variant, 'variant')}.unwrap(${value})`);
        return payload ? addPart(code, 'write', payload, inner) : 'undefined';
      }),
    read: (code, data) =>
      withStep(code, () => {
        code.add(`pass.spend(${cost});`);
        return `${code.use(variant, 'variant')}.wrap(${payload ? addPart(code, 'read', payload, data) : 'undefined'})`;
      }),
  };
}

/** Adds the code of a variant, and gives the expression to return. Gives nothing for a variant that has no case. */
type AddCase = (variant: VariantLayout, index: number) => string | undefined;

function addCases(code: Source, { variants }: EnumLayout, labelOf: (index: number) => string, addCase: AddCase): void {
  for (const [index, variant] of variants.entries()) {
    code.add(`case ${labelOf(index)}: {`);
    const result = addCase(variant, index);
    code.add(result === undefined ? 'break; }' : `return ${result}; }`);
  }
  code.add('}');
}

function switchOnValue(code: Source, layout: EnumLayout, addCase: AddCase): string {
  code.add(`switch (${code.use(layout.select, 'select')}(value)) {`);
  addCases(code, layout, String, addCase);
  return 'undefined';
}

function switchOnName(code: Source, layout: EnumLayout, name: string, addCase: AddCase): void {
  const names = layout.variants.map((variant) => variant.name);
  const isFew = names.length <= FEW_NAMES;
  const places = new Map(names.map((known, index) => [known, index]));
  code.add(`switch (${isFew ? name : `${code.use(places, 'places')}.get(${name})`}) {`);
  addCases(code, layout, isFew ? (index) => quote(names[index]) : String, addCase);
}

/** External tagging. `mappings` are those of the variants. */
export function externalEmitter(layout: EnumLayout, mappings: readonly Mapping[], closures: Mapping): Emitter {
  const namesOnly = layout.variants.every(({ payload }) => !payload);
  return {
    name: layout.name,
    write: (code) =>
      switchOnValue(code, layout, (variant, index) => {
        if (variant.payload) code.add(`pass.descend(); pass.grow(${SIZES.container + SIZES.key});`);
        const data = namesOnly
          ? hold(code, `${code.use(variant, 'variant')}.unwrap(value)`)
          : addPart(code, 'write', mappings[index], 'value');
        if (!variant.payload) return quote(variant.name);
        code.add('pass.ascend();');
        return `{ ${entryOf(variant.name, data)} }`;
      }),
    read(code) {
      code.add("if (typeof data === 'string') {");
      switchOnName(code, layout, 'data', (variant, index) => {
        if (namesOnly) return `${code.use(variant, 'variant')}.wrap(undefined)`;
        return variant.payload ? undefined : addPart(code, 'read', mappings[index], 'undefined');
      });
      code.add('}');
      if (!namesOnly) {
        code.add(`const key = ${code.use(soleKeyOf, 'soleKeyOf')}(data);`);
        switchOnName(code, layout, 'key', ({ name, payload }, index) => {
          if (!payload) return undefined;
          code.add(`const member = data[${quote(name)}]; if (member === undefined) break; pass.descend();`);
          const value = addPart(code, 'read', mappings[index], 'member');
          code.add('pass.ascend();');
          return value;
        });
      }
      return callOf(code, 'read', closures, 'data');
    },
  };
}

/** Internal and adjacent tagging. `mappings` are those of the variants, with their tags. */
export function taggedEmitter(layout: EnumLayout, mappings: readonly Mapping[], closures: Mapping): Emitter {
  const tag = quote(layout.tagging.tag as string);
  return {
    name: layout.name,
    write: (code) => switchOnValue(code, layout, (_, index) => addPart(code, 'write', mappings[index], 'value')),
    read(code) {
      code.add(`if (${code.use(isDataObject, 'isDataObject')}(data) && Object.hasOwn(data, ${tag})) {`);
      switchOnName(code, layout, `data[${tag}]`, (_, index) => addPart(code, 'read', mappings[index], 'data'));
      code.add('}');
      return callOf(code, 'read', closures, 'data');
    },
  };
}
