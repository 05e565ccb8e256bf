import { describe } from '../../errors/describe.js';
import type { EnumLayout } from '../../layout/layout.js';
import type { Compiler, Node } from '../node.js';
import { namedEnum, numberedEnum } from './external.js';
import { taggedEnum } from './tagged.js';
import { untaggedEnum } from './untagged.js';

export function compileEnum(layout: EnumLayout, compiler: Compiler): Node {
  const { format } = compiler;
  const { tag, content, untagged } = layout.tagging;
  const external = tag === undefined && !untagged;
  if (!external && !format.keyed) {
    return compiler.refuse(`${format.name} has no keys, so ${layout.name} must do without tag, content and untagged`);
  }
  const unnumbered = layout.variants.find(({ position }) => position === undefined);
  if (unnumbered && (untagged || (external && format.variants))) {
    const reason = `${untagged ? 'untagged' : format.name} needs the place of each variant of ${layout.name}`;
    return compiler.refuse(`${reason}; write @NsonVariant(${describe(unnumbered.name)}, { index })`);
  }
  if (!format.keyed) return numberedEnum(layout, format.variants(layout), compiler);
  if (untagged) return compiler.buffering(() => untaggedEnum(layout, compiler));
  if (tag === undefined)
    return format.variants
      ? numberedEnum(layout, format.variants(layout), compiler)
      : namedEnum(layout, format, compiler);
  if (content !== undefined) return taggedEnum(layout, tag, format, compiler);
  return compiler.buffering(() => taggedEnum(layout, tag, format.buffered ?? format, compiler));
}
