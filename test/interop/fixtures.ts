import { readFileSync, writeFileSync } from 'node:fs';

/** By case: the bytes that a crate wrote, in hex, or its reason to refuse. */
export type Written = Record<string, string | { refused: string }>;

export interface IdFacts {
  hex: string;
  bytes: number[];
  timestamp: number;
  debug: string;
}

const locate = (name: string) => new URL(`fixtures/${name}.json`, import.meta.url);

export const loadFixture = <T>(name: string): T => JSON.parse(readFileSync(locate(name), 'utf8'));

export const saveFixture = (name: string, content: unknown) =>
  writeFileSync(locate(name), `${JSON.stringify(content, null, 2)}\n`);
