import 'reflect-metadata';
import { ClassSerializerInterceptor, Module } from '@nestjs/common';
import { NestFactory, Reflector } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { NsonModule } from 'nson/nest';
import { accounts, afterwards } from './accounts.js';
import { grants } from './grants.js';
import { library } from './library.js';
import { orders, validationPipe } from './orders.js';

function moduleOf({ configure = undefined, ...metadata }) {
  @Module(metadata)
  class Feature {
    configure(consumer) {
      configure?.(consumer);
    }
  }
  return Feature;
}

/**
 * Starts the app on a free loopback port, with the module unless `mode` is 'stock'. With `global`, main.ts binds the
 * pipe and the interceptors; otherwise the controllers do. Each start declares its classes anew, so that nothing which
 * the module does to a class reaches the stock app.
 */
export async function startShop(platform, mode, global) {
  const taken = [];
  const take = (body) => {
    taken.push(body);
    return { ok: true };
  };
  const features = [accounts, orders, ...(global ? [] : [grants, library])];
  const imports = await Promise.all(features.map(async (feature) => moduleOf(await feature({ mode, global, take }))));
  const root = moduleOf({ imports: mode === 'stock' ? imports : [NsonModule.forRoot({ mode }), ...imports] });

  const logged = [];
  const keep = (level) => (message) => logged.push({ level, text: String(message?.message ?? message) });
  const logger = { log() {}, warn: keep('warn'), error: keep('error') };
  const adapter = platform === 'express' ? new ExpressAdapter() : new FastifyAdapter();
  const options = { logger, rawBody: true, abortOnError: false, forceCloseConnections: true };
  const app = await NestFactory.create(root, adapter, options);
  if (global) {
    app.useGlobalPipes(validationPipe());
    app.useGlobalInterceptors(afterwards, new ClassSerializerInterceptor(app.get(Reflector)));
  }
  await app.listen(0, '127.0.0.1');
  return { app, url: await app.getUrl(), taken, logger, logged, startUpLog: logged.splice(0) };
}
