import * as nson from 'nson';

/** The package's exports by name, for tables whose rows name a type. */
export const types: Record<string, Parameters<typeof nson.codec>[0]> = { ...nson };
