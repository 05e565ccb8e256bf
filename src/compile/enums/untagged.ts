import type { EnumLayout } from '../../layout/layout.js';
import { unit } from '../../layout/scalars.js';
import { describe, shorten } from '../../wire/describe.js';
import { Fault, formatPath, within } from '../../wire/fault.js';
import { type Bookmark, type Reader, TAG_IN_LINE } from '../../wire/reader.js';
import type { Compiler, Node } from '../node.js';
import { readPayload, writePayload } from './variant.js';

/** What reading at one place gave: a value and where it ends, or why each variant failed. */
type Outcome = { value: unknown; after: Bookmark } | string;

/** These are faults of the message or the program, so another variant would fare no better. */
const FINAL = /^(MALFORMED|TRUNCATED|LIMIT_EXCEEDED|INVALID_SCHEMA)$/;

/** No tag travels, and reading takes the first variant that fits. */
export function untaggedEnum(layout: EnumLayout, compiler: Compiler): Node {
  const { variants, select } = layout;
  const payloads = variants.map(({ payload }) => compiler.compile(payload ?? unit));

  function tryEach(reader: Reader): Outcome {
    const bookmark = reader.bookmark();
    const reasons: string[] = [];
    for (const [index, variant] of variants.entries()) {
      try {
        return { value: readPayload(reader, variant, payloads[index], reader.pos), after: reader.bookmark() };
      } catch (thrown) {
        const { code, steps, reason } = within(thrown, undefined);
        if (FINAL.test(code)) throw thrown;
        const path = formatPath(steps.reverse().slice(variant.step ? 1 : 0, 6));
        reasons.push(`${describe(variant.name)}: ${shorten(`${path && `${path}: `}${reason.split(';')[0]}`, 100)}`);
        reader.returnTo(bookmark);
      }
    }
    return `no variant of the untagged enum fits (${shorten(reasons.join('; '), 400)})`;
  }

  return {
    write(writer, value) {
      const index = select(value);
      const variant = variants[index];
      writePayload(writer, variant, variant.payload && payloads[index], value);
      if (!variant.payload) payloads[index].write(writer, null);
    },
    // Each variant of an enum further out reads this place again. Remembering the outcome until the outermost
    // enum is done keeps the time linear; without it, it doubles with every level.
    read(reader) {
      const { pos, impliedTag } = reader;
      const trial = reader.note(untaggedEnum, () => ({ open: 0, outcomes: new Map<object, Map<unknown, Outcome>>() }));
      const place = impliedTag === TAG_IN_LINE ? pos : `${pos} ${impliedTag}`;
      let outcome = trial.outcomes.get(layout)?.get(place);
      if (outcome === undefined) {
        trial.open++;
        outcome = tryEach(reader);
        if (--trial.open === 0) trial.outcomes.clear();
        else trial.outcomes.set(layout, (trial.outcomes.get(layout) ?? new Map()).set(place, outcome));
      }
      if (typeof outcome === 'string') throw new Fault('TYPE_MISMATCH', outcome, pos);
      const { depth } = reader;
      reader.returnTo(outcome.after);
      reader.depth = depth;
      return outcome.value;
    },
    shape: { kind: 'choice', choices: payloads.map((node) => ({ node, framing: 0 })) },
  };
}
