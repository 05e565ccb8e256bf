// Nest keeps the sources of a mapped type in a closure. All that shows of them is their names and their validators.
import { Logger } from '@nestjs/common';
import { NsonError } from '../../errors/error.js';
import { nameOf } from '../../layout/class-layout.js';
import { COPIED_CLASS, COPY_PREFIX, copyBeneath } from '../../layout/copied-class.js';
import { decoratedNames, isDecorated } from '../../layout/declaration.js';
import type { Class } from '../../layout/type.js';
import { type Stored, validatorStorage } from '../swagger/rules.js';

/** An object that only one use of a decorator holds. A constraint class of the app's own serves many. */
function identityOf({ constraints, constraintCls }: Stored): object | undefined {
  return constraints ?? (constraintCls?.name === 'CustomConstraint' ? constraintCls : undefined);
}

/** The classes on which the validators of a copy were first written. */
function validatedSources(Copy: Class): Class[] {
  const stored: Map<Class, Stored[]> | undefined = Reflect.get(validatorStorage() ?? {}, 'validationMetadatas');
  const copied = new Set(stored?.get(Copy)?.map(identityOf));
  copied.delete(undefined);
  const sources: Class[] = [];
  for (const [Owner, rules] of stored ?? []) {
    const own = rules.filter((rule) => copied.delete(identityOf(rule)));
    if (own.length > 0 && !copyBeneath(Owner)) sources.push(Owner);
  }
  return sources;
}

/** Whether a name such as `PartialLamp` or `IntersectionLampPlace` names decorated classes and no others. */
function namesDecorated(name: string): boolean {
  const rest = name.replace(COPY_PREFIX, '');
  if (rest !== name && namesDecorated(rest)) return true;
  return [...decoratedNames].some(
    (first) => first && name.startsWith(first) && (name === first || namesDecorated(name.slice(first.length))),
  );
}

/** `undefined` where the copy does not show it. */
function hasLostLayout(Copy: Class): boolean | undefined {
  const sources = validatedSources(Copy);
  if (sources.some(isDecorated) || namesDecorated(Copy.name)) return true;
  // In an intersection, the validators of one source say nothing of the others.
  const isTraced = sources.length > 0 && !Copy.name.includes('Intersection');
  return isTraced || decoratedNames.size === 0 ? false : undefined;
}

const accepted = new WeakSet<object>();

/**
 * Throws for a class that has lost fields to one of Nest's own mapped types, and warns once where that cannot be told.
 * One whose sources have no layout is left alone.
 */
export function refuseStockMappedType(type: unknown): void {
  if (typeof type !== 'function' || accepted.has(type)) return;
  const Copy = copyBeneath(type);
  const lost = Copy ? isDecorated(type) || hasLostLayout(Copy) : false;
  if (lost) throw new NsonError('INVALID_SCHEMA', `${nameOf(type as Class)}: ${COPIED_CLASS}`);
  if (lost === undefined) {
    const doubt = `${nameOf(type as Class)} has no layout and travels only as Nest's JSON. If its source has one`;
    new Logger('NsonModule').warn(`${doubt}: ${COPIED_CLASS}`);
  }
  accepted.add(type);
}
