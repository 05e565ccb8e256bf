export const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');

/** Spaces may group the digits. */
export const unhex = (text: string) => Uint8Array.from(Buffer.from(text.replaceAll(' ', ''), 'hex'));
