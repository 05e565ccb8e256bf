import { deserialize, dynamic, serialize, toPlain } from 'nson';
import { NSON } from '../support/app.js';

export { NSON };
export const JSON_TYPE = 'application/json';
export const FORM = 'application/x-www-form-urlencoded';
export const modes = ['layout', 'additive'];

/** The NSON of plain data, with just the keys that it has. */
export const nsonOf = (data) => serialize(data, { type: dynamic });

const encoders = { [JSON_TYPE]: JSON.stringify, [NSON]: nsonOf, [FORM]: (data) => String(new URLSearchParams(data)) };

/** Plain data that can be compared between apps, whose classes share only their names. */
function snapshot(value) {
  if (Array.isArray(value)) return value.map(snapshot);
  if (Object.prototype.toString.call(value) !== '[object Object]') return value;
  const fields = Object.entries(value).filter(([, part]) => part !== undefined);
  const data = Object.fromEntries(fields.map(([key, part]) => [key, snapshot(part)]));
  return Object.defineProperty(data, 'className', { value: value.constructor?.name });
}

const classNamesIn = (data) =>
  typeof data === 'object' && data !== null && !ArrayBuffer.isView(data)
    ? [data.className, ...Object.values(data).flatMap(classNamesIn)].filter(Boolean)
    : [];

/** Asks one running app. An answer also tells what the handler was given, as `taken`, and its `classes`. */
export function clientOf({ app, url, taken, logger, logged, startUpLog }) {
  async function ask(path, init) {
    // Nest has one logger for the process.
    app.useLogger(logger);
    const response = await fetch(`${url}/${path}`, init);
    const bytes = Buffer.from(await response.arrayBuffer());
    const contentType = response.headers.get('content-type');
    const type = contentType?.split(';')[0];
    const data =
      type === NSON ? toPlain(deserialize(dynamic, bytes)) : type === JSON_TYPE ? JSON.parse(String(bytes)) : undefined;
    const body = snapshot(taken.splice(0)[0]);
    const answer = { status: response.status, contentType, type, text: bytes.toString('latin1'), data };
    return { ...answer, taken: body, classes: classNamesIn(body), cache: response.headers.get('x-cache') };
  }
  const send = (path, type, body, headers = {}) =>
    ask(path, { method: 'POST', body, headers: { 'content-type': type, ...headers } });
  return {
    logged,
    startUpLog,
    send,
    get: (path, accept = JSON_TYPE) => ask(path, { headers: { accept } }),
    post: (path, type, data, headers = {}) => send(path, type, encoders[type](data), headers),
    close: () => app.close(),
  };
}
