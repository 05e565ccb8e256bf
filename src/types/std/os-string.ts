import { isBytes } from '../../errors/brand.js';
import { unfit } from '../../layout/checks.js';
import { defineType, invalidType } from '../../layout/define.js';
import { string } from '../../layout/scalars.js';
import type { NsonType } from '../../layout/type.js';
import { variant } from '../enums/variant.js';
import { typedArray } from '../typed-array.js';
import { notInDestream } from './not-in-destream.js';

/** A value of Rust's `OsString`. From Unix it is a string, or the bytes where they are not UTF-8. */
export type OsString = string | Uint8Array | { windows: string };

type Native = { tag: 'Unix'; value: Uint8Array } | { tag: 'Windows'; value: Uint16Array };

const LONE_SURROGATE = /\p{Cs}/u;
/** Few enough to be the arguments of one call. */
const CHUNK = 4096;

function textOf(codes: Uint8Array | Uint16Array): string {
  let text = '';
  for (let at = 0; at < codes.length; at += CHUNK) text += String.fromCharCode(...codes.subarray(at, at + CHUNK));
  return text;
}

function fill<Codes extends Uint8Array | Uint16Array>(codes: Codes, text: string): Codes {
  for (let at = 0; at < text.length; at++) codes[at] = text.charCodeAt(at);
  return codes;
}

// The URI functions know UTF-8 and refuse all else, and unlike the text coders every runtime has them.

function fromUnix(bytes: Uint8Array): string | Uint8Array {
  try {
    return decodeURIComponent(escape(textOf(bytes)));
  } catch {
    return bytes;
  }
}

function toNative(value: unknown): Native {
  if (isBytes(value)) return { tag: 'Unix', value };
  if (typeof value === 'string' && !LONE_SURROGATE.test(value)) {
    const bytes = unescape(encodeURIComponent(value));
    return { tag: 'Unix', value: fill(new Uint8Array(bytes.length), bytes) };
  }
  const { windows } = Object(value) as { windows?: unknown };
  if (typeof windows === 'string') return { tag: 'Windows', value: fill(new Uint16Array(windows.length), windows) };
  throw unfit('a well-formed string, a Uint8Array or { windows: string }', value);
}

function fromNative({ tag, value }: Native): OsString {
  return tag === 'Unix' ? fromUnix(value) : { windows: textOf(value) };
}

/** Oct has one form for every system. */
const asUtf8 = /* @__PURE__ */ defineType({
  kind: 'convert',
  inner: string,
  to(value: unknown): string {
    const native = toNative(value);
    const text = native.tag === 'Unix' ? fromUnix(native.value) : textOf(native.value);
    if (typeof text === 'string' && !LONE_SURROGATE.test(text)) return text;
    throw unfit('Unicode text', value, 'this format carries no other OsString, so declare binary');
  },
  from: (text) => text,
});

/** Rust's `OsString`: a string or bytes for a peer on Unix, and `{ windows: string }` for one on Windows. */
export const osString: NsonType<OsString> = /* @__PURE__ */ defineType({
  kind: 'convert',
  inner: /* @__PURE__ */ variant({
    Unix: /* @__PURE__ */ typedArray(Uint8Array),
    Windows: /* @__PURE__ */ typedArray(Uint16Array),
  }),
  to: toNative,
  from: fromNative,
  // Rust compares the bytes of WTF-8 on Windows, and those are in the order of the code points.
  rank(value) {
    const { tag, value: codes } = toNative(value);
    return tag === 'Unix' ? [0, codes] : [1, Array.from(textOf(codes), (point) => point.codePointAt(0) as number)];
  },
  inFormat({ hasOwnStd, lacksStd }, format) {
    if (lacksStd) return invalidType(notInDestream(format, 'osString', 'use string or binary'));
    return hasOwnStd ? asUtf8 : undefined;
  },
  rust: {
    path: 'std::ffi::OsString',
    // Oct's impl has an error that its own derives cannot hold.
    needsSerde: true,
    literal(value) {
      const { tag, value: codes } = toNative(value);
      const [system, make] = tag === 'Unix' ? ['unix', 'from_vec(vec!'] : ['windows', 'from_wide(&'];
      return `std::os::${system}::ffi::OsStringExt::${make}[${codes.join(', ')}])`;
    },
  },
});
