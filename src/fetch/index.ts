export { createClient } from './client.js';
export { NsonHttpError } from './error.js';
export type { CallOptions, Client, ClientOptions } from './types.js';
