// The keywords that class-validator's rules add to a schema. None takes the place of a stricter one.
import type { Rule } from './rules.js';
import type { Dialect, Schema } from './schema.js';

type Bound = number | bigint;

/** What one rule asks of a value, named as in JSON Schema 2020. */
type Limits = Record<string, unknown>;

function patternOf(pattern: unknown, modifiers: unknown): Limits {
  const { source, flags } = pattern instanceof RegExp ? pattern : new RegExp(String(pattern), modifiers as string);
  // A schema's pattern has no flags, and would refuse what these let through.
  return /[imsv]/.test(flags) ? {} : { pattern: source };
}

const LIMITS: Record<string, (first: unknown, second: unknown) => Limits> = {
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
  arrayMinSize: (minItems) => ({ minItems }),
  arrayMaxSize: (maxItems) => ({ maxItems }),
  arrayNotEmpty: () => ({ minItems: 1 }),
  arrayUnique: () => ({ uniqueItems: true }),
};

/** The two ends of a range. `sign` points inwards. */
const ENDS = [
  { key: 'minimum', exclusive: 'exclusiveMinimum', sign: 1, round: Math.ceil },
  { key: 'maximum', exclusive: 'exclusiveMaximum', sign: -1, round: Math.floor },
] as const;

function isBound(value: unknown): value is Bound {
  return typeof value === 'bigint' || Number.isFinite(value);
}

function strictest(sign: number, values: unknown[]): Bound | undefined {
  return values.filter(isBound).sort((a, b) => (a > b ? -sign : sign))[0];
}

/** Narrows schemas by the rules of one value. It leaves the keywords in `explicit` alone. */
export class Limiter {
  private readonly limits: Limits[];

  constructor(
    rules: readonly Rule[],
    private readonly explicit: Schema,
    private readonly dialect: Dialect,
  ) {
    this.limits = rules.map(({ name = '', constraints: [first, second] = [] }) =>
      Object.hasOwn(LIMITS, name) ? LIMITS[name](first, second) : {},
    );
  }

  narrow(schema: Schema): Schema {
    if (schema.type === 'integer' || 'x-minimum' in schema) return this.integer(schema);
    if (schema.type === 'number') return this.number(schema);
    if (schema.type === 'string') return this.text(this.sized(schema, 'Length'));
    if (schema.type !== 'array') return schema;
    return { ...this.sized(schema, 'Items'), ...(this.asked('uniqueItems').length > 0 && { uniqueItems: true }) };
  }

  /** A float is a number or the text of what is not finite. No range holds NaN, and an end shuts out its infinity. */
  float(schema: Schema): Schema {
    const [finite, texts] = schema.oneOf as [Schema, Schema];
    const closed = ENDS.filter(({ key, exclusive }) => [...this.asked(key), ...this.asked(exclusive)].some(isBound));
    if (closed.length === 0) return schema;
    const left = (texts.enum as string[]).filter((text) => closed.every(({ sign }) => Number(text) * sign > 0));
    return left.length > 0 ? { oneOf: [this.number(finite), { ...texts, enum: left }] } : this.number(finite);
  }

  private asked(key: string): unknown[] {
    const end = ENDS.find((end) => end.key === key || end.exclusive === key);
    const isExplicit = (end ? [end.key, end.exclusive] : [key]).some((name) => name in this.explicit);
    return isExplicit ? [] : this.limits.flatMap((limits) => limits[key] ?? []);
  }

  private integer(schema: Schema): Schema {
    const narrowed = { ...schema };
    const isText = schema.type === 'string';
    for (const { key, exclusive, sign, round } of ENDS) {
      const asked = [...this.asked(key), ...this.asked(exclusive).map((bound) => Number(bound) + sign)];
      const own = isText ? BigInt(schema[`x-${key}`] as string) : schema[key];
      const bound = strictest(sign, [own, ...asked]);
      if (bound === undefined) continue;
      const whole = typeof bound === 'bigint' ? bound : BigInt(round(bound));
      narrowed[isText ? `x-${key}` : key] = isText ? String(whole) : Number(whole);
    }
    return narrowed;
  }

  private number(schema: Schema): Schema {
    const narrowed = { ...schema };
    for (const { key, exclusive, sign } of ENDS) {
      const bound = strictest(sign, [schema[key], ...this.asked(key), ...this.asked(exclusive)]);
      if (bound === undefined) continue;
      const limit = Number(bound);
      delete narrowed[key];
      const isExclusive = this.asked(exclusive).includes(limit);
      Object.assign(narrowed, isExclusive ? this.dialect.exclusive(key, exclusive, limit) : { [key]: limit });
    }
    return narrowed;
  }

  private sized(schema: Schema, measure: 'Length' | 'Items'): Schema {
    const narrowed = { ...schema };
    for (const { key: end, sign } of ENDS) {
      const key = end.slice(0, 3) + measure;
      const bound = strictest(sign, [schema[key], ...this.asked(key)]);
      if (bound !== undefined) narrowed[key] = bound;
    }
    return narrowed;
  }

  private text(schema: Schema): Schema {
    const format = schema.format ?? this.asked('format')[0];
    const [pattern, ...more] = new Set([schema.pattern ?? [], this.asked('pattern')].flat());
    return {
      ...schema,
      ...(format !== undefined && { format }),
      ...(pattern !== undefined && { pattern }),
      ...(more.length > 0 && { allOf: more.map((pattern) => ({ pattern })) }),
    };
  }
}
