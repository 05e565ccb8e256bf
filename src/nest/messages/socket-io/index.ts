export type { PayloadOptions } from '../payload.js';
export { NsonIoAdapter, type NsonIoOptions } from './adapter.js';
export { broadcast, type IoTarget, push } from './push.js';
