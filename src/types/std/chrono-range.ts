/** chrono's years run from -262143 to 262142, which is a little less than those of a `Date`. */
const EARLIEST = /* @__PURE__ */ Date.UTC(-262_143, 0);
const END = /* @__PURE__ */ Date.UTC(262_143, 0);

/** Whether chrono can hold the time that lies so many milliseconds from 1970. */
export function chronoHolds(time: number): boolean {
  return time >= EARLIEST && time < END;
}
