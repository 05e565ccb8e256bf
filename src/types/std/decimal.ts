import type { NsonType } from '../../layout/type.js';
import { parser, textType } from './text-type.js';

const PATTERN = '^(-?)(0|[1-9]\\d{0,28})(?:\\.(\\d{1,28}))?$';
const SHAPE = /* @__PURE__ */ new RegExp(PATTERN);
const MAX_SCALE = 28;

/** The number times 10^28. Its digits must fit 96 bits, or rust_decimal would round them or refuse. */
function parseDecimal(text: string): bigint | undefined {
  const [, sign, whole, fraction = ''] = SHAPE.exec(text) ?? [];
  if (whole === undefined || BigInt(whole + fraction) >> 96n) return undefined;
  return BigInt(sign + whole + fraction.padEnd(MAX_SCALE, '0'));
}

/** rust_decimal's `Decimal`, as a string that keeps its trailing zeros: `"12.340"`. */
export const decimal: NsonType<string> = /* @__PURE__ */ textType<bigint>({
  parse: /* @__PURE__ */ parser(
    'a decimal such as "-12.340", with digits that fit 96 bits and at most 28 after the point',
    parseDecimal,
  ),
  order: (scaled) => scaled,
  bound: 31,
  schema: { format: 'decimal', pattern: PATTERN },
  rust: { crate: 'rust_decimal', path: 'Decimal', note: 'A decimal such as "-12.340".' },
});
