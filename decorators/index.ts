export * from '../src/index.js';
export { NsonClass, NsonField, NsonVariant } from './decorators.js';
