// What the options of @NsonClass do. The decorator brings this code, so a program without it does not carry it.

import { creatorOf, withCreate } from './class-create.js';
import { nameOf } from './class-layout.js';
import type { ClassOptions, ClassRules } from './declaration.js';
import { amend, declarationOf, lineage } from './declaration.js';
import { assemble, readField } from './instances.js';
import type { Layout, StructLayout } from './layout.js';
import { unknownOptions } from './option-names.js';
import { renameMistakes, renamer } from './rename.js';
import type { Class } from './type.js';

const CLASS_OPTIONS = 'renameAll denyUnknownFields transparent create tag content untagged repr discriminants';

function classMistakes(options: ClassOptions): string[] {
  const { renameAll, create } = options;
  const mistakes = [...unknownOptions(options, CLASS_OPTIONS.split(' ')), ...renameMistakes(renameAll)];
  if (create !== undefined && typeof create !== 'function') mistakes.push('create must be a function');
  return mistakes;
}

function transparentLayout(struct: StructLayout): Layout {
  const [field, another] = struct.fields;
  const mistakes = [...(struct.mistakes ?? [])];
  if (!field || another || field.optional || field.flatten || field.skipIf) {
    mistakes.push(`${struct.name}: transparent needs exactly one field, without optional, flatten or skipIf`);
  }
  if (mistakes.length > 0) return { ...struct, mistakes };
  return {
    kind: 'convert',
    struct,
    inner: field.type,
    to(instance: unknown): unknown {
      struct.check(instance);
      return readField(field, instance);
    },
    from: (value) => assemble(struct, [value]),
  };
}

const rules: ClassRules = {
  ofOwner(Class, Owner) {
    const options = declarationOf(Owner)?.options ?? {};
    const Creator = creatorOf(Class);
    return {
      mistakes: classMistakes(options).map((mistake) => `${nameOf(Owner)}: ${mistake}`),
      rename: renamer(options.renameAll),
      isCreated: Creator !== undefined && lineage(Creator).includes(Owner),
    };
  },
  finish(Class, plain, created) {
    const declarations = lineage(Class).flatMap((Owner) => declarationOf(Owner) ?? []);
    const denials = declarations.flatMap(({ options }) => options?.denyUnknownFields ?? []);
    const struct = { ...withCreate(plain, Class, plain.fields.slice(created)), denyUnknownFields: denials[0] };
    return declarations[0]?.options?.transparent ? transparentLayout(struct) : struct;
  },
  lacksVariants: (Class) => (taggedBase(Class) === Class ? noVariants(Class) : undefined),
};

/** The nearest class, from this one up, that says how its variants are tagged. */
export function taggedBase(Class: Class): Class | undefined {
  return lineage(Class).find((ancestor) => {
    const { tag, content, untagged, repr, discriminants } = declarationOf(ancestor)?.options ?? {};
    return untagged || (tag ?? content ?? repr ?? discriminants) !== undefined;
  });
}

/** The mistake in a base class that nothing extends yet. */
export function noVariants(Class: Class): Layout {
  return {
    kind: 'invalid',
    reason: `${nameOf(Class)} has no variants; import its @NsonVariant subclasses before using it`,
  };
}

/** Adds options to the declaration that `holder` keeps. */
export function addClassOptions(holder: object, options: ClassOptions): void {
  const declaration = amend(holder);
  Object.assign(declaration, { rules, options: { ...declaration.options, ...options } });
}
