import { explainDoubt } from '../crate/conditions.js';
import type { Definition } from '../crate/model.js';
import { type Code, call, code, core } from '../print/code.js';
import { docComment, identifier } from '../print/text.js';
import { nameATwin, refuse, type Site, warn } from '../twins/twin.js';
import type { ConstantShape } from './shape.js';
import { companionOf, type RustVariant, reprOf, variantGiven, variantsOf } from './variants.js';

function memberName({ rustName }: RustVariant): string {
  return identifier(rustName).replace(/^(NaN|Infinity|__proto__)$/, '$&_');
}

/** serde_repr: the enum travels as its number. The numbers get a TypeScript enum of their own. */
export function reprShape(definition: Definition, site: Site): ConstantShape {
  const variants = variantsOf(definition, site);
  const remedy = nameATwin(definition.name);
  const repr = reprOf(definition);
  if (!repr) refuse(site, definition.syntax.place, `it has no #[repr] with an integer type; ${remedy}`);
  for (const { doubt, discriminant, syntax, attributes } of variants) {
    if (doubt) refuse(site, doubt.place, explainDoubt(doubt));
    if (!Number.isSafeInteger(Number(discriminant)) && (discriminant !== undefined || syntax.child('=')))
      refuse(site, syntax.place, `${syntax.text} cannot be worked out as a safe integer; ${remedy}`);
    if (attributes.some(({ name, list }) => name === 'serde' && list.some((meta) => meta.name === 'other')))
      warn(site, syntax.place, 'Rust reads an unknown number as this variant, where the twin gives UNKNOWN_VARIANT');
  }
  const of = companionOf(definition, 'Value', definition);
  const name: Code = [{ kind: 'name', of }];
  return {
    kind: 'constant',
    numbers: {
      of,
      members: variants.map(
        (variant) => code`${docComment(variant.docs)}${memberName(variant)} = ${String(variant.discriminant)}`,
      ),
    },
    twin: {
      type: call(core('reprEnum'), [core(repr ?? '')], name),
      values: name,
      value(given) {
        const variant = variantGiven(definition, variants, given, site);
        return variant && code`${name}.${memberName(variant)}`;
      },
    },
  };
}
