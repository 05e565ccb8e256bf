import { describe } from '../errors/describe.js';

/** The styles of serde's `rename_all`. */
export type RenameStyle =
  | 'lowercase'
  | 'UPPERCASE'
  | 'PascalCase'
  | 'camelCase'
  | 'snake_case'
  | 'SCREAMING_SNAKE_CASE'
  | 'kebab-case'
  | 'SCREAMING-KEBAB-CASE';

const pascal = (snake: string): string => snake.replace(/(?:^_*|_+)(.?)/gu, (_, first: string) => first.toUpperCase());

/** Each starts from the snake_case name that the field has in Rust, where `lowercase` keeps the underscores. */
export const RENAME_STYLES: Record<RenameStyle, (snake: string) => string> = {
  lowercase: (snake) => snake,
  UPPERCASE: (snake) => snake.toUpperCase(),
  PascalCase: pascal,
  camelCase: (snake) => pascal(snake).replace(/^./u, (first) => first.toLowerCase()),
  snake_case: (snake) => snake,
  SCREAMING_SNAKE_CASE: (snake) => snake.toUpperCase(),
  'kebab-case': (snake) => snake.replaceAll('_', '-'),
  'SCREAMING-KEBAB-CASE': (snake) => snake.replaceAll('_', '-').toUpperCase(),
};

/** `deviceURL` gives `device_url`, and `HTTPServer` gives `http_server`. */
export function snakeCase(name: string): string {
  return name.replace(/([\p{Ll}\d](?=\p{Lu})|\p{Lu}(?=\p{Lu}\p{Ll}))/gu, '$1_').toLowerCase();
}

/** Gives the key for a property's name under `renameAll`. Without a valid style, the key is the name. */
export function renamer(style: RenameStyle | undefined): (name: string) => string {
  return style && Object.hasOwn(RENAME_STYLES, style) ? (name) => RENAME_STYLES[style](snakeCase(name)) : String;
}

/** What is wrong with a value of the option `renameAll`. */
export function renameMistakes(style: RenameStyle | undefined): string[] {
  if (style === undefined || Object.hasOwn(RENAME_STYLES, style)) return [];
  return [`renameAll cannot be ${describe(style)}; use ${Object.keys(RENAME_STYLES).join(', ')}`];
}
