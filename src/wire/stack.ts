/** No message fills the stack in so few levels, so they go unchecked. */
export const SHALLOW = 64;
/** Below those, the stack is checked once in so many levels. */
export const CHECK_EVERY = 16;
/** The bytes that each further level may take on average, so that 1024 levels fit into Node's default stack of 984 KiB. */
export const STACK_PER_LEVEL = 860;
/** Arguments of eight bytes each: room for the levels up to the next check, and for what runs at the last of them. */
const HEADROOM = 8 * 1024;

let filler: number[] | undefined;

/**
 * Overflows the stack here if little of it is left. Anywhere else that could be fatal: Node aborts when the stack ends
 * while it compiles a regular expression, the library's or the user's.
 */
export function requireHeadroom(): void {
  filler ??= Array(HEADROOM).fill(0);
  Reflect.apply(Boolean, undefined, filler);
}
