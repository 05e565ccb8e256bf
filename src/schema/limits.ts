// The keywords that class-validator's rules add to a schema. None takes the place of a stricter one.
import { type Context, defined, type Rule, type Schema } from './schema.js';

/** The keywords that one rule asks for, named as in JSON Schema 2020. With `each`, they apply to a collection's items. */
export type Limit = Schema & { readonly each?: boolean };

function patternOf(pattern: unknown, modifiers: unknown): Schema {
  const { source, flags } = pattern instanceof RegExp ? pattern : new RegExp(String(pattern), modifiers as string);
  // A schema's pattern has no flags, and would refuse what these let through.
  return /[imsv]/.test(flags) ? {} : { pattern: source };
}

const KEYWORDS: Record<string, (first: unknown, second: unknown) => Schema> = {
  min: (minimum) => ({ minimum }),
  max: (maximum) => ({ maximum }),
  inRange: (minimum, maximum) => ({ minimum, maximum }),
  isPositive: () => ({ exclusiveMinimum: 0 }),
  isNegative: () => ({ exclusiveMaximum: 0 }),
  isLength: (minLength, maxLength) => ({ minLength, maxLength }),
  minLength: (minLength) => ({ minLength }),
  maxLength: (maxLength) => ({ maxLength }),
  isNotEmpty: () => ({ minLength: 1 }),
  matches: patternOf,
  isEmail: () => ({ format: 'email' }),
  isUrl: () => ({ format: 'uri' }),
  isUuid: () => ({ format: 'uuid' }),
  isIn: (values) => ({ enum: values }),
  arrayMinSize: (minItems) => ({ minItems }),
  arrayMaxSize: (maxItems) => ({ maxItems }),
  arrayNotEmpty: () => ({ minItems: 1 }),
  arrayUnique: () => ({ uniqueItems: true }),
};

/** The two ends of a range. `sign` points inwards. */
const ENDS = [
  { key: 'minimum', exclusive: 'exclusiveMinimum', prefix: 'min', sign: 1, round: Math.ceil },
  { key: 'maximum', exclusive: 'exclusiveMaximum', prefix: 'max', sign: -1, round: Math.floor },
] as const;

/** The limits that the rules ask for, without the keywords that `explicit` overrides. */
export function limitsOf(rules: readonly Rule[], explicit: Schema): Limit[] {
  const ends = ENDS.map(({ key, exclusive }) => [key, exclusive]).filter((end) => end.some((key) => key in explicit));
  const overridden = Object.fromEntries([...Object.keys(explicit), ...ends.flat()].map((key) => [key, undefined]));
  return rules.flatMap(({ name = '', constraints: [first, second] = [], each }) =>
    Object.hasOwn(KEYWORDS, name) ? { ...KEYWORDS[name](first, second), ...overridden, each } : [],
  );
}

/** The values that the limits give for these keywords. */
export function asked(limits: readonly Limit[], ...keys: string[]): unknown[] {
  return limits.flatMap((limit) => keys.map((key) => limit[key])).filter((value) => value !== undefined);
}

function strictest(sign: number, values: unknown[]): number | bigint | undefined {
  const bounds = values.filter((value): value is number => typeof value === 'bigint' || Number.isFinite(value));
  return bounds.sort((a, b) => (a > b ? -sign : sign))[0];
}

/** The keywords for one end of a schema's range, length or number of items. */
function boundOf(schema: Schema, end: (typeof ENDS)[number], limits: readonly Limit[], context: Context): Schema {
  const { key, exclusive, prefix, sign, round } = end;
  const isText = `x-${key}` in schema;
  if (isText || schema.type === 'integer') {
    const own = isText ? BigInt(schema[`x-${key}`] as string) : schema[key];
    const inside = asked(limits, exclusive).map((bound) => Number(bound) + sign);
    const bound = strictest(sign, [own, ...asked(limits, key), ...inside]);
    const whole = typeof bound === 'number' ? BigInt(round(bound)) : bound;
    if (whole === undefined) return {};
    return isText ? { [`x-${key}`]: String(whole) } : { [key]: Number(whole) };
  }
  if (schema.type === 'number') {
    const bound = Number(strictest(sign, [schema[key], ...asked(limits, key, exclusive)]));
    if (Number.isNaN(bound)) return {};
    if (!asked(limits, exclusive).includes(bound)) return { [key]: bound };
    return context.isOpenApi30 ? { [key]: bound, [exclusive]: true } : { [key]: undefined, [exclusive]: bound };
  }
  if (schema.type !== 'string' && schema.type !== 'array') return {};
  const size = prefix + (schema.type === 'string' ? 'Length' : 'Items');
  return { [size]: strictest(sign, [schema[size], ...asked(limits, size)]) };
}

/** The schema with those limits that apply to its type. */
export function limited(schema: Schema, limits: readonly Limit[], context: Context): Schema {
  const narrowed: Schema = Object.assign({}, schema, ...ENDS.map((end) => boundOf(schema, end, limits, context)));
  if (schema.type === 'array') narrowed.uniqueItems ??= asked(limits, 'uniqueItems')[0];
  if (schema.type === 'string' && !('x-minimum' in schema)) {
    const [pattern, ...more] = new Set([schema.pattern ?? [], asked(limits, 'pattern')].flat());
    narrowed.format ??= asked(limits, 'format')[0];
    narrowed.pattern = pattern;
    if (more.length > 0) narrowed.allOf = more.map((pattern) => ({ pattern }));
  }
  return defined(narrowed);
}

/** A float is a number or the text of what is not finite. No range holds NaN, and an end shuts out its infinity. */
export function limitedFloat(schema: Schema, limits: readonly Limit[], context: Context): Schema {
  const [finite, texts] = schema.oneOf as [Schema, Schema];
  const closed = ENDS.filter(
    ({ key, exclusive, sign }) => strictest(sign, asked(limits, key, exclusive)) !== undefined,
  );
  const left = (texts.enum as string[]).filter((text) => closed.every(({ sign }) => Number(text) * sign > 0));
  const number = limited(finite, limits, context);
  return left.length > 0 ? { oneOf: [number, { ...texts, enum: left }] } : number;
}
