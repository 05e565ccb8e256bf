import type { IncomingHttpHeaders } from 'node:http';
import { BadRequestException } from '@nestjs/common';
import type { AbstractHttpAdapter } from '@nestjs/core';
import { mediaTypeOf, NSON_TYPE } from '../../api/media-types.js';
import type { NsonError } from '../../errors/error.js';
import { asBuffer } from '../as-buffer.js';
import { parse } from '../inbound/parse.js';
import { type Notes, newNotes } from '../notes.js';
import { type ModuleSettings, setUpMistake } from '../options.js';

/** What the requests of Express and Fastify share. */
export interface HttpRequest {
  readonly headers: IncomingHttpHeaders;
  body?: unknown;
  query?: unknown;
  params?: unknown;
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
    parse: (request: HttpRequest, body: Buffer) => Promise<unknown>,
  ): void;
}

interface ExpressAdapter {
  useBodyParser(kind: 'raw', keepRawBody: boolean, options: object): void;
}

/** The NSON body of each request that has one, with the width of each number. */
export const exactBodies: Notes<unknown> = newNotes();

/** Makes the platform parse an NSON body, and answer 413 to one over the limit. */
export function acceptNsonBodies(adapter: AbstractHttpAdapter, { bodyLimit, maxMemory }: ModuleSettings): void {
  function receive(request: HttpRequest, bytes: Buffer): unknown {
    request.rawBody = bytes;
    if (bytes.length === 0) return undefined;
    try {
      const { data, exact } = parse(bytes, { maxBytes: bodyLimit, maxMemory });
      exactBodies.set(request, exact);
      return data;
    } catch (thrown) {
      const { code, path, offset } = thrown as NsonError;
      const message = [code === 'LIMIT_EXCEEDED' ? 'body is too large or nested too deeply' : 'body is not valid NSON'];
      throw new BadRequestException({ message, error: 'Bad Request', statusCode: 400, code, path, offset });
    }
  }
  const platform = adapter.getType();
  if (platform === 'express') {
    (adapter as unknown as ExpressAdapter).useBodyParser('raw', false, { type: NSON_TYPE, limit: bodyLimit });
    adapter.use((request: HttpRequest, _: unknown, next: () => void) => {
      const { body, headers } = request;
      if (Buffer.isBuffer(body) && mediaTypeOf(headers['content-type']) === NSON_TYPE)
        request.body = receive(request, body);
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
  fastify.addContentTypeParser(NSON_TYPE, { parseAs: 'buffer', bodyLimit }, async (request, body) =>
    receive(request, body),
  );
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
