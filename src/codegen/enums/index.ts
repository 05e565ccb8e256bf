import { namedEnum, numberedEnum } from '../../compile/enums/external.js';
import { taggedEnum } from '../../compile/enums/tagged.js';
import { untaggedEnum } from '../../compile/enums/untagged.js';
import { checkPlaces } from '../../compile/enums/variant.js';
import type { Compiler, Node, NumberedShape } from '../../compile/node.js';
import type { KeyedFormat, VariantTags } from '../../format/contract.js';
import type { EnumLayout } from '../../layout/layout.js';
import { withEnumCode } from './cases.js';
import { namedCode, namesCode, numberedCode } from './external.js';
import { taggedCode, withTagCode } from './tagged.js';
import { untaggedCode } from './untagged.js';

function byNumber(layout: EnumLayout, tags: VariantTags, compiler: Compiler): Node {
  const node = numberedEnum(layout, tags, compiler);
  return withEnumCode(node, layout, numberedCode(layout, node.shape as NumberedShape));
}

function byName(layout: EnumLayout, format: KeyedFormat, compiler: Compiler): Node {
  const parts = namedEnum(layout, format, compiler);
  const code = parts.payloads.some(Boolean) ? namedCode(layout, parts, format) : namesCode(layout, parts);
  return withEnumCode(parts.node, layout, code);
}

function byTag(layout: EnumLayout, tag: string, format: KeyedFormat, compiler: Compiler): Node {
  const parts = taggedEnum(layout, tag, format, compiler, withTagCode);
  return withEnumCode(parts.node, layout, taggedCode(layout, parts));
}

function byTrial(layout: EnumLayout, compiler: Compiler): Node {
  const node = untaggedEnum(layout, compiler);
  return withEnumCode(node, layout, untaggedCode(layout, node));
}

/** Compiles an enum to the closures for its tagging, with its emitter beside them. */
export function compileEnum(layout: EnumLayout, compiler: Compiler): Node {
  const { format } = compiler;
  const { tag, content, untagged } = layout.tagging;
  const external = tag === undefined && !untagged;
  if (!external && !format.keyed) {
    return compiler.refuse(`${format.name} has no keys, so ${layout.name} must do without tag, content and untagged`);
  }
  if (untagged || (external && format.variants)) checkPlaces(layout, untagged ? 'untagged' : format.name);
  if (!format.keyed) return byNumber(layout, format.variants(layout), compiler);
  if (untagged) return compiler.buffering(() => byTrial(layout, compiler));
  if (tag === undefined)
    return format.variants ? byNumber(layout, format.variants(layout), compiler) : byName(layout, format, compiler);
  if (content !== undefined) return byTag(layout, tag, format, compiler);
  return compiler.buffering(() => byTag(layout, tag, format.buffered ?? format, compiler));
}
