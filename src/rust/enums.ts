import { namesOf } from '../format/variants.js';
import { discriminantKind } from '../formats/oct/discriminant.js';
import type { EnumLayout } from '../layout/layout.js';
import { docs, type Item, indent, inexpressible, type RustFile, serde } from './model.js';
import { quote, Scope } from './names.js';

const MOST_UNUSED_VARIANTS = 1024;

/** The derives of oct 0.22 take no negative discriminant. Its two's complement has the same bytes. */
function discriminantsOf(layout: EnumLayout): { repr: string; numbers: bigint[] } {
  const [repr, { variants }] = [discriminantKind(layout), layout];
  const numbers = variants.map(({ discriminant = 0n }) => discriminant);
  if (numbers.every((number) => number >= 0n)) return { repr, numbers };
  const bits = Number(repr.slice(1));
  return { repr: `u${bits}`, numbers: numbers.map((number) => BigInt.asUintN(bits, number)) };
}

/** An enum, whose variants each hold one type or nothing. */
export function enumItem(layout: EnumLayout, name: string, file: RustFile): Item {
  const { tag, content, untagged } = layout.tagging;
  const isOct = file.target === 'oct';
  const byPosition = !isOct && file.target !== 'nson' && !untagged && (tag === undefined || content !== undefined);
  // In Oct's derives, `Self::Error` must be the associated type.
  const names = new Scope(isOct ? ['Self', 'Error'] : ['Self']);
  const { repr, numbers } = discriminantsOf(layout);
  const variants = layout.variants.map((variant) => {
    const id = names.pascal(variant.name, 'Variant');
    return { variant, id, type: variant.payload && file.typeOf(variant.payload, { hint: name + id, owner: layout }) };
  });

  const other = layout.other === undefined ? undefined : variants[layout.other];
  if (other && (isOct || (byPosition && other !== variants.at(-1)))) {
    const reason = isOct
      ? "Oct's derives have no other; drop it"
      : 'serde takes other only on the last variant; move it there';
    throw inexpressible(`${name}::${other.id}`, reason);
  }
  const inOrder = other ? [...variants.filter((one) => one !== other), other] : variants;

  const body: string[] = [];
  let next = 0;
  for (const [index, { variant, id, type }] of inOrder.entries()) {
    const position = byPosition ? (variant.position ?? next) : next;
    if (position - index > MOST_UNUSED_VARIANTS) {
      throw inexpressible(
        `${name}::${id}`,
        `serde numbers variants by their place, and ${position} is too far on; use a lower index`,
      );
    }
    for (; next < position; next++) {
      let unused: string;
      do unused = names.pascal(`Unused${next}`, 'Variant');
      while (layout.variants.some((one) => namesOf(one).includes(unused)));
      body.push(`${unused}(${file.support('Never')}),`);
    }
    next++;
    const wrapped = isOct && numbers[index] !== variant.discriminant;
    body.push(
      ...docs([...(type?.notes ?? []), ...(wrapped ? [`The bytes of ${variant.discriminant}.`] : [])]),
      ...serde(file, [
        id !== variant.name && `rename = ${quote(variant.name)}`,
        ...(variant.aliases ?? []).map((alias) => `alias = ${quote(alias)}`),
        id === other?.id && 'other',
      ]),
      `${id}${type ? `(${type.text})` : ''}${isOct ? ` = ${numbers[index]}` : ''},`,
    );
  }

  return {
    lines: [
      ...(isOct ? [`#[repr(${repr})]`] : []),
      ...serde(file, [
        tag !== undefined && `tag = ${quote(tag)}`,
        content !== undefined && `content = ${quote(content)}`,
        untagged && 'untagged',
        content !== undefined && layout.denyUnknownFields && 'deny_unknown_fields',
      ]),
      `pub enum ${name} {`,
      ...indent(body),
      '}',
    ],
    literal(value) {
      const { variant, id, type } = variants[layout.select(value)];
      return `${name}::${id}${type ? `(${type.literal(variant.unwrap(value))})` : ''}`;
    },
  };
}
