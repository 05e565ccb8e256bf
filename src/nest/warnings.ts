import { Logger } from '@nestjs/common';
import { classesIn } from '../layout/reachable.js';
import { layoutOf } from '../layout/resolve.js';
import type { AnyType } from '../layout/type.js';
import type { Handler } from './handler.js';
import { rulesOf } from './host/class-rules.js';
import { OUTWARD } from './host/transformer.js';
import { blankOf } from './inbound/slots.js';

/** Tells one app, once each, where NSON does not do what its classes suggest. */
export class Warnings {
  readonly #logger = new Logger('NsonModule');
  readonly #told = new WeakSet<object>();

  constructor(private readonly isAdditive: boolean) {}

  /** Names the properties that no decorator declares, in each class of a type. `sample` is a value of the type. */
  aboutUndeclared(type: AnyType, sample?: object): void {
    for (const struct of classesIn(layoutOf(type))) {
      const { Class, name } = struct;
      if (this.#told.has(Class)) continue;
      this.#told.add(Class);
      const rules = rulesOf(Class);
      const keys = Object.keys({ ...blankOf(struct), ...(sample instanceof Class && sample) });
      const left = keys.filter((key) => !rules.sent.has(key) && !rules.excludes(key, OUTWARD));
      if (left.length === 0) continue;
      const where = this.isAdditive ? 'NSON' : 'NSON or JSON';
      const remedy = 'add @NsonField to each that should, and @Exclude() to the others';
      this.#logger.warn(`${name} has properties that do not travel in ${where}: ${left.join(', ')}; ${remedy}`);
    }
  }

  /** Says why a route does without NSON. */
  aboutJsonOnly(handler: Handler, { message }: Pick<Error, 'message'>): void {
    if (this.#told.has(handler)) return;
    this.#told.add(handler);
    this.#logger.warn(`${handler.name} falls back to JSON: ${message}`);
  }
}
