import { within } from '../../errors/fault.js';
import type { KeyedFormat } from '../../format/contract.js';
import type { EnumLayout } from '../../layout/layout.js';
import { unit } from '../../layout/scalars.js';
import type { Bookmark, Reader } from '../../wire/reader.js';
import type { Compiler, Node } from '../node.js';
import { formsOf } from './forms.js';
import { byteSifter, type Sieve, sievesFor } from './sieve.js';
import { Outcomes, RememberedTrial } from './trial.js';
import { spendOnVariant } from './variant.js';

/** What JSON needs to try the variants of an untagged enum. */
export const trialTools = { formsOf, sievesFor, Outcomes, RememberedTrial };
export type TrialTools = typeof trialTools;

/** No tag travels, and reading takes the first variant that fits. */
export function untaggedEnum(layout: EnumLayout, compiler: Compiler): Node {
  const { variants, select } = layout;
  const payloads = variants.map(({ payload }) => compiler.compile(payload ?? unit));
  const sift = byteSifter(compiler.format as KeyedFormat);
  let sieves: Sieve[] | undefined;

  function begin(reader: Reader): RememberedTrial {
    const { pos, formatState } = reader;
    const trial = new RememberedTrial(layout, reader, formatState === 0 ? pos : `${pos} ${formatState}`);
    sieves ??= sievesFor(payloads.map((node) => formsOf(node)));
    if (!trial.outcome) trial.masks = sieves.map((sieve) => sift(sieve, reader));
    return trial;
  }

  function fail(trial: RememberedTrial, reader: Reader, start: Bookmark, thrown: unknown): void {
    // A document does not say whether it is a map or an array, and read as the wrong one it looks damaged.
    trial.fail(within(thrown, variants[trial.index].step, start[0]), start[2] !== 0);
    reader.returnTo(start);
  }

  return {
    write(writer, value) {
      const index = select(value);
      try {
        const inner = variants[index].unwrap(value);
        payloads[index].write(writer, variants[index].payload ? inner : null);
      } catch (thrown) {
        throw within(thrown, variants[index].step);
      }
    },
    read(reader) {
      const start = reader.bookmark();
      const trial = begin(reader);
      while (trial.next()) {
        try {
          spendOnVariant(reader, payloads[trial.index]);
          const payload = payloads[trial.index].read(reader);
          trial.fit(variants[trial.index].wrap(payload), reader.bookmark());
        } catch (thrown) {
          fail(trial, reader, start, thrown);
        }
      }
      return trial.finish(start[0]);
    },
    shape: { kind: 'choice', enum: layout, variants, choices: payloads.map((node) => ({ node, framing: 0 })) },
  };
}
