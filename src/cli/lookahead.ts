/** Chunks whose beginning can be looked at before they are read. */
export class Lookahead implements AsyncIterable<Uint8Array> {
  private held: Uint8Array[] = [];

  constructor(private readonly chunks: AsyncGenerator<Uint8Array>) {}

  /** At least the first `count` bytes, or all if there are fewer. */
  async peek(count: number): Promise<Buffer> {
    for (let size = this.held.reduce((sum, { length }) => sum + length, 0); size < count; ) {
      const { done, value } = await this.chunks.next();
      if (done) break;
      this.held.push(value);
      size += value.length;
    }
    const head = Buffer.concat(this.held);
    this.held = [head];
    return head;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    yield* this.held.splice(0);
    yield* this.chunks;
  }
}
