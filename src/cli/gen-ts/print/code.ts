import type { Definition } from '../crate/model.js';

/** An export of another module. */
export interface Imported {
  readonly kind: 'import';
  readonly from: string;
  readonly name: string;
  readonly isType?: boolean;
}

/** A piece of code. All but text is spelled only when every name in the module, and their order, is known. */
export type Piece =
  | string
  | Imported
  | { readonly kind: 'global'; readonly name: string }
  /** A generic parameter: the nson type that was passed, or the TypeScript type of its values. */
  | { readonly kind: 'parameter' | 'parameterValues'; readonly name: string }
  /** `arrow` is `() => ` if the definition comes further down, and else nothing. */
  | { readonly kind: 'name' | 'arrow'; readonly of: Definition }
  /** A field's type that is a class. Decorator metadata would evaluate its bare name, perhaps too early. */
  | { readonly kind: 'instance'; readonly of: Definition }
  /** The class within the function of a generic struct, where it must not hide that function. */
  | { readonly kind: 'inner'; readonly of: Definition }
  /** The module's helper for generic types. */
  | { readonly kind: 'generic' };

export type Code = readonly Piece[];

/** Lines are broken from about this length on. */
const WIDTH = 100;

/** A template whose holes are code. */
export function code(texts: TemplateStringsArray, ...holes: readonly (Code | Piece | number)[]): Code {
  return texts.flatMap((text, index) => {
    const hole = holes[index] ?? [];
    return [text, ...[typeof hole === 'number' ? String(hole) : hole].flat()].filter((piece) => piece !== '');
  });
}

export function join(parts: readonly Code[], separator: string): Code {
  return parts.flatMap((part, index) => (index === 0 ? part : [separator, ...part]));
}

export function indented(lines: Code): Code {
  return ['  ', ...lines.map((piece) => (typeof piece === 'string' ? piece.replaceAll('\n', '\n  ') : piece))];
}

export function isShort(text: Code, room = WIDTH): boolean {
  let length = 0;
  for (const piece of text) {
    if (typeof piece === 'string' && piece.includes('\n')) return false;
    if (typeof piece === 'string') length += piece.length;
    else if ('of' in piece)
      length += piece.kind === 'arrow' ? 0 : piece.of.name.length + (piece.of.owner?.name.length ?? 0);
    else if ('name' in piece) length += piece.name.length;
  }
  return length <= room;
}

/** The items of an array or an object: on one line if there is room, and else one to a line. */
export function bracketed(open: '[' | '{', items: readonly Code[], room = WIDTH / 2): Code {
  const [close, space] = open === '[' ? [']', ''] : ['}', items.length > 0 ? ' ' : ''];
  const line = code`${open}${space}${join(items, ', ')}${space}${close}`;
  return isShort(line, room) ? line : code`${open}\n${indented(join(items, ',\n'))},\n${close}`;
}

/** The last argument of a call, from the options that are set. Nothing if none is. */
export function optionsOf(options: Readonly<Record<string, Code | false | undefined>>): Code[] {
  const entries = Object.entries(options).flatMap(([name, value]) => (value ? [code`${name}: ${value}`] : []));
  return entries.length > 0 ? [bracketed('{', entries, 0.8 * WIDTH)] : [];
}

export const TRUE: Code = ['true'];

export function core(name: string): Imported {
  return { kind: 'import', from: 'nson', name };
}

export function std(name: string): Imported {
  return { kind: 'import', from: 'nson/std', name };
}

export function typeOnly(imported: Imported): Imported {
  return { ...imported, isType: true };
}

export function global(name: string): Piece {
  return { kind: 'global', name };
}

export function call(callee: Code | Piece, ...parameters: readonly Code[]): Code {
  return code`${callee}(${join(parameters, ', ')})`;
}

/** A type with its arguments, if it has any. */
export function applied(type: Code | Piece, ...parameters: readonly Code[]): Code {
  return parameters.length > 0 ? code`${type}<${join(parameters, ', ')}>` : code`${type}`;
}
