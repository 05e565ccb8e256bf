// The entry `nson/lite`: the main entry, with the calls that would reach the code generator replaced.
export { codec, deserialize, Slot, serialize, view } from '../src/api/lite.js';
export * from './index.js';
