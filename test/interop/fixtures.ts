import { readFileSync, writeFileSync } from 'node:fs';

/** By case: the bytes that a crate wrote, in hex, or its reason to refuse, or its failure to read them back. */
export type Written = Record<string, string | { refused: string } | { unreadable: string }>;

export interface IdFacts {
  hex: string;
  bytes: number[];
  timestamp: number;
  debug: string;
}

const locate = (name: string) => new URL(`fixtures/${name}.json`, import.meta.url);

// A long run of the same two bytes is stored as `<7878*32768>`.
const shorten = (text: string) => text.replace(/([\da-f]{4})\1{99,}/g, (run, pair) => `<${pair}*${run.length / 4}>`);
const expand = (text: string) => text.replace(/<([\da-f]{4})\*(\d+)>/g, (_, pair, count) => pair.repeat(Number(count)));

export const loadFixture = <T>(name: string): T => JSON.parse(expand(readFileSync(locate(name), 'utf8')));

export const saveFixture = (name: string, content: unknown) =>
  writeFileSync(locate(name), `${shorten(JSON.stringify(content, null, 2))}\n`);
