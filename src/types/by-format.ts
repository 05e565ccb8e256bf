import { defineType, invalidType } from '../layout/define.js';
import type { AnyType, Infer, NsonType, TypeLike } from '../layout/type.js';

const same = (value: unknown): unknown => value;

/**
 * One type for JSON and the formats that serde calls human-readable, and another for the rest. Both take the same
 * values. As a sorted key it has the order of `compact`.
 */
export function byFormat<Readable extends AnyType, Compact extends TypeLike<Infer<Readable>>>(forms: {
  readable: Readable & TypeLike<Infer<Compact>>;
  compact: Compact;
}): NsonType<Infer<Readable>> {
  const { readable, compact }: Partial<Record<string, AnyType>> = Object(forms);
  if (!readable || !compact) return invalidType('byFormat needs two types: byFormat({ readable, compact })');
  return defineType({
    kind: 'convert',
    inner: readable,
    compact,
    to: same,
    from: same,
    inFormat: ({ isReadable }) => (isReadable ? readable : compact),
  });
}
