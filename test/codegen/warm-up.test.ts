import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { useFreshCopies } from '../support/fresh-copy.js';

// The set-up names an engine outright, so the default needs a copy of the package that nobody has configured.
const freshCopy = useFreshCopies();
const { array, codec, convert, string, struct, u8 } = await freshCopy();

describe('without the option jit', () => {
  /** A converter that tells which engine called it last, when asked to. */
  function traced() {
    const seen = { asked: false, engines: [] };
    const trace = (level) => {
      if (seen.asked)
        seen.engines.push(/\b(write|read)_(struct|array)_/.test(new Error().stack) ? 'generated' : 'closures');
      return level;
    };
    const enginesIn = (action) => {
      Object.assign(seen, { asked: true, engines: [] });
      action();
      seen.asked = false;
      return seen.engines;
    };
    return { type: struct({ level: convert(u8, { to: trace, from: trace }), note: string }), enginesIn };
  }

  const value = { level: 7, note: 'x'.repeat(1000) };

  it('each direction starts on the closures and moves to generated code once it is hot, with the same results', () => {
    const { type, enginesIn } = traced();
    const { encode, decode } = codec(type);
    const bytes = encode(value);
    const roundTrip = () => expect(decode(encode(value))).toEqual(value);
    expect(enginesIn(roundTrip)).toEqual(['closures', 'closures']);
    for (let call = 0; call < 3000; call++) encode(value);
    expect(enginesIn(roundTrip)).toEqual(['generated', 'closures']);
    for (let call = 0; call < 3000; call++) decode(bytes);
    expect(enginesIn(roundTrip)).toEqual(['generated', 'generated']);
    expect(encode(value)).toEqual(bytes);
  });

  it('one large message changes engines on its way', () => {
    const { type, enginesIn } = traced();
    const values = Array(3000).fill(value);
    let bytes = new Uint8Array();
    const engines = enginesIn(() => {
      bytes = codec(array(type)).encode(values);
    });
    expect([engines[0], engines.at(-1)]).toEqual(['closures', 'generated']);
    expect(Buffer.compare(bytes, codec(array(type), { jit: false }).encode(values))).toBe(0);
  });

  // This comes last, because the refusal is remembered.
  it('a first round trip generates no code, and a refusal afterwards leaves the closures at work', () => {
    const refuse = vi.fn(() => {
      throw new EvalError('Code generation from strings disallowed for this context');
    });
    vi.stubGlobal('Function', new Proxy(Function, { construct: refuse }));
    onTestFinished(() => void vi.unstubAllGlobals());
    const { encode, decode } = codec(traced().type);
    decode(encode(value));
    expect(refuse).not.toHaveBeenCalled();
    for (let call = 0; call < 3000; call++) decode(encode(value));
    expect(refuse).toHaveBeenCalledOnce();
    expect(decode(encode(value))).toEqual(value);
  });
});
