import type { Command } from './command.js';
import { genRust } from './gen-rust.js';

/** In the order of the help. */
export const commands: readonly Command[] = [genRust];
