type Slice = (this: Uint8Array, from: number, to: number) => string;

/** Methods of Node's `Buffer` that work on any `Uint8Array`. They spare the view that the web's calls need. */
interface NativeText {
  latin1Slice: Slice;
  ucs2Slice: Slice;
  /** Writes whole characters, and returns the number of bytes. */
  utf8Write(this: Uint8Array, text: string, at: number, room: number): number;
}

/** They are not documented, and other runtimes only imitate them, so they are tried before they are trusted. */
function probe(): NativeText | undefined {
  const { latin1Slice, ucs2Slice, utf8Write } = (globalThis as { Buffer: { prototype: NativeText } }).Buffer.prototype;
  const bytes = new Uint8Array(Uint16Array.of(0xfeff, 0, 0, 0).buffer);
  utf8Write.call(bytes, '\ud800', 2, 6);
  const works = ucs2Slice.call(bytes, 0, 2) + latin1Slice.call(bytes, 2, 5) === '\ufeff\xef\xbf\xbd';
  return works ? { latin1Slice, ucs2Slice, utf8Write } : undefined;
}

function ifPresent<Coder>(make: () => Coder): Coder | undefined {
  try {
    return make();
  } catch {
    return undefined;
  }
}

export const native = /* @__PURE__ */ ifPresent(probe);

/** Absent where the runtime has none, or only an imitation that refuses these options. */
export const decoder = /* @__PURE__ */ ifPresent(() => new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }));

/** Absent where the runtime has none, or one without `encodeInto`. */
export const encodeInto = /* @__PURE__ */ ifPresent(() => TextEncoder.prototype.encodeInto.bind(new TextEncoder()));
