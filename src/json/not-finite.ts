/** The strings that stand in JSON for the floats that it lacks. */
export const NOT_FINITE: readonly unknown[] = ['NaN', 'Infinity', '-Infinity'];
