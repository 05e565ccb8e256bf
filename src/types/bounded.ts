import { isBytes } from '../errors/brand.js';
import { Fault } from '../errors/fault.js';
import { defineType, invalidType } from '../layout/define.js';
import { scalarNameOf } from '../layout/scalars.js';
import type { NsonType } from '../layout/type.js';
import { isCount } from '../layout/type.js';
import { utf8Length } from '../wire/write-text.js';

/** A `string` or `binary` of at most `maxBytes` bytes, checked both ways. */
export function bounded<T extends string | Uint8Array>(type: NsonType<T>, maxBytes: number): NsonType<T> {
  const name = scalarNameOf(type);
  if ((name !== 'string' && name !== 'binary') || !isCount(maxBytes)) {
    return invalidType('bounded takes string or binary and a number of bytes, as in bounded(string, 32)');
  }
  // A value of another type passes here, and is refused by the inner type.
  const checked = (value: unknown): unknown => {
    let length = 0;
    if (typeof value !== 'string') length = isBytes(value) ? value.length : 0;
    else if (3 * value.length > maxBytes) length = utf8Length(value);
    if (length > maxBytes) throw new Fault('INVALID_VALUE', `expected at most ${maxBytes} bytes, found ${length}`);
    return value;
  };
  return defineType({
    kind: 'convert',
    isOneToOne: true,
    inner: type,
    bound: maxBytes,
    to: checked,
    from: checked,
    schema: { maxLength: name === 'binary' ? 4 * Math.ceil(maxBytes / 3) : maxBytes, 'x-max-bytes': maxBytes },
    rust: { note: `At most ${maxBytes} bytes.` },
  });
}
