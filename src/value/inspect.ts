/** Makes `console.log` show an instance as its `toString` does, in the runtimes that ask. */
export function inspectAsText(Class: { prototype: object }): void {
  Object.defineProperty(Class.prototype, Symbol.for('nodejs.util.inspect.custom'), {
    value(this: object): string {
      return String(this);
    },
  });
}
