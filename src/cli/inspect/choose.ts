import { UsageError } from '../errors.js';
import type { Listing, Trial } from './listing.js';
import { asText, base64Readings, hexReadings, type Reading } from './pasted.js';

/** How to take the input. `hint` is for the error, should it turn out broken. */
export type Choice = Reading & Trial & { readonly hint?: string };

const isSound = ({ reach }: Trial): boolean => reach === Number.POSITIVE_INFINITY;

/** The first of those that read furthest. */
function best(choices: readonly Choice[]): Choice {
  return choices.reduce((leader, choice) => (choice.reach > leader.reach ? choice : leader));
}

/** Decides between raw bytes and pasted text: as the user says, or else by which of them the format can read. */
export function choose(input: Uint8Array, notation: Reading['notation'] | undefined, listing: Listing): Choice {
  const attempt = (reading: Reading): Choice => ({ ...reading, ...listing.bestForm(reading.bytes) });
  const text = notation === 'raw' ? undefined : asText(input);

  if (notation !== undefined && notation !== 'raw') {
    const parse = notation === 'base64' ? base64Readings : hexReadings;
    const readings = text === undefined ? `it is binary; drop --${notation}` : parse(text);
    if (typeof readings === 'string') throw new Error(`the input is not ${notation}: ${readings}`);
    const reading = readings.find((it) => it.notation === notation);
    if (!reading) throw new Error(`the input is ${readings[0].notation}; drop --${notation}`);
    return attempt(reading);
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
  if (!isSound(choice)) return isSound(raw) ? raw : choice;
  const rival = [...asHex, raw].find((it) => isSound(it) && Buffer.compare(it.bytes, choice.bytes) !== 0);
  if (!rival) return choice;
  throw new UsageError(`the input can be read in two ways; add --${choice.notation} or --${rival.notation}`);
}
