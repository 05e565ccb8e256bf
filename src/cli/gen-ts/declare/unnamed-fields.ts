import type { Expression } from '../crate/constants.js';
import { type Member, membersOf } from '../crate/members.js';
import { type Code, code, join } from '../print/code.js';
import { tupleOf } from '../twins/containers.js';
import { valuesOf } from '../twins/expressions.js';
import { nameATwin, refuse, type Site, type Twin } from '../twins/twin.js';
import { fieldTwin, isPhantom } from './field-type.js';
import { SerdeAttributes } from './serde-attributes.js';
import type { Traits } from './traits.js';

/** The fields in the parentheses of a struct or a variant. */
export interface UnnamedFields {
  /** Absent where the only field is skipped. */
  readonly twin: Twin | undefined;
  readonly skipsSome: boolean;
  /** The value for the operands of the constructor. */
  value(operands: readonly Expression[] | 'default'): Code | undefined;
}

/** One field travels as itself, and any other number of them as a tuple. */
export function unnamedFields(holder: Member, traits: Traits, site: Site, isTransparent = false): UnnamedFields {
  const members = membersOf(holder.syntax.child('OrderedFieldDeclarationList'), site.module.crate.conditions);
  // serde does not skip the field of a newtype struct.
  const isNewtypeStruct = members.length === 1 && holder.syntax.kind === 'StructItem';
  const twins = members.map((member, index) => {
    const here = { ...site, subject: `${site.subject}.${index}` };
    const attributes = SerdeAttributes.checked('field', member, traits, here);
    if ((attributes.isSkipped && !isNewtypeStruct) || (isTransparent && isPhantom(member.syntax))) return undefined;
    const isLopsided = attributes.isWritten !== traits.writes || attributes.isRead !== traits.reads;
    if (members.length > 1 && (isLopsided || attributes.has('skip_serializing_if')))
      return refuse(
        here,
        member.syntax.place,
        `a tuple cannot leave a member out; ${nameATwin(site.self?.name ?? '')}`,
      );
    return fieldTwin(member, attributes, here);
  });
  const kept = twins.filter((twin) => twin !== undefined);
  const isSingle = members.length === 1 || isTransparent;
  return {
    twin: isSingle ? kept[0] : tupleOf(kept),
    skipsSome: kept.length < twins.length,
    value(operands) {
      const values = valuesOf(
        kept,
        operands === 'default' ? operands : operands.filter((_, index) => twins[index]),
        site.run,
      );
      return isSingle ? values?.[0] : values && code`[${join(values, ', ')}]`;
    },
  };
}
