import type { AnyType } from '../../layout/type.js';
import type { TransformOptions } from '../host/transformer.js';

/** Who gets a result, and so which of its fields may be sent. */
export interface Audience {
  /** The options of class-transformer that choose the fields. */
  readonly options: TransformOptions;
  readonly hasSerializer?: boolean;
  /** What the serializer will make of an instance. It is there where a cache may get the instance first. */
  serialized?(instance: object): unknown;
  /** The result is to hold the same data as the app's own JSON, and nothing else. */
  readonly isAdditive?: boolean;
}

/** The audience of a handler's result. */
export interface CallAudience extends Audience {
  /** Those with which a serializer has run in this call take the place of those that were expected. */
  options: TransformOptions;
  /** The type that `@NsonResponse` names. */
  readonly type: AnyType | undefined;
  /** The result goes out as Nest's own JSON, so it is only watched. */
  readonly isStock: boolean;
  /** Whether code of the app, other than a serializer, gets the result as the handler gave it. */
  readonly isIntercepted: boolean;
  /** Whether a result only carries its `data`, as an event of `@Sse` does. */
  isEvent?(result: unknown): result is { data: unknown };
}
