/** Describes how values of `T` travel. Its contents are private. */
export interface NsonType<T> {
  /** Carries `T` for the type checker. Use `Infer` rather than this. */
  readonly '~nson': { readonly value?: T };
}

export type Class<T = object> = abstract new (...args: never[]) => T;

/** Whatever can stand for a type: an `NsonType`, a decorated class, `Id`, `TimeStamp`, or an arrow that returns one. */
export type TypeLike<T = unknown> = NsonType<T> | Class<T> | (() => NsonType<T> | Class<T>);

export type AnyType = TypeLike<unknown>;

/** The TypeScript type of a type's values: `Infer<typeof Point>`. */
export type Infer<Type> =
  Type extends NsonType<infer T>
    ? T
    : Type extends Class<infer T>
      ? T
      : Type extends () => infer Returned
        ? Infer<Returned>
        : never;

export function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}
