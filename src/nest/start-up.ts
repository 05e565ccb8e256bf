// A declaration that cannot work stops the app at its start, and not a call after its handler has run.
import { ClassSerializerInterceptor } from '@nestjs/common';
import { NsonError } from '../errors/error.js';
import { toError } from '../errors/fault.js';
import { isDecorated } from '../layout/declaration.js';
import { partsOf } from '../layout/parts.js';
import { classesIn } from '../layout/reachable.js';
import { layoutOf, type ResolvedLayout } from '../layout/resolve.js';
import type { AnyType } from '../layout/type.js';
import type { Handler, Input } from './handler.js';
import { rulesOf } from './host/class-rules.js';
import { itemClassOf, returnTypeOf, validatingPipeIn } from './host/metadata.js';
import { INWARD, OUTWARD } from './host/transformer.js';
import type { Binding } from './pipeline.js';

/** The fields that `whitelist` strips although nothing hides them. It reaches a class only through `@ValidateNested`. */
function strippedFields({ type }: Input, pipes: readonly unknown[]): string[] {
  const pipe = validatingPipeIn(pipes);
  const root = layoutOf(type);
  // The pipe passes over a body that is a map, or a list without a `ParseArrayPipe`.
  const isPassedOver = root.kind === 'map' || (root.kind === 'array' && !pipes.some(itemClassOf));
  if (!pipe?.validatorOptions.whitelist || isPassedOver) return [];
  const stripped: string[] = [];
  const reached = new Set<ResolvedLayout>([root]);
  for (const layout of reached) {
    if (layout.kind !== 'struct') for (const part of partsOf(layout)) reached.add(layoutOf(part));
    if (layout.kind !== 'struct' || !layout.Class) continue;
    const rules = rulesOf(layout.Class);
    for (const { property, type, computed } of layout.fields) {
      const key = String(property);
      if (rules.nested.has(key)) reached.add(layoutOf(type));
      const isMeant = computed || rules.validated.has(key) || rules.hides(key, INWARD, pipe.transformOptions ?? {});
      if (!isMeant && !rules.excludes(key, INWARD)) stripped.push(`${layout.name}.${key}`);
    }
  }
  return stripped;
}

/** The types that a handler is known to give. */
export function resultTypeOf({ Host, method, responseType }: Handler): AnyType | undefined {
  const returned = returnTypeOf(Host, method);
  return responseType ?? (isDecorated(returned) ? returned : undefined);
}

/** The required fields of a result that no audience gets. Only Nest's own serializer is known to keep to fixed groups. */
function withheldFields({ handler, interceptors }: Binding): string[] {
  const type = handler.resultUse && resultTypeOf(handler);
  const isFixed = interceptors.every((one) => (one as object).constructor === ClassSerializerInterceptor);
  const options = {
    ...Reflect.get(Object(interceptors.at(-1)), 'defaultOptions'),
    ...handler.serializeOptions,
  };
  return (type ? classesIn(layoutOf(type)) : []).flatMap(({ Class, name, fields }) => {
    const rules = rulesOf(Class);
    const isWithheld = (key: string): boolean =>
      isFixed ? rules.hides(key, OUTWARD, options) : rules.excludes(key, OUTWARD);
    return fields.flatMap(({ property, optional }) =>
      !optional && isWithheld(String(property)) ? `${name}.${String(property)}` : [],
    );
  });
}

/** Runs a check, and names the handler in its error. */
function inHandler({ name }: Handler, check: () => void): void {
  try {
    check();
  } catch (thrown) {
    const cause = thrown instanceof Error ? thrown : toError(thrown);
    throw new NsonError('INVALID_SCHEMA', `${name}: ${cause.message}`, { cause });
  }
}

/** Throws for a type that is wrongly declared. In additive mode, a class that has lost its layout still travels as JSON. */
export function checkTypes(handler: Handler, isAdditive = false): void {
  inHandler(handler, () => {
    const mistake = handler.mistake ?? (isAdditive ? undefined : handler.lostLayout);
    if (mistake) throw mistake;
    for (const { type } of handler.inputs) for (const struct of classesIn(layoutOf(type))) struct.checkConstructor?.();
  });
}

/** Throws for rules of the app that contradict the layout. `loadRules` must have finished. */
export function checkRules(binding: Binding, isAdditive = false): void {
  inHandler(binding.handler, () => {
    const bodies = isAdditive ? [] : [...binding.pipes].filter(([{ source }]) => source === 'body');
    const stripped = bodies.flatMap(([input, pipes]) => strippedFields(input, pipes)).join(', ');
    if (stripped) {
      const remedy = 'add a validator or @Allow() to let clients set a field, or @Exclude to keep them from it';
      throw new Error(`whitelist would strip ${stripped}, for lack of a validator; ${remedy}`);
    }
    const withheld = withheldFields(binding).join(', ');
    if (withheld) {
      const remedy = 'make the field optional: @NsonField(type, { optional: true })';
      throw new Error(
        `its result requires ${withheld}, which @Exclude, a group or a serializer option hides; ${remedy}`,
      );
    }
  });
}
