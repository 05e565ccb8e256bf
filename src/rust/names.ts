import { RENAME_STYLES, snakeCase } from '../layout/rename.js';

const KEYWORDS = new Set(
  `abstract as async await become box break const continue do dyn else enum extern false final fn for gen if impl in let
  loop macro match mod move mut override priv pub ref return static struct trait true try type typeof unsafe unsized use
  virtual where while yield`.split(/\s+/),
);

/** Keywords that have no raw form. */
const PATH_KEYWORDS = ['self', 'crate', 'super'];

/** What generated code and the derives name without a path. */
export const RESERVED_TYPES =
  `Self Option Some None Result Ok Err Vec String Box Default Clone Copy Debug Eq PartialEq Hash
  From Into Sized Serialize Deserialize Encode Decode SizedEncode`.split(/\s+/);

function asciiWords(name: string): string {
  const unaccented = name.normalize('NFKD').replace(/\p{M}/gu, '');
  return snakeCase(unaccented)
    .replace(/[^a-z\d]+/g, '_')
    .replace(/^_|_$/g, '');
}

/** Hands out identifiers for one scope, each once. */
export class Scope {
  private readonly taken = new Set<string>();

  constructor(private readonly reserved: readonly string[] = []) {}

  /** For a type or a variant. `noun` helps out where the name alone will not do. */
  pascal(name: string, noun: string): string {
    const plain = /^[A-Z][A-Za-z\d]*$/.test(name) ? name : RENAME_STYLES.PascalCase(asciiWords(name));
    const word = /^[A-Z]/.test(plain) ? plain : noun + plain;
    return this.unique(this.reserved.includes(word) ? word + noun : word, '');
  }

  /** For a field or a function. */
  snake(name: string): string {
    const plain = asciiWords(name).replace(/^(?=\d)/, 'field_') || 'field';
    const word = this.unique(plain, '_');
    if (PATH_KEYWORDS.includes(word)) return `${word}_`;
    return KEYWORDS.has(word) ? `r#${word}` : word;
  }

  private unique(word: string, separator: string): string {
    let name = word;
    for (let count = 2; this.taken.has(name); count++) name = `${word}${separator}${count}`;
    this.taken.add(name);
    return name;
  }
}

/** A literal in printable ASCII, which is safe in a line comment too. A lone surrogate is U+FFFD, as on the wire. */
export function quote(text: string, mark: '"' | "'" = '"'): string {
  const escaped = text
    .replace(/\p{Cs}/gu, '\ufffd')
    .replaceAll('\\', '\\\\')
    .replaceAll(mark, `\\${mark}`)
    .replace(/[^ -~]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
  return mark + escaped + mark;
}
