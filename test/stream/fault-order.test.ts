import { array, unit } from 'nson';
import { bincodeLegacy } from 'nson/bincode';
import { decodeStream } from 'nson/stream';
import { expect, test } from 'vitest';
import { outcome } from '../support/streams.js';

test('too many empty items right before an oversize count give one error at any split', async () => {
  const bytes = new Uint8Array(BigUint64Array.of(3n, 40_000n, 40_000n, 2n ** 60n).buffer);
  for (let cut = 0; cut <= bytes.length; cut++) {
    const chunks = [bytes.subarray(0, cut), bytes.subarray(cut)];
    const { error } = await outcome(decodeStream(array(array(unit)), chunks, { format: bincodeLegacy }));
    expect(error).toMatchObject({ code: 'LIMIT_EXCEEDED', offset: 24, path: expect.stringMatching(/^\[1\]/) });
  }
});
