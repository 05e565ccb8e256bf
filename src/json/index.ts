export { fromJson, toJson } from './calls.js';
export type { JsonValue } from './data.js';
export { fromExtendedJson, toExtendedJson } from './extended/index.js';
