import 'reflect-metadata';
import { Agent, type IncomingMessage, request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { Controller, ValidationPipe } from '@nestjs/common';
import { deserialize, dynamic, toPlain } from 'nson';
import { NsonModule } from 'nson/nest';
import { NSON, startApp } from '../support/app.js';
import { type Answer, classWith } from './routes.js';

function parse(type: string | undefined, bytes: Buffer) {
  if (type === NSON) return toPlain(deserialize(dynamic, bytes));
  if (type === 'text/event-stream') return JSON.parse(/^data: (\{.*|\[.*)$/m.exec(String(bytes))?.[1] ?? 'null');
  return type === 'application/json' ? JSON.parse(String(bytes)) : String(bytes);
}

/** Starts an app for the rest of the test, and returns a function that asks it. `handlers` gets the list for `taken`. */
export async function startHttp(platform: string, mode: string, handlers, { pipe = undefined, imports = [] } = {}) {
  const taken = [];
  const { url } = await startApp(platform, {
    imports: [...(mode === 'stock' ? [] : [NsonModule.forRoot({ mode })]), ...imports],
    controllers: [classWith([Controller()], handlers(taken))],
    setUp: (app) => pipe && app.useGlobalPipes(new ValidationPipe(pipe)),
  });
  // node:http takes much less time for a request than fetch does.
  const agent = new Agent({ keepAlive: true });
  return async (path: string, headers = {}, body?: string | Uint8Array): Promise<Answer> => {
    const method = body === undefined ? 'GET' : 'POST';
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      request(`${url}/${path}`, { agent, method, headers }, resolve).on('error', reject).end(body);
    });
    const bytes = await buffer(response);
    const type = response.headers['content-type']?.split(';')[0];
    return {
      // A POST succeeds with 201 and a GET with 200, and a query is compared with a body.
      status: response.statusCode === 201 ? 200 : response.statusCode,
      format: type === NSON ? 'NSON' : 'JSON',
      text: bytes.toString('latin1'),
      data: parse(type, bytes),
      taken: taken.pop(),
      cache: response.headers['x-cache'] as string,
    };
  };
}
