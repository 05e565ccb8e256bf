import { compileEnum } from '../../compile/enums/index.js';
import { enumCompiler } from '../../compile/walk.js';
import { variantClasses } from '../../layout/resolve.js';
import { hierarchyOf } from './subclasses.js';
import * as layouts from './variant.js';

/**
 * Hands the code for enums, a seventh of the core, to the layouts and the compiler, which do not import it.
 * Each export that makes an enum passes through here in a call marked pure. So the code is there wherever modules are
 * simply loaded, and a bundler drops it together with the last of those exports. Other entries call it outright, for
 * enums that another copy of the package has made.
 */
export function withEnums<Export>(user?: Export): Export {
  enumCompiler.compile = compileEnum;
  variantClasses.hierarchyOf = hierarchyOf;
  return user as Export;
}

/** A Rust enum of unit variants, from a list of names or from a TypeScript enum. */
export const enumeration: typeof layouts.enumeration = /* @__PURE__ */ withEnums(layouts.enumeration);

/** A Rust enum with data, as `{ tag, value }`: `variant({ Stop: null, Level: u8 })`. */
export const variant: typeof layouts.variant = /* @__PURE__ */ withEnums(layouts.variant);

/** A Rust enum with data, as an instance of one of these decorated classes: `union({ Circle, Square })`. */
export const union: typeof layouts.union = /* @__PURE__ */ withEnums(layouts.union);
