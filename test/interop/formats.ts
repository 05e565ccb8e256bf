import type { codec } from 'nson';

/** The options that match each format in src/formats.rs. */
export const formats: Record<string, Parameters<typeof codec>[1]> = {
  nson: {},
  'nson-map-document': { document: true },
  'nson-array-document': { document: true },
};
