import { directNode } from '../codegen/direct.js';
import type { Compiler, Node } from '../compile/node.js';
import { convertNode } from '../compile/simple-nodes.js';
import { defineType } from '../layout/define.js';
import type { ConvertLayout } from '../layout/layout.js';
import { string } from '../layout/scalars.js';
import { type NsonType } from '../layout/type.js';
import { DATE_COST, dateText, millisecondsOf, parseDate, timeText } from './date.js';
import { Frame } from './direct/frame.js';
import { hasUsualText, IN_MILLISECONDS, IN_NANOSECONDS, IN_SECONDS, loadDate, storeTime } from './direct/iso-text.js';

/** The lengths that chrono writes, with ours first. */
const LENGTHS = [IN_MILLISECONDS, IN_SECONDS, IN_NANOSECONDS, 27];

const isWholeSecond = (time: number): boolean => Number.isInteger(time / 1000);

/** chrono leaves out a fraction of zero, and pads a signed year to four digits instead of six. */
function chronoText(date: unknown): string {
  const time = millisecondsOf(date);
  const text = timeText(time);
  if (hasUsualText(time) && !isWholeSecond(time)) return text;
  return text.replace('.000Z', 'Z').replace(/^([+-])0{1,2}/, '$1');
}

function compileIsoDate(layout: ConvertLayout, compiler: Compiler): Node {
  const inner = compiler.compile(string);
  const general = convertNode(inner, layout);
  const frames = LENGTHS.map((length) => new Frame(inner, 'text', length));
  return directNode(
    general,
    'isoDate',
    (writer, date) => {
      const time = millisecondsOf(date);
      if (!hasUsualText(time)) return general.write(writer, new Date(time));
      const form = isWholeSecond(time) ? 1 : 0;
      const at = frames[form].prepare(writer);
      storeTime(writer.bytes, at, LENGTHS[form], time);
      writer.pos += frames[form].size;
    },
    (reader) => {
      for (let form = 0; form < frames.length; form++) {
        const at = frames[form].find(reader);
        const date = at >= 0 && loadDate(reader.bytes, at, LENGTHS[form]);
        if (!date) continue;
        reader.pos += frames[form].size;
        return date;
      }
      return general.read(reader);
    },
  );
}

/** A `Date` as an RFC 3339 string: Rust's `chrono::DateTime<Utc>`. Digits beyond milliseconds are dropped on reading. */
export const isoDate: NsonType<Date> = /* @__PURE__ */ defineType({
  kind: 'convert',
  inner: string,
  bound: 27,
  cost: DATE_COST,
  to: chronoText,
  from: parseDate,
  rank: millisecondsOf,
  compile: compileIsoDate,
  json: { as: 'string', to: dateText, from: parseDate },
  schema: { format: 'date-time' },
  rust: {
    crate: 'chrono',
    path: 'DateTime<chrono::Utc>',
    literal: (date) => `"${chronoText(date)}".parse().unwrap()`,
    note: 'A date in RFC 3339.',
  },
});
