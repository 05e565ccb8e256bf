/** How the running project compiles decorators, and which engine it uses by default. */
export const legacyDecorators = process.env.NSON_DECORATORS === 'legacy';
export const jit = process.env.NSON_JIT === 'true';
export const switching = process.env.NSON_JIT === 'switching';
