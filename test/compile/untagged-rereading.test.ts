import { convert, string, struct, u8, variant } from 'nson';
import { describe, expect, it } from 'vitest';
import { formats } from '../support/formats.js';

describe.each(formats.filter(({ keyed }) => keyed))('nested untagged enums in $name', ({ roundTrip }) => {
  // The first variant reads two levels at once and then fails, so the second meets places whose values were dropped.
  it('give the right value for a place that is read again, in steps that do not double with each level', () => {
    let reads = 0;
    const level = convert(u8, {
      to: Number,
      from(number) {
        reads++;
        return number;
      },
    });
    const Chain = variant(
      {
        Two: struct({ next: struct({ next: () => Chain }), level: string }),
        One: struct({ next: () => Chain, level }),
        End: null,
      },
      { untagged: true },
    );
    const depth = 24;
    let chain: unknown = { tag: 'End' };
    for (let level = 0; level < depth; level++) chain = { tag: 'One', value: { level, next: chain } };
    expect(roundTrip(Chain, chain)).toEqual(chain);
    expect(reads).toBeLessThanOrEqual(depth ** 2);
  });
});
