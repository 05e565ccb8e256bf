import type { codec } from 'nson';
import { bincode, bincodeLegacy, bincodeWith } from 'nson/bincode';
import { mbon } from 'nson/mbon';
import { postcard, postcardCobs } from 'nson/postcard';
import { tbon } from 'nson/tbon';

/** The options that match each format in src/formats.rs. */
export const formats: Record<string, Parameters<typeof codec>[1]> = {
  nson: {},
  'nson-map-document': { document: true },
  'nson-array-document': { document: true },
  cracode: { format: bincode },
  'cracode-big-endian': { format: bincodeWith({ endian: 'big', integers: 'varint' }) },
  'cracode-legacy': { format: bincodeLegacy },
  'cracode-legacy-big-endian': { format: bincodeWith({ endian: 'big', integers: 'fixed' }) },
  'bincode-1': { format: bincodeLegacy },
  'bincode-2': { format: bincode },
  'bincode-2-native': { format: bincode },
  'bincode-2-native-legacy': { format: bincodeLegacy },
  mbon: { format: mbon },
  postcard: { format: postcard },
  'postcard-cobs': { format: postcardCobs },
  tbon: { format: tbon },
};
