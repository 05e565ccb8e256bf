import { array, configure, deserialize } from 'nson';
import { createClient } from 'nson/fetch';
import { Frame, Reading, type Rejection } from '../dto.js';
import { drawChart, type Series, WINDOW_MS } from './chart.js';
import { byId, html } from './dom.js';

const COLORS = ['#d97706', '#2563eb', '#059669', '#db2777', '#7c3aed', '#0891b2'];
const SHOWN_REJECTIONS = 3;
const RETRY_MS = 1000;

const Readings = array(Reading);
const service = createClient({ baseUrl: '/', allowEmpty: false });

let readings: Reading[] = [];

function seriesByDevice(): Series[] {
  const devices = [...new Set(readings.map(({ device }) => device))].sort();
  return devices.map((device, index) => {
    const own = readings.filter((reading) => reading.device === device);
    return { device, color: COLORS[index % COLORS.length], readings: own, latest: own[own.length - 1] };
  });
}

function card({ device, color, latest }: Series): HTMLElement {
  const element = html(
    'li',
    'panel device',
    html('h2', '', device),
    html('strong', '', `${latest.celsius.toFixed(1)} °C`),
    html('span', 'muted', `${latest.humidity.toFixed(0)} % humidity`),
  );
  element.style.setProperty('--color', color);
  return element;
}

function draw(): void {
  readings = readings.filter(({ at }) => Math.abs(Date.now() - +at) <= WINDOW_MS);
  const all = seriesByDevice();
  byId('devices').replaceChildren(...all.map(card));
  for (const quantity of ['celsius', 'humidity'] as const) drawChart(byId(quantity), all, quantity);
}

function showRejection({ at, code, reason }: Rejection): void {
  const list = byId('rejections');
  list.prepend(html('li', '', html('time', 'muted', at.toLocaleTimeString()), html('code', '', code), reason));
  list.children[SHOWN_REJECTIONS]?.remove();
}

function showStatus(status: 'live' | 'reconnecting'): void {
  Object.assign(byId('status'), { className: status, textContent: status });
}

/** Keeps the charts going where the WebSocket does not get through. */
async function poll(): Promise<void> {
  readings = await service.get('readings', Readings, { signal: AbortSignal.timeout(5 * RETRY_MS) });
}

function connect(): void {
  const socket = new WebSocket(`ws://${location.host}/live`);
  socket.binaryType = 'arraybuffer';
  socket.onopen = () => showStatus('live');
  socket.onmessage = ({ data }: MessageEvent<ArrayBuffer>) => {
    const frame = deserialize(Frame, data);
    if (frame.tag === 'history') readings = frame.value;
    else if (frame.tag === 'reading') readings.push(frame.value);
    else showRejection(frame.value);
  };
  socket.onclose = () => {
    showStatus('reconnecting');
    poll()
      .catch(console.warn)
      .finally(() => setTimeout(connect, RETRY_MS));
  };
}

// The page's policy forbids `eval`, and the browser would log even an attempt.
configure({ jit: false });
connect();
setInterval(draw, 100);
