// JSON has fewer kinds of value than the binary formats, so an untagged enum may read it as an earlier variant.
import { ANY, ARRAY, FLOAT, type Form, formsAt, INTEGER, MAP, STRING } from '../compile/enums/forms.js';
import { mayFit, type Sieve } from '../compile/enums/sieve.js';
import { isFinal } from '../compile/enums/trial.js';
import type { TrialTools } from '../compile/enums/untagged.js';
import { describe } from '../errors/describe.js';
import { Fault, within } from '../errors/fault.js';
import type { EnumLayout, VariantLayout } from '../layout/layout.js';
import { unit } from '../layout/scalars.js';
import type { DataObject } from './data.js';
import type { Compile, Mapping } from './mapping.js';
import { Pass } from './pass.js';
import { nodeOf } from './plan.js';
import { kindOfData, siftData } from './sift.js';
import { variantMapping } from './variants.js';

type Check = (data: unknown, pass: Pass) => void;
type Forms = readonly Form[] | undefined;

/** Whether a binary format refuses to read the kind `written` as the kind `read`. */
function isRefused(read = STRING, written = STRING): boolean {
  return read !== ANY && read !== written && !(read === FLOAT && written === INTEGER);
}

/** Whether `read` needs a key that `written` never has, or a name there that `written` never gives. */
function excludes(read: Form, written: Form): boolean {
  if (written.names && read.accepts && !written.names.some(read.accepts)) return true;
  return [...(read.parts ?? [])].some(
    ([key, { isRequired, forms }]) =>
      isRequired &&
      written.kinds === MAP &&
      (formsAt(written, key) ?? []).every(
        (part) => part.names && forms().every((own) => own.names && excludes(own, part)),
      ),
  );
}

/** Whether `differs` can be true for any data. */
function mayDiffer(reads: Forms = [], writes: Forms = [], seen = new Map<Form, Set<Form>>()): boolean {
  const pairs = reads === writes ? [] : reads.flatMap((read) => writes.map((written) => [read, written]));
  return pairs.some(([read, written]) => {
    const met = seen.get(read) ?? new Set();
    if (met.has(written) || (read.kinds & written.kinds) === 0 || excludes(read, written)) return false;
    seen.set(read, met.add(written));
    if (isRefused(read.written, written.written) || isRefused(read.keyKind, written.keyKind)) return true;
    const keys = [...(read.parts?.keys() ?? []), ...(written.parts?.keys() ?? []), undefined];
    return keys.some((key) => mayDiffer(formsAt(read, key), formsAt(written, key), seen));
  });
}

const sieves = /* @__PURE__ */ new WeakMap<readonly Form[], Sieve[]>();

/** The first of the forms that may read the data. */
function formFor({ sievesFor }: TrialTools, forms: readonly Form[], data: unknown): Form | undefined {
  if (forms.length < 2) return forms[0];
  if (!sieves.has(forms)) sieves.set(forms, sievesFor(forms.map((form) => [form])));
  const masks = (sieves.get(forms) as Sieve[]).map((sieve) => siftData(sieve, data));
  return forms.find((_, index) => mayFit(masks, index));
}

/** Whether some part of the data was written as a kind that a binary format would refuse to read with `reads`. */
function differs(tools: TrialTools, reads: Forms, writes: Forms, data: unknown): boolean {
  if (!reads || !writes || reads === writes) return false;
  const [read, written] = [formFor(tools, reads, data), formFor(tools, writes, data)];
  if (!read || !written || read === written) return false;
  const kind = kindOfData(data);
  if (isRefused(read.written, written.written === ANY ? kind : written.written)) return true;
  if (kind !== MAP && kind !== ARRAY) return false;
  for (const key of kind === MAP ? Object.keys(data as DataObject) : (data as unknown[]).keys()) {
    if (isRefused(read.keyKind, written.keyKind)) return true;
    const part = written.written === ANY ? writes : formsAt(written, key);
    if (differs(tools, formsAt(read, key), part, (data as DataObject)[key])) return true;
  }
  return false;
}

/** One pass does all the reading back of a call. It keeps its outcomes, so nested data is read only once. */
function newProbe(): Pass {
  const probe = new Pass({ maxBytes: Infinity, maxDepth: Infinity, maxMemory: Infinity });
  probe.skipped = new Set();
  return probe;
}

function canRead({ Outcomes }: TrialTools, read: Mapping['read'], data: unknown, pass: Pass): boolean {
  const probe = pass.note(newProbe, newProbe);
  probe.depth = pass.depth;
  Outcomes.of(probe).open ||= 1;
  try {
    read(data, probe);
    return true;
  } catch (thrown) {
    const fault = within(thrown, undefined);
    if (isFinal(fault)) throw fault;
    return false;
  } finally {
    Outcomes.of(probe).release(0, true);
  }
}

/**
 * Gives the check for the data of each variant of an untagged enum, if the variant needs one. The check refuses data that reads as an
 * earlier variant, unless the binary formats would read the value as that variant too, as serde does.
 */
export function readBackChecks(
  layout: EnumLayout,
  variants: readonly VariantLayout[],
  compile: Compile,
): (index: number) => Check | undefined {
  const tools = layout.trialTools as TrialTools;
  const forms = variants.map(({ payload }) => tools.formsOf(nodeOf(payload ?? unit), true));
  const readers = variants.map((variant) => variantMapping(variant, variant.payload ?? unit, compile).read);
  const all = tools.sievesFor(forms);
  function makeCheck(index: number): Check | undefined {
    const written = forms[index];
    const earlier = [...forms.keys()].slice(0, index);
    const suspects = earlier.filter((other) => mayDiffer(forms[other], written));
    if (suspects.length === 0) return undefined;
    return (data, pass) => {
      const masks = all.map((sieve) => siftData(sieve, data));
      const wrong = suspects.filter((other) => mayFit(masks, other) && differs(tools, forms[other], written, data));
      if (wrong.length === 0) return;
      const found = earlier.find((other) => mayFit(masks, other) && canRead(tools, readers[other], data, pass));
      if (found === undefined || !wrong.includes(found)) return;
      const [own, other] = [index, found].map((place) => describe(variants[place].name));
      const reason = `the JSON of the variant ${own} would be read as the earlier variant ${other}`;
      throw new Fault('INVALID_VALUE', `${reason}; give the enum a tag, or give the variants different keys`);
    };
  }
  const checks: (Check | undefined)[] = [];
  return (index) => {
    if (!(index in checks)) checks[index] = makeCheck(index);
    return checks[index];
  };
}
