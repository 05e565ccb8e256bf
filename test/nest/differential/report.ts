import { expect } from 'vitest';
import { show, sourceOf } from './dto.js';
import type { InputCase } from './inputs.js';
import { runs, seed } from './random.js';
import type { ResultCase } from './results.js';
import type { Answer } from './routes.js';

const SETTINGS = `NSON_SEED=${seed} NSON_RUNS=${runs}`;

function setUpOf(route: InputCase | ResultCase): string {
  if ('bodies' in route) return route.pipe ? `ValidationPipe(${show(route.pipe)}) ${route.bound}` : 'no pipe';
  const { shape, rows, typed, interceptors, options, deleted } = route;
  return show({ shape, rows, NsonResponse: typed, interceptors, options, deleted: deleted?.name });
}

const answerOf = ({ status, format, data, taken }: Answer) =>
  taken === undefined ? `${status} ${format ?? ''} ${show(data)}` : `${status}, and the handler got ${show(taken)}`;

/** For an app that does not start: adds the seed, and the routes whose class the error names. */
export const explaining = (routes: (InputCase | ResultCase)[]) => (cause: Error) => {
  const named = routes.filter(({ dto }) => new RegExp(`${dto.name}(?!\\d)`).test(cause.message));
  const sources = named.map((route) => `${sourceOf(route.dto)}\nroute:    ${setUpOf(route)}`);
  throw new Error([SETTINGS, 'The app must start.', ...sources].join('\n'), { cause });
};

/** Collects the differences of one test, and counts the outcomes that its random cases reached. */
export class Report {
  private readonly faults = new Map<string, string[]>();
  private readonly outcomes = new Map<string, number>();

  count(...outcomes: string[]) {
    for (const outcome of outcomes) this.outcomes.set(outcome, (this.outcomes.get(outcome) ?? 0) + 1);
  }

  /** Records that `rule` is broken, unless it is `undefined`. */
  add(rule: string | undefined, how: string, route: InputCase | ResultCase, value, expected: Answer, ours: Answer) {
    if (!rule) return;
    const lines = [sourceOf(route.dto), `route:    ${setUpOf(route)}`, `request:  ${how}`, `value:    ${show(value)}`];
    const text = [...lines, `compared: ${answerOf(expected)}`, `ours:     ${answerOf(ours)}`].join('\n');
    this.faults.set(rule, [...(this.faults.get(rule) ?? []), text]);
  }

  /** Fails with the shortest case for each broken rule, or if an outcome was reached less often than its minimum. */
  finish(minimums: Record<string, number>) {
    const parts = [...this.faults].map(([rule, cases]) => {
      const [shortest] = cases.sort((a, b) => a.length - b.length);
      return `${rule}. Cases: ${cases.length}. The shortest:\n${shortest}`;
    });
    if (parts.length > 0) expect.fail([SETTINGS, ...parts].join('\n\n'));
    for (const [outcome, minimum] of Object.entries(minimums)) {
      const reached = this.outcomes.get(outcome) ?? 0;
      expect(reached, `cases of "${outcome}" with ${SETTINGS}`).toBeGreaterThanOrEqual(Math.floor(minimum));
    }
  }
}
