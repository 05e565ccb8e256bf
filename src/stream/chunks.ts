type Bytes = Uint8Array<ArrayBuffer>;

/** The same bytes in chunks of exactly `size`, and then the rest, which also goes out before a failure. */
export async function* inChunksOf(size: number, pieces: AsyncIterable<Bytes>): AsyncGenerator<Bytes, void> {
  let chunk = new Uint8Array();
  let filled = 0;
  try {
    for await (const piece of pieces) {
      for (let at = 0; at < piece.length; ) {
        const count = Math.min(size - filled, piece.length - at);
        if (filled + count > chunk.length) chunk = grown(chunk, Math.min(size, Math.max(2 * (filled + count), 65_536)));
        chunk.set(count === piece.length ? piece : piece.subarray(at, at + count), filled);
        at += count;
        filled += count;
        if (filled < size) continue;
        const full = chunk;
        chunk = new Uint8Array();
        filled = 0;
        yield full;
      }
    }
  } catch (error) {
    if (filled > 0) yield chunk.slice(0, filled);
    throw error;
  }
  if (filled > 0) yield chunk.slice(0, filled);
}

function grown(chunk: Bytes, size: number): Bytes {
  const larger = new Uint8Array(size);
  larger.set(chunk);
  return larger;
}
