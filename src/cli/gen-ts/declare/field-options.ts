import type { Member } from '../crate/members.js';
import { type Code, code, TRUE } from '../print/code.js';
import { type Given, innermost, NO_TWIN, nameATwin, refuse, type Site, type Twin, warn } from '../twins/twin.js';
import { defaultGiven } from './defaults.js';
import { ownFunction } from './field-type.js';
import { omissionOf } from './omission.js';
import type { SerdeAttributes } from './serde-attributes.js';
import type { Traits } from './traits.js';

/** How a field may be missing. */
export interface Presence {
  readonly optional?: Twin;
  readonly default?: Code;
  readonly skipIf?: Code;
}

/** A field, and what its struct says of it. */
export interface FieldContext {
  readonly member: Member;
  readonly attributes: SerdeAttributes;
  readonly twin: Twin;
  readonly traits: Traits;
  /** Set if the struct has `default`. It gives nothing where that cannot be worked out. */
  readonly inherited?: () => Given | undefined;
  /** serde_with's `skip_serializing_none` stands on the struct. */
  readonly skipsNone: boolean;
}

const isNull = (value: Code | undefined): boolean => value?.length === 1 && value[0] === 'null';

/** It leaves out no more than `optional` does, and makes formats without keys refuse the struct. */
const NEEDS_KEYS: Code = ['(value) => value === undefined'];

/** The option `default` takes a primitive, or a function that makes a fresh value. */
function asOption(value: Code, { values }: Twin): Code {
  const start = typeof value[0] === 'string' ? value[0] : '';
  if (value.length === 1 && /^[-\w']/.test(start)) return value;
  // Left to itself, TypeScript would widen a variant's name to any string, and a tuple to an array.
  const isWidened = /^[[{]/.test(start) && value.length > 2;
  return code`()${isWidened ? code`: ${values}` : ''} => ${start.startsWith('{') ? code`(${value})` : value}`;
}

/** The option `default`, for the value that Rust gives a missing key. */
function defaultOf({ attributes, inherited, twin, member }: FieldContext, site: Site): Code | undefined {
  const own = attributes.get('default');
  const supplied = own && ownFunction(own, site);
  if (supplied) return [supplied];
  if (twin === NO_TWIN || (!own && !inherited)) return undefined;
  const given = own ? defaultGiven(own, site) : inherited?.();
  const value = given && site.run.valueOf(twin, given);
  if (value) return asOption(value, (twin.isKeyOption && twin.some) || twin);
  const remedy = own?.value === undefined ? '' : `; or ${nameATwin(own.value)}`;
  const { place } = own ?? member.syntax;
  // A missing key would read as null, and not as the default.
  if (innermost(twin).isNullable && own?.value !== undefined) {
    refuse(site, place, `its default cannot be worked out from the source; ${nameATwin(own.value)}`);
  } else if (innermost(twin).isNullable) {
    refuse(
      site,
      place,
      `the struct's default cannot be worked out from the source; give the field a default of its own`,
    );
  } else {
    warn(site, place, `its default cannot be worked out from the source, so a message must have the key${remedy}`);
  }
  return undefined;
}

export function presenceOf(field: FieldContext, site: Site): Presence {
  const { attributes, twin, traits, member } = field;
  const { some } = innermost(twin);
  if (attributes.has('flatten')) return { optional: some };
  // Rust reads it and never writes it.
  if (traits.writes && !attributes.isWritten) return { optional: some ?? twin, skipIf: NEEDS_KEYS };
  if (traits.reads && !attributes.isRead)
    warn(
      site,
      member.syntax.place,
      'Rust writes this field and does not read it, so in a format without keys it cannot read the struct',
    );

  const made = defaultOf(field, site);
  if (twin.isKeyOption)
    return { optional: some, default: made?.[0] === 'undefined' ? undefined : made, skipIf: NEEDS_KEYS };
  const fallback = some && isNull(made) ? undefined : made;
  const predicate = attributes.isWritten ? attributes.get('skip_serializing_if') : undefined;
  const omitsNone: Presence = fallback
    ? { default: fallback, skipIf: ['(value) => value === null'] }
    : { optional: some };
  if (!predicate) {
    const always = member.attributes.some(({ name }) => name === 'serialize_always');
    return field.skipsNone && twin.some && !always ? omitsNone : { default: fallback };
  }
  const supplied = ownFunction(predicate, site);
  if (supplied) return { default: fallback, skipIf: [supplied] };
  const omission = omissionOf(predicate, twin, site);
  if (omission) {
    if (some && isNull(omission.gap)) return omitsNone;
    return { default: fallback ?? asOption(omission.gap, twin), skipIf: code`(value) => ${omission.test}` };
  }
  const reason = `skip_serializing_if = ${JSON.stringify(predicate.value)} cannot be worked out from the source`;
  if (twin !== NO_TWIN) refuse(site, predicate.place, `${reason}; ${nameATwin(predicate.value ?? '')}`);
  return {};
}

export function presenceOptions({ optional, default: fallback, skipIf }: Presence): Record<string, Code | undefined> {
  return { optional: optional && TRUE, default: fallback, skipIf };
}
