import { array, type Options } from 'nson';
import { fromExtendedJson, toExtendedJson } from 'nson/json';
import { formats, framed, type TestFormat } from '../test/support/formats.js';
import { type Case, checkExtendedJson, checkFrames, checkMessage, checkStream, checkView } from './checks.js';
import { checkDirect, directSamplesFor } from './direct.js';
import { keysTarget } from './keys.js';
import { carried, document, dynamicSamples, samplesFor } from './layouts.js';
import { attempt, fail, same } from './oracle.js';

/** Valid inputs to start from, and a function that throws or rejects when an input breaks a rule. */
export interface Target {
  seeds(): Uint8Array[];
  run(input: Uint8Array): void | Promise<void>;
}

/** An input begins with a byte each for the format, the layout, the options and the check's own choices. */
const HEAD = 4;

const variations: Options[] = [{}, { zeroCopy: true }, { document: true }, { maxDepth: 3 }, { maxBytes: 40 }];

const messageSeeds = ({ type, value }, format: TestFormat) => [format.encode(type, value, { jit: false })];

function streamSeeds({ type, value }, format: TestFormat): Uint8Array[] {
  const [message] = messageSeeds({ type, value }, format);
  return [Uint8Array.of(...message, ...message), format.encode(array(type), [value, value], { jit: false })];
}

function binaryTarget(
  among: TestFormat[],
  check: (input: Case) => void | Promise<void>,
  { samplesOf = samplesFor, seedsOf = messageSeeds } = {},
): Target {
  const table = among.map((format) =>
    samplesOf(format).map((sample) => {
      const [good] = messageSeeds(sample, format);
      return { sample, format, good, expected: format.decode(sample.type, good, { jit: false }) };
    }),
  );
  return {
    seeds: () =>
      table.flatMap((rows, formatIndex) =>
        rows.flatMap(({ sample, format }, index) =>
          seedsOf(sample, format).map((bytes, choice) => Uint8Array.of(formatIndex, index, 0, choice, ...bytes)),
        ),
      ),
    run(input) {
      if (input.length < HEAD) return;
      const rows = table[input[0] % table.length];
      const { sample, format, good, expected } = rows[input[1] % rows.length];
      const { document, ...variation } = variations[input[2] % variations.length];
      const options = { ...format.options, ...variation, document: document && !format.options.format };
      const bytes = new Uint8Array(input.buffer, input.byteOffset + HEAD, input.length - HEAD);
      const checkUnharmed = () => {
        const later = attempt(() => format.decode(sample.type, good, { jit: true }));
        if (!same(later.value, expected)) fail('a later call is harmed', later, expected);
      };
      const explain = (error: Error) => {
        error.message += `\nin ${format.name}, ${sample.text}, ${JSON.stringify({ document, ...variation })}`;
        throw error;
      };
      try {
        const pending = check({ ...sample, format, options, choice: input[3], bytes });
        return pending ? pending.then(checkUnharmed).catch(explain) : checkUnharmed();
      } catch (error) {
        explain(error);
      }
    },
  };
}

function extendedJson(): Target {
  const good = toExtendedJson(document);
  const texts = [
    good,
    ...[...document.values()].map(toExtendedJson),
    ' [1e3, -0.0, 18446744073709551615, "\\ud83d\\u00e9"]',
  ];
  const decoder = new TextDecoder();
  return {
    seeds: () => texts.map((text) => new TextEncoder().encode(text)),
    run(input) {
      checkExtendedJson(decoder.decode(input));
      if (String(fromExtendedJson('[{"$u8":3}]')) !== later) fail('a later call is harmed');
    },
  };
}
const later = String(fromExtendedJson('[{"$u8":3}]'));

function formatTarget(name: string): () => Target {
  const among = formats.filter((format) => format.name.toLowerCase().startsWith(name));
  return () => binaryTarget(among, checkMessage);
}

/** Makes each target, by its name. */
export const targets: Record<string, () => Target> = {
  ...Object.fromEntries(
    ['nson', 'bincode', 'oct', 'mbon', 'tbon', 'postcard'].map((name) => [name, formatTarget(name)]),
  ),
  frames: () => binaryTarget([framed], checkFrames, { seedsOf: streamSeeds }),
  stream: () => binaryTarget(formats, checkStream, { seedsOf: streamSeeds }),
  view: () => binaryTarget(formats, checkView),
  dynamic: () =>
    binaryTarget(
      formats.filter(({ keyed }) => keyed),
      checkMessage,
      { samplesOf: (format) => carried(format, dynamicSamples) },
    ),
  direct: () => binaryTarget(formats, checkDirect, { samplesOf: directSamplesFor }),
  json: extendedJson,
  keys: keysTarget,
};
