import type { FieldOptions } from '../src/layout/declaration.js';
import type { AnyType, Infer } from '../src/layout/type.js';

/** What a field may be declared as when its type's values are `T`: collections may be read-only. */
type Declarable<T> = T extends readonly unknown[]
  ? { readonly [Index in keyof T]: Declarable<T[Index]> }
  : T extends Map<infer Key, infer Value>
    ? ReadonlyMap<Key, Value>
    : T extends Set<infer Item>
      ? ReadonlySet<Item>
      : T;

/** A legacy and a standard decorator, which compiles only on a member whose declared type is assignable to `T`. */
export interface FieldDecorator<T> {
  <This, Value extends T>(
    value: unknown,
    context:
      | ClassFieldDecoratorContext<This, Value>
      | ClassGetterDecoratorContext<This, Value>
      | ClassSetterDecoratorContext<This, Value>
      | ClassAccessorDecoratorContext<This, Value>,
  ): void;
  <Target extends object, Key extends string | symbol>(
    target: Target &
      (Key extends keyof Target
        ? undefined extends T
          ? { readonly [_ in Key]?: T }
          : { readonly [_ in Key]: T }
        : unknown),
    key: Key,
    descriptor?: PropertyDescriptor,
  ): void;
}

/** `option(...)` writes `undefined` as `null`, so it allows a `?` field too. */
type Required<T> = Declarable<T> | (null extends T ? undefined : never);

export interface NsonFieldFactory {
  /** Makes a `field?: T` travel as `type`. */
  <Type extends AnyType>(
    type: Type,
    options: FieldOptions<Infer<Type>> & { optional: true },
  ): FieldDecorator<Declarable<Infer<Type>> | undefined>;
  /** Makes a field travel as `type`. A field whose declared type does not fit does not compile. */
  <Type extends AnyType>(type: Type, options?: FieldOptions<Infer<Type>>): FieldDecorator<Required<Infer<Type>>>;
  /** Infers the type of a string, boolean, `Uint8Array`, `Id`, `TimeStamp` or decorated class from `design:type`. */
  (type?: undefined, options?: FieldOptions): FieldDecorator<unknown>;
}
