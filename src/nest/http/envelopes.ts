import type { ApplicationConfig } from '@nestjs/core';
import { NsonError } from '../../errors/error.js';
import { memoized } from '../../layout/define.js';
import { isObject } from '../../layout/properties.js';
import { layoutOf } from '../../layout/resolve.js';
import { bool } from '../../layout/scalars.js';
import type { AnyType, Class } from '../../layout/type.js';
import { struct } from '../../types/struct.js';
import { isPlain } from '../contents.js';
import type { Handler } from '../handler.js';
import { interceptorsOf, isA } from '../host/metadata.js';
import type { EnvelopeOption } from '../options.js';
import { resembles } from '../outbound/shapes.js';

/** Stands for the data, to show where an envelope puts it. */
export const SOME_DATA = struct({ some: bool });

/** The remedy for a wrapper that the module was not told of. */
export const NAME_THE_WRAPPER = 'list the interceptor that wraps it in the option envelopes of NsonModule.forRoot';

/** What the wrapping interceptors of one route make of its result. */
export interface Envelope {
  /** The type that is sent, for each envelope from the outermost inwards, and last `data` itself. */
  layers(data: AnyType): AnyType[];
  /** The data in a wrapped result, where it is one field's value. */
  dataIn(result: unknown): unknown;
}

function pathToData(type: AnyType, around: readonly unknown[] = []): PropertyKey[] | undefined {
  const layout = layoutOf(type);
  if (layout === layoutOf(SOME_DATA)) return [];
  if (around.includes(layout)) return undefined;
  if (layout.kind === 'option') return pathToData(layout.inner, [...around, layout]);
  for (const { property, type } of layout.kind === 'struct' ? layout.fields : []) {
    const path = pathToData(type, [...around, layout]);
    if (path) return [property as PropertyKey, ...path];
  }
  return undefined;
}

/** Whether a bound interceptor, given as a class or an instance, is the one that the option names. */
export function isBoundAs({ interceptor }: EnvelopeOption, bound: unknown): boolean {
  return bound === interceptor || (typeof interceptor === 'function' && isA(interceptor as Class, bound));
}

/** Finds the envelope of each route. `later` holds the global interceptors that main.ts has yet to bind. */
export function envelopeFinder(
  options: readonly EnvelopeOption[],
  config: ApplicationConfig,
  later: readonly unknown[] = [],
): (route: Handler) => Envelope | undefined {
  const wraps = options.map(({ type }) => memoized(type));
  const known = new Map<Handler, Envelope | undefined>();

  function find({ Host, method }: Handler): Envelope | undefined {
    const applied = [...later, ...interceptorsOf(config, Host, method)].flatMap((bound) => {
      const index = options.findIndex((option) => isBoundAs(option, bound));
      return index < 0 || options[index].skip?.(Host.prototype[method], Host) ? [] : [wraps[index]];
    });
    if (applied.length === 0) return undefined;
    applied.reverse();
    const layers = memoized((data) => {
      const types = [data];
      for (const wrap of applied) types.unshift(wrap(types[0]));
      return types;
    });
    const path = pathToData(layers(SOME_DATA)[0]);
    const partOf = (holder: unknown, key: PropertyKey): unknown =>
      isObject(holder) ? holder[key as string] : undefined;
    return { layers, dataIn: (result) => path?.reduce(partOf, result) };
  }

  return (route) => {
    if (!known.has(route)) known.set(route, find(route));
    return known.get(route);
  };
}

/** Throws for a result with one wrapper more or less than its type, which optional fields would let pass as an empty one. */
export function checkWrapping({ name }: Handler, type: AnyType, result: unknown, hasEnvelope: boolean): void {
  if (resembles(type, result) !== false) return;
  const refuse = (reason: string): never => {
    throw new NsonError('INVALID_SCHEMA', `the result of ${name} ${reason}`);
  };
  if (isPlain(result) && Object.values(result).some((part) => resembles(type, part))) {
    refuse(`is a wrapper around its type; name the whole in @NsonResponse, or ${NAME_THE_WRAPPER}`);
  }
  if (hasEnvelope) refuse("is not in its envelope; if its interceptor leaves it out, say so in the envelope's skip");
}
