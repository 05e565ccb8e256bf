import { UsageError } from '../errors.js';
import type { Listing, Trial } from './listing.js';
import { asText, base64Readings, hexReadings, type Reading } from './pasted.js';

/** What the user says that the input is. */
export type Notation = 'hex' | 'base64' | 'raw';

/** How to take the input. `hint` is for the error, should it turn out broken. */
export type Choice = Reading & Trial & { readonly hint?: string };

const isSound = ({ reach }: Trial): boolean => reach === Number.POSITIVE_INFINITY;

/** The first of those that read furthest. */
function best(choices: readonly Choice[]): Choice {
  return choices.reduce((leader, choice) => (choice.reach > leader.reach ? choice : leader));
}

/** Decides between raw bytes and pasted text: as the user says, or else by which of them the format can read. */
export function choose(input: Uint8Array, notation: Notation | undefined, listing: Listing): Choice {
  const attempt = (reading: Reading): Choice => ({ ...reading, ...listing.bestForm(reading.bytes) });
  const text = notation === 'raw' ? undefined : asText(input);

  if (notation === 'hex' || notation === 'base64') {
    const parse = notation === 'hex' ? hexReadings : base64Readings;
    const readings = text === undefined ? `it is binary; drop --${notation}` : parse(text);
    if (typeof readings === 'string') throw new Error(`the input is not ${notation}: ${readings}`);
    // Asked for hex, a list that could be either is hex first.
    return best(readings.reverse().map(attempt));
  }

  const raw = attempt({ notation: 'raw', bytes: input });
  if (text === undefined) return raw;
  const hex = hexReadings(text);
  const base64 = base64Readings(text);
  const asHex = typeof hex === 'string' ? [] : hex.map(attempt);
  // Much text passes for base64: with spaces in it, or if it is hex too, it counts only where it reads without fault.
  const isPlainBase64 = asHex.length === 0 && !/\S +\S|^[\s\da-f]*$/i.test(text);
  const asBase64 = typeof base64 === 'string' ? [] : base64.map(attempt).filter((it) => isPlainBase64 || isSound(it));
  const pasted = [...asHex, ...asBase64];
  if (pasted.length === 0) return { ...raw, hint: `The input is text, but as hex ${hex}.` };
  const choice = best(pasted);
  if (!isSound(raw)) return choice;
  if (!isSound(choice)) return raw;
  const option = choice.notation === 'base64' ? '--base64' : '--hex';
  throw new UsageError(`the input reads both as ${choice.notation} and as raw bytes; add ${option} or --raw`);
}
