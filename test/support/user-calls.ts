let calls: string[] = [];
let failingCall = -1;

/** Random layouts report here whenever the library calls one of their getters, constructors or converters. */
export function noteCall(name: string) {
  if (calls.push(name) - 1 === failingCall) throw new Error(`${name} failed`);
}

/** Runs `action` and lists the calls that it caused. The call at index `failAt` throws. */
export function watchCalls<T>(action: () => T, failAt = -1) {
  const seen: string[] = [];
  calls = seen;
  failingCall = failAt;
  try {
    return { result: action(), calls: seen };
  } finally {
    calls = [];
    failingCall = -1;
  }
}
