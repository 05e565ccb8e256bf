import type { Reading } from '../dto.js';
import { svg } from './dom.js';

/** How far back a chart reaches. */
export const WINDOW_MS = 30_000;

/** One device's readings, oldest first. */
export interface Series {
  device: string;
  color: string;
  readings: Reading[];
  latest: Reading;
}

const MARGIN = { left: 34, right: 14, top: 10, bottom: 24 };

/** Round values, evenly spaced, that enclose all the given ones. */
function ticksAround(values: number[]): number[] {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const step = [1, 2, 5, 10, 20].find((size) => (high - low) / size <= 5) ?? 50;
  const first = Math.floor(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 2 }, (_, index) => (first + index) * step);
}

/** Draws one quantity of every device into an `<svg>`, with the present at its right edge. */
export function drawChart(chart: Element, all: Series[], quantity: 'celsius' | 'humidity'): void {
  const { clientWidth: width, clientHeight: height } = chart;
  chart.replaceChildren();
  if (all.length === 0) return;

  const now = Date.now();
  const ticks = ticksAround(all.flatMap(({ readings }) => readings.map((reading) => reading[quantity])));
  const [low, high] = [ticks[0], ticks[ticks.length - 1]];
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const x = (time: number): number => right - ((now - time) / WINDOW_MS) * (right - MARGIN.left);
  const y = (value: number): number => bottom - ((value - low) / (high - low)) * (bottom - MARGIN.top);

  for (const tick of ticks) {
    chart.append(
      svg('line', { x1: MARGIN.left, x2: right, y1: y(tick), y2: y(tick) }),
      svg('text', { x: MARGIN.left - 8, y: y(tick) + 4, 'text-anchor': 'end' }, String(tick)),
    );
  }
  for (let age = 0; age <= WINDOW_MS; age += 10_000) {
    const label = age === 0 ? 'now' : `−${age / 1000} s`;
    chart.append(svg('text', { x: x(now - age), y: height - 4, 'text-anchor': 'middle' }, label));
  }
  for (const { color, readings, latest } of all) {
    const points = readings.map((reading) => `${x(+reading.at)},${y(reading[quantity])}`).join(' ');
    chart.append(
      svg('polyline', { points, stroke: color }),
      svg('circle', { cx: x(+latest.at), cy: y(latest[quantity]), r: 4, fill: color }),
    );
  }
}
