import type { Definition } from '../crate/model.js';
import type { Code } from '../print/code.js';
import type { Given, Twin } from '../twins/twin.js';

/** A property of a class. */
export interface Field {
  readonly rustName: string;
  readonly property: string;
  readonly docs: readonly string[];
  /** The twin of the Rust type. */
  readonly twin: Twin;
  /** The property is absent where Rust has `None`, and else has the values of this twin. */
  readonly optional?: Twin;
  /** What the property starts as, if it is the same for all. */
  readonly initial?: Code;
  /** The options of `@NsonField`, if it has any. */
  readonly options: readonly Code[];
}

interface AnyShape {
  /** Rust compares more, or otherwise, than what travels. */
  readonly hasOwnOrder?: boolean;
}

/** A struct with named fields. */
export interface ClassShape extends AnyShape {
  readonly kind: 'class';
  readonly fields: readonly Field[];
  /** The options of `@NsonClass`, if it has any. */
  readonly options: readonly Code[];
  /** The properties of a value, as an object literal. */
  literal(given: Given): Code | undefined;
}

/** Any other definition: a constant, and a type of the same name. */
export interface ConstantShape extends AnyShape {
  readonly kind: 'constant';
  readonly twin: Twin;
  /** For serde_repr: the TypeScript enum that holds the numbers, and its members. */
  readonly numbers?: { readonly of: Definition; readonly members: readonly Code[] };
}

/** What a definition becomes. */
export type Shape = ClassShape | ConstantShape;
