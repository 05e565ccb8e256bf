export type { PayloadOptions } from '../payload.js';
export { NsonWsAdapter, type NsonWsOptions } from './adapter.js';
export { broadcast, push, type WsClient } from './push.js';
