// The end of reading a struct, in generated code for bytes and for JSON data alike. It sets `field`, and uses `start`.
import { fillGap } from '../compile/members.js';
import type { Fields } from '../compile/node.js';
import { within } from '../errors/fault.js';
import { ABSENT, assemble, constructorFailed } from '../layout/instances.js';
import type { Source } from './source.js';
import { isPlain, keyOf, propertyOf } from './syntax.js';

/** An expression: the step that a fault gains. */
export function stepOf(code: Source, { layout, members }: Fields): string {
  const steps = members.map(({ field }) => field.step);
  return `${code.use(steps, `steps_${layout.name}`)}[field]`;
}

/** Adds the code that makes a struct's value from the variables in `values`. It sets `field`, and uses `start`. */
function makeStruct(code: Source, { layout, members }: Fields, values: string[], target: string): void {
  const { Class, name } = layout;
  const all = `[${values.join(', ')}]`;
  const stored = members.flatMap(({ field }, index) =>
    field.property === undefined || field.computed ? [] : { field, index },
  );
  const hasGaps = members.some(({ field }) => field.optional);
  const useLayout = (): string => code.use(layout, `layout_${name}`);
  const literal = (): string =>
    `{ ${stored.map(({ field, index }) => `${keyOf(field.property as string)}: ${values[index]}`).join(', ')} }`;
  if (layout.tuple) {
    code.add(`${target} = ${all};`);
  } else if (layout.create && !Class && !hasGaps) {
    // Such a struct is an enum's tag beside its payload.
    code.add(`${target} = ${code.use(layout.create, 'create')}(${literal()});`);
  } else if (layout.create || !stored.every(({ field }) => isPlain(field)) || (hasGaps && !Class)) {
    code.add(`${target} = ${code.use(assemble, 'assemble')}(${useLayout()}, ${all}, start);`);
  } else if (Class) {
    if (layout.checkConstructor) code.add(`${code.use(layout.checkConstructor, `checkConstructor_${name}`)}();`);
    code.add(`try { ${target} = new ${code.use(Class, `$${name}`)}(); }`);
    code.add(
      `catch (thrown) { throw ${code.use(constructorFailed, 'constructorFailed')}(thrown, ${useLayout()}, start); }`,
    );
    for (const { field, index } of stored) {
      const [property, value] = [propertyOf(target, field.property as string), values[index]];
      const store = `${property} = ${value};`;
      const changes = (): string =>
        `${value} === undefined ? ${property} !== undefined : ${value} !== ${code.use(ABSENT, 'ABSENT')}`;
      code.add(`field = ${index}; ${field.optional ? `if (${changes()}) ${store}` : store}`);
    }
  } else {
    code.add(`${target} = ${literal()};`);
  }
}

/** The variables that hold a struct's cells. With `hasRequired`, only a field that can fill its gap may be `ABSENT`. */
export interface Cells {
  readonly names: readonly string[];
  readonly hasRequired: boolean;
}

/** As `finishStruct`: puts flattened fields together, fills the gaps, and makes the value. */
export function finish(code: Source, fields: Fields, cells: Cells, target: string): void {
  const values = fields.members.map((member, index) => {
    const { field, fill, gather, flattened, cell } = member;
    const value = gather ? code.name(`$${field.step ?? 'field'}`) : cells.names[cell];
    if (flattened && !fill) {
      code.add(`let ${value}; field = ${index};`);
      finishWithPath(code, flattened, cells, value);
      code.add('field = -1;');
    } else if (gather) {
      const gathered = `${code.use(gather, `${value}Gather`)}([${cells.names}], start)`;
      code.add(`field = ${index}; let ${value} = ${gathered}; field = -1;`);
    }
    if (fill || !(gather || cells.hasRequired)) {
      const isGap = `typeof ${value} === 'symbol' && ${value} === ${code.use(ABSENT, 'ABSENT')}`;
      const gap = `${code.use(fillGap, 'fillGap')}(${code.use(member, `${value}Member`)}, start)`;
      code.add(`if (${isGap}) { field = ${index}; ${value} = ${gap}; field = -1; }`);
    }
    return value;
  });
  makeStruct(code, fields, values, target);
}

/** The same with a `field` of its own, whose step it adds to a fault. */
export function finishWithPath(code: Source, fields: Fields, cells: Cells, target: string): void {
  code.add('{ let field = -1; try {');
  finish(code, fields, cells, target);
  code.add(`} catch (thrown) { throw ${code.use(within, 'within')}(thrown, ${stepOf(code, fields)}, start); } }`);
}
