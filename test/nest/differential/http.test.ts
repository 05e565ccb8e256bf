// Random DTOs run on stock Nest and in both modes of the module, and the answers are compared.
// NSON_SEED chooses other cases, and NSON_RUNS changes their number.
import { isDeepStrictEqual } from 'node:util';
import { CacheModule } from '@nestjs/cache-manager';
import { Body, Get, Post, Query, Sse } from '@nestjs/common';
import { Keyv } from 'keyv';
import { of } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { FORM, JSON_TYPE, modes, NSON, nsonOf } from '../parity/client.js';
import { platforms } from '../support/app.js';
import { startHttp } from './http-app.js';
import {
  expectedOf,
  hadHiddenField,
  inputFault,
  inputHandler,
  outcomeOf,
  randomInputCase,
  randomPipe,
  referenceOf,
  textReferenceOf,
} from './inputs.js';
import { randomOf, runs, times } from './random.js';
import { explaining, Report } from './report.js';
import {
  compareResult,
  knowsItsType,
  mayKeepExposedNames,
  type ResultCase,
  randomResultCase,
  resultHandler,
} from './results.js';
import type { Answer } from './routes.js';

const AS_STOCK = "In additive mode, JSON must be exactly Nest's";
const isSame = (a: Answer, b: Answer) => isDeepStrictEqual([a.status, a.text, a.taken], [b.status, b.text, b.taken]);

/** Each way to send an input to the route at `path`, as the arguments of a request. */
const SENDERS = {
  JSON: (path, input) => [path, { 'content-type': JSON_TYPE }, JSON.stringify(input)],
  NSON: (path, input) => [path, { 'content-type': NSON }, nsonOf(input)],
  form: (path, input) => [path, { 'content-type': FORM }, String(new URLSearchParams(input))],
  query: (path, input) => [`${path}?${new URLSearchParams(input)}`],
};

async function compareInputs(platform: string, routes, pipe, report: Report) {
  const handlers = (taken) =>
    routes.flatMap((route) => [
      [Post(route.dto.name), inputHandler(route, Body, taken)],
      [Get(route.dto.name), inputHandler(route, Query, taken)],
    ]);
  const references = (taken) =>
    routes.flatMap((route) => [
      [Post(route.dto.name), inputHandler(referenceOf(route), Body, taken)],
      [Post(`text/${route.dto.name}`), inputHandler(textReferenceOf(route), Body, taken)],
    ]);
  const askReference = await startHttp(platform, 'stock', references, { pipe: pipe && { ...pipe, transform: true } });
  const apps = {};
  for (const mode of ['stock', ...modes]) {
    apps[mode] = await startHttp(platform, mode, handlers, { pipe }).catch(explaining(routes));
  }

  async function compare(route, input, formats: string[]) {
    const path = route.dto.name;
    const isText = formats.includes('query');
    const reference = await askReference(...SENDERS.JSON(isText ? `text/${path}` : path, input));
    const outcome = outcomeOf(route, expectedOf(route, input, reference, { isText }));
    report.count(outcome, `${outcome} as ${formats[0]}`);
    if (outcome === 'accepted' && hadHiddenField(route, input, reference)) report.count('hidden field in the input');
    for (const format of formats) {
      const request = SENDERS[format](path, input);
      for (const mode of modes) {
        const ours = await apps[mode](...request);
        const how = `${mode}, ${format}`;
        const stock = mode === 'additive' && format === 'JSON' ? await apps.stock(...request) : undefined;
        const expected = expectedOf(route, input, reference, { isText, isAdditive: mode === 'additive' });
        if (stock) report.add(isSame(stock, ours) ? undefined : AS_STOCK, how, route, input, stock, ours);
        else report.add(inputFault(route, expected, ours), how, route, input, expected, ours);
      }
    }
  }

  for (const route of routes) {
    for (const input of route.bodies) await compare(route, input, ['JSON', 'NSON']);
    for (const input of route.texts) await compare(route, input, ['query', 'form']);
  }
}

/** The interceptors of the other routes expect a result, and would get an event. */
const hasEvents = ({ typed, interceptors }: ResultCase) =>
  !typed && interceptors.every((step) => step === 'serializer');

function resultHandlers(route: ResultCase) {
  const events = resultHandler(route);
  const sse = [Sse(`events/${route.dto.name}`), { ...events, handle: () => of({ data: events.handle() }) }];
  return [[Get(route.dto.name), resultHandler(route)], ...(hasEvents(route) ? [sse] : [])];
}

async function compareResults(platform: string, routes: ResultCase[], cache: string, report: Report) {
  const apps = {};
  for (const mode of ['stock', ...modes]) {
    const imports = [CacheModule.register(cache === 'text' ? { stores: [new Keyv()] } : {})];
    const handlers = () => routes.flatMap(resultHandlers);
    apps[mode] = await startHttp(platform, mode, handlers, { imports }).catch(explaining(routes));
  }

  for (const route of routes) {
    const path = route.dto.name;
    const stock = await apps.stock(path);
    expect(stock.status).toBe(200);
    const add = (rule, how, expected, ours) => report.add(rule, how, route, route.items, expected, ours);

    function faultOf(mode: string, format: string, ours: Answer) {
      if (mode === 'additive' && ours.format === 'JSON' && !isSame(stock, ours)) return AS_STOCK;
      if (ours.status !== 200) return 'A result that Nest sends must be sent';
      if (ours.format !== format && (format === 'JSON' || knowsItsType(route))) return 'Accept must choose the format';
      if (mode === 'additive' && ours.format === 'JSON') return undefined;
      const { met, fault } = compareResult(route, stock.data, ours, mode);
      if (mode === 'layout' && format === 'JSON' && ours.cache !== 'HIT') report.count(...met);
      return fault;
    }

    for (const mode of modes) {
      async function ask(format: string, query = '') {
        const ours = await apps[mode](path + query, { accept: format === 'NSON' ? NSON : JSON_TYPE });
        add(faultOf(mode, format, ours), `${mode}, ${format}${ours.cache ? `, cache ${ours.cache}` : ''}`, stock, ours);
        return ours;
      }
      // The query is part of the cache's key, so each format has a miss.
      const first = { JSON: await ask('JSON', '?JSON'), NSON: await ask('NSON', '?NSON') };
      for (const filledBy of route.interceptors.includes('cache') ? ['JSON', 'NSON'] : []) {
        for (const [format, miss] of Object.entries(first)) {
          const hit = await ask(format, `?${filledBy}`);
          if (miss.status !== 200) continue;
          report.count('cache hit');
          // In additive mode, a cached result whose type is not known may fall back to Nest's JSON.
          const isEqual = isDeepStrictEqual(hit.data, miss.data) || (mode === 'additive' && hit.format !== miss.format);
          // Without @NsonResponse, a hit may have lost its class and so the names on the wire. `ask` has checked the rest.
          if (hit.cache === 'HIT' && (isEqual || mayKeepExposedNames(route, hit))) continue;
          add('A second request must be a hit that equals the miss', `${mode}, ${format} after ${filledBy}`, miss, hit);
        }
      }
      if (hasEvents(route)) {
        report.count('event');
        const event = await apps[mode](`events/${path}`);
        const isEqual = isDeepStrictEqual(event.data, first.JSON.data);
        if (!isEqual) add('An event must show what a result shows', `${mode}, @Sse`, first.JSON, event);
      }
    }
  }
}

describe.each(platforms)('%s', (platform) => {
  test('a handler gets what it gets in Nest, or the layout refuses the input', async () => {
    const random = randomOf(`${platform} inputs`);
    const report = new Report();
    const routes = (count: number, pipe?) => times(count, (index) => randomInputCase(random, `In${index}`, pipe));
    await compareInputs(platform, routes(2 * runs), undefined, report);
    for (const pipe of [{ whitelist: true, transform: true }, randomPipe(random)]) {
      await compareInputs(platform, routes(Math.ceil(runs / 2), pipe), pipe, report);
    }
    report.finish({
      accepted: 3 * runs,
      'accepted as query': runs / 3,
      'refused by the app': runs,
      'refused by the layout': runs / 2,
      'hidden field in the input': runs / 2,
    });
  });

  test('a result shows what it shows in Nest, without hidden and undeclared properties', async () => {
    const random = randomOf(`${platform} results`);
    const report = new Report();
    for (const cache of ['memory', 'text'] as const) {
      const routes = times(2 * runs, (index) => randomResultCase(random, `Out${index}`, cache));
      await compareResults(platform, routes, cache, report);
    }
    const some = runs / 3;
    report.finish({
      sent: 2 * runs,
      hidden: some,
      'hidden by Nest': some,
      undeclared: some,
      'cache hit': runs,
      event: some,
    });
  });
});
