export { type StandardSchema, standardSchema } from './schema.js';
