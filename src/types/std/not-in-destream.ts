import type { Compiler, Node } from '../../compile/node.js';

/** Why a format that goes through destream refuses a type of the standard library. */
export function notInDestream(format: string, name: string, remedy: string): string {
  return `${format} cannot carry ${name}, which its crate cannot read; ${remedy}`;
}

/** The compiler of a struct or an enum that destream cannot read. It stays a struct or an enum for all else. */
export function unlessDestream<Layout>(
  compile: (layout: Layout, compiler: Compiler) => Node,
  name: string,
  remedy: string,
): (layout: Layout, compiler: Compiler) => Node {
  return (layout, compiler) => {
    const { format } = compiler;
    if (!format.traits.lacksStd) return compile(layout, compiler);
    return compiler.refuse(notInDestream(format.name, name, remedy));
  };
}
