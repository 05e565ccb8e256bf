/** The start of a body. */
export interface Received {
  readonly bytes: Uint8Array;
  /** The body went on beyond the limit, and was cancelled. */
  readonly isCut: boolean;
}

/** Counts the bytes as they come, since `Content-Length` may be missing, false or that of the compressed body. */
export async function receive(response: Response, limit: number): Promise<Received> {
  const reader = response.body?.getReader();
  // One growing buffer, because a list of tiny chunks would take many times their size.
  let buffer = new Uint8Array();
  let length = 0;
  let isCut = false;
  while (reader && !isCut) {
    const { done, value } = await reader.read();
    if (done) break;
    const chunk = value.subarray(0, Math.min(value.length, limit - length));
    if (length + chunk.length > buffer.length) {
      const larger = new Uint8Array(Math.min(limit, Math.max(length + chunk.length, 2 * length)));
      larger.set(buffer);
      buffer = larger;
    }
    buffer.set(chunk, length);
    length += chunk.length;
    isCut = chunk.length < value.length;
  }
  // Not awaited: cancelling one of two clones waits for the other.
  if (isCut) reader?.cancel().catch(() => {});
  return { bytes: buffer.subarray(0, length), isCut };
}
