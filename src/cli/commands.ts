import type { Command } from './command.js';
import { convert } from './convert.js';
import { fromJson } from './from-json.js';
import { genJs } from './gen-js.js';
import { genRust } from './gen-rust.js';
import { genTs } from './gen-ts/index.js';
import { inspect } from './inspect/index.js';
import { toJson } from './to-json.js';

/** In the order of the help. */
export const commands: readonly Command[] = [inspect, toJson, fromJson, convert, genTs, genRust, genJs];
