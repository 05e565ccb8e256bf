import type { IncomingHttpHeaders } from 'node:http';
import type { AbstractHttpAdapter } from '@nestjs/core';
import { asBuffer } from '../as-buffer.js';
import { setUpMistake } from '../options.js';
import { mediaTypeOf, NSON_TYPE } from './media-types.js';

/** What the requests of Express and Fastify share. */
export interface HttpRequest {
  readonly headers: IncomingHttpHeaders;
  body?: unknown;
  rawBody?: Buffer;
}

/** What their responses share. Only Express has `json`. */
export interface HttpResponse {
  readonly statusCode: number;
  getHeader(name: string): unknown;
  header(name: string, value: string): unknown;
  send(body: unknown): unknown;
  json?(body: unknown): unknown;
}

interface Fastify {
  hasContentTypeParser(type: string): boolean;
  addContentTypeParser(
    type: string,
    options: object,
    parse: (request: HttpRequest, body: Buffer) => Promise<Buffer>,
  ): void;
}

interface ExpressAdapter {
  useBodyParser(kind: 'raw', keepRawBody: boolean, options: object): void;
}

/** Makes the platform collect an NSON body for `receive`, and answer 413 to one over the limit. */
export function acceptNsonBodies(
  adapter: AbstractHttpAdapter,
  bodyLimit: number,
  receive: (request: HttpRequest, bytes: Buffer) => void,
): void {
  const platform = adapter.getType();
  if (platform === 'express') {
    (adapter as unknown as ExpressAdapter).useBodyParser('raw', false, { type: NSON_TYPE, limit: bodyLimit });
    adapter.use((request: HttpRequest, _: unknown, next: () => void) => {
      const { body, headers } = request;
      if (Buffer.isBuffer(body) && mediaTypeOf(headers['content-type']) === NSON_TYPE) receive(request, body);
      next();
    });
    return;
  }
  if (platform !== 'fastify')
    throw setUpMistake(`NsonModule does not know the platform ${platform}; use Express or Fastify`);
  // Not the adapter's useBodyParser, which on Nest 11 turns the stock parsers off.
  const fastify = adapter.getInstance<Fastify>();
  if (fastify.hasContentTypeParser(NSON_TYPE)) {
    throw setUpMistake(`the app has its own parser for ${NSON_TYPE}; remove it, since NsonModule adds one`);
  }
  fastify.addContentTypeParser(NSON_TYPE, { parseAs: 'buffer', bodyLimit }, async (request, body) => {
    receive(request, body);
    return body;
  });
}

/** Adds `Accept` to the `Vary` header, unless that covers it already. */
export function varyByAccept(response: HttpResponse): void {
  const current = String(response.getHeader('Vary') ?? '');
  if (/(^|,)\s*(accept|\*)\s*(,|$)/i.test(current)) return;
  response.header('Vary', current ? `${current}, Accept` : 'Accept');
}

/** The result that makes Nest send these bytes in one write, with the platform's own handling of HEAD and ETag. */
export function asNsonBody(response: HttpResponse, bytes: Uint8Array): Buffer {
  const body = asBuffer(bytes);
  response.header('Content-Type', NSON_TYPE);
  const { json } = response;
  // Nest hands every object to Express's `json`, a Buffer too.
  if (json) response.json = (sent) => (sent === body ? response.send(body) : json.call(response, sent));
  return body;
}
