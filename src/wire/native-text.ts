type Slice = (this: Uint8Array, from: number, to: number) => string;

/** Methods of Node's `Buffer` that work on any `Uint8Array`. They spare the view that the web's calls need. */
interface NativeText {
  latin1Slice: Slice;
  /** Gives U+FFFD for what is not UTF-8. */
  utf8Slice: Slice;
  /** Writes whole characters, and returns the number of bytes. */
  utf8Write(this: Uint8Array, text: string, at: number, room: number): number;
}

/** They are not documented, and other runtimes only imitate them, so they are tried before they are trusted. */
function probe(): NativeText | undefined {
  try {
    const { latin1Slice, utf8Slice, utf8Write } = (globalThis as { Buffer: { prototype: NativeText } }).Buffer
      .prototype;
    const bytes = new Uint8Array(8);
    utf8Write.call(bytes, '\ufeff\ud800', 1, 7);
    const works = utf8Slice.call(bytes, 1, 6) === '\ufeff\ufffd' && latin1Slice.call(bytes, 1, 2) === '\xef';
    return works ? { latin1Slice, utf8Slice, utf8Write } : undefined;
  } catch {
    return undefined;
  }
}

export const native = /* @__PURE__ */ probe();
