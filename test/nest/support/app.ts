import 'reflect-metadata';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { serialize } from 'nson';
import { NsonModule } from 'nson/nest';
import { onTestFinished } from 'vitest';

export const NSON = 'application/x-nson';
export const platforms = ['express', 'fastify'];

/** Starts an app on a free loopback port for the rest of the test. `setUp` gets it as main.ts would. */
export async function startApp(platform, { setUp = (_app) => {}, imports = [NsonModule.forRoot()], ...metadata }) {
  @Module({ imports, ...metadata })
  class AppModule {}

  const logged = [];
  const warned = [];
  const logger = {
    log() {},
    warn: (text) => warned.push(text),
    error: (error) => logged.push(String(error?.message ?? error)),
  };
  const adapter = platform === 'express' ? new ExpressAdapter() : new FastifyAdapter();
  const app = await NestFactory.create(AppModule, adapter, {
    logger,
    abortOnError: false,
    forceCloseConnections: true,
  });
  onTestFinished(() => app.close());
  await setUp(app);
  await app.listen(0, '127.0.0.1');
  const url = await app.getUrl();
  const post = (path, type, body, headers = {}) =>
    fetch(url + path, { method: 'POST', body, headers: { 'content-type': type, ...headers } });
  return {
    app,
    url,
    logged,
    warned,
    post,
    get: (path, accept = '*/*', method = 'GET') => fetch(url + path, { method, headers: { accept } }),
    postNson: (path, value, type = undefined) => post(path, NSON, serialize(value, { type })),
    postJson: (path, data) => post(path, 'application/json', JSON.stringify(data)),
  };
}

export const bytesOf = async (response) => new Uint8Array(await response.arrayBuffer());
