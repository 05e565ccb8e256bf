import { Logger } from '@nestjs/common';
import { type ClassLayout, classesIn } from '../layout/reachable.js';
import { layoutOf } from '../layout/resolve.js';
import type { AnyType, Class } from '../layout/type.js';
import type { Route } from './http/routes.js';
import { ifInstalled } from './optional.js';
import { excludedKeys, INWARD, isHiddenInward, OUTWARD, type TransformOptions } from './transformer.js';

/** The properties that a new instance has, where making one is as harmless as decoding one. */
function initialKeys({ Class, create }: ClassLayout): string[] {
  try {
    return create || Class.length > 0 ? [] : Object.keys(new Class());
  } catch {
    return [];
  }
}

/** Tells one app, once each, where NSON does not do what its classes suggest. */
export class Warnings {
  private readonly logger = new Logger('NsonModule');
  private readonly told = new WeakSet<object>();
  private validatedKeys: (Class: Class) => string[] = () => [];

  constructor(private readonly isAdditive: boolean) {}

  /** Must have finished before a class is looked at. */
  async load(): Promise<void> {
    const storage = (await ifInstalled(import('class-validator')))?.getMetadataStorage();
    this.validatedKeys = (Class) =>
      storage?.getTargetValidationMetadatas(Class, '', true, false).map(({ propertyName }) => propertyName) ?? [];
  }

  /** Names the properties without `@NsonField` in each class of a type. `sample` is a value of the type. */
  aboutUndecorated(type: AnyType, sample?: object): void {
    for (const struct of classesIn(layoutOf(type))) {
      const { Class, name, fields } = struct;
      if (this.told.has(Class)) continue;
      this.told.add(Class);
      const own = sample instanceof Class ? Object.keys(sample) : [];
      const meant = [...fields.map(({ property }) => property), ...excludedKeys(Class, OUTWARD)];
      const all = new Set([...this.validatedKeys(Class), ...initialKeys(struct), ...own]);
      const left = [...all].filter((key) => !meant.includes(key));
      if (left.length === 0) continue;
      const where = this.isAdditive ? 'NSON' : 'NSON or JSON';
      const remedy = 'add @NsonField to each that should, and @Exclude() to the others';
      this.logger.warn(`${name} has properties that do not travel in ${where}: ${left.join(', ')}; ${remedy}`);
    }
  }

  /** Names the fields of a body that class-transformer would not set, and that the layout does. */
  aboutSettable({ Controller, method }: Route, types: readonly AnyType[], options: TransformOptions): void {
    const names = types
      .flatMap((type) => classesIn(layoutOf(type)))
      .flatMap(({ Class, name, fields }) =>
        fields
          .map(({ property }) => String(property))
          .filter((key) => excludedKeys(Class, INWARD).includes(key) || isHiddenInward(Class, key, options))
          .map((key) => `${name}.${key}`),
      );
    if (names.length === 0) return;
    const remedy = "if that is meant, write @Exclude({ toPlainOnly: true }); if not, use mode: 'additive'";
    this.logger.warn(
      `${Controller.name}.${method}: a client can set ${names.join(', ')}, despite @Exclude or its groups; ${remedy}`,
    );
  }

  /** Says why a route does without NSON. */
  aboutJsonOnly(route: Route, { message }: Pick<Error, 'message'>): void {
    if (this.told.has(route)) return;
    this.told.add(route);
    this.logger.warn(`${route.Controller.name}.${route.method} falls back to JSON: ${message}`);
  }
}
