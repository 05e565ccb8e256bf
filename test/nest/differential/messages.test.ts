// The comparison of http.test.ts for gateways and microservices, against Nest's own adapters and server.
import 'reflect-metadata';
import { once } from 'node:events';
import { Catch, Controller, UseFilters } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ClientTCP, MessagePattern, Payload, ServerTCP } from '@nestjs/microservices';
import { IoAdapter } from '@nestjs/platform-socket.io';
import { WsAdapter } from '@nestjs/platform-ws';
import { MessageBody, SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import { deserialize, dynamic, toPlain } from 'nson';
import { NsonModule } from 'nson/nest';
import { NsonIoAdapter } from 'nson/nest/socket.io';
import { NsonTcpClient, NsonTcpServer } from 'nson/nest/tcp';
import { NsonWsAdapter } from 'nson/nest/ws';
import { firstValueFrom, throwError } from 'rxjs';
import { io } from 'socket.io-client';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { nsonOf } from '../parity/client.js';
import { startApp } from '../support/app.js';
import { freePort } from '../support/messages.js';
import {
  expectedOf,
  hadHiddenField,
  inputFault,
  inputHandler,
  outcomeOf,
  randomInputCase,
  referenceOf,
} from './inputs.js';
import { randomOf, runs, times } from './random.js';
import { explaining, Report } from './report.js';
import { compareResult, randomResultCase, resultHandler } from './results.js';
import { type Answer, classWith, moduleOf } from './routes.js';

const plainOf = (bytes: Uint8Array) => toPlain(deserialize(dynamic, bytes));
const importsOf = (isOurs: boolean) => (isOurs ? [NsonModule.forRoot()] : []);

/** An HttpException of a pipe keeps its status. Any other error of a message counts as a 400. */
const refusalOf = (error): Answer => ({ status: error.getStatus?.() ?? 400, data: error.getResponse?.() ?? error });

/** Answers through `settle` and sends nothing, because Nest tells a client nothing of what a pipe has thrown. */
function filterOf(settle: (answer: Answer) => void) {
  class Filter {
    catch(error: unknown) {
      settle(refusalOf(error));
      return throwError(() => 'refused');
    }
  }
  Catch()(Filter);
  return UseFilters(new Filter());
}

async function startGateway(Adapter, isOurs: boolean, handlers, settle) {
  const subscribed = handlers.map(([name, handler]) => [SubscribeMessage(name), handler]);
  const { url } = await startApp('express', {
    imports: importsOf(isOurs),
    providers: [classWith([WebSocketGateway(), filterOf(settle)], subscribed)],
    setUp: (app) => app.useWebSocketAdapter(new Adapter(app)),
  });
  return url;
}

/** `start` returns a function that sends a message. Each answer goes to `settle`. */
const TRANSPORTS = {
  ws: {
    formats: ['JSON', 'NSON'],
    Parameter: MessageBody,
    async start(isOurs: boolean, handlers, settle) {
      const url = await startGateway(isOurs ? NsonWsAdapter : WsAdapter, isOurs, handlers, settle);
      const socket = new WebSocket(url.replace('http', 'ws'));
      onTestFinished(() => socket.terminate());
      await once(socket, 'open');
      socket.on('message', (bytes: Buffer, isBinary) => {
        const frame = isBinary ? plainOf(bytes) : JSON.parse(String(bytes));
        if (frame.event === 'exception') settle(refusalOf(frame.data));
        else settle({ status: 200, format: isBinary ? 'NSON' : 'JSON', data: isBinary ? frame.data : frame });
      });
      return (event, data, format) => socket.send((format === 'NSON' ? nsonOf : JSON.stringify)({ event, data }));
    },
  },
  'socket.io': {
    formats: ['JSON', 'NSON'],
    Parameter: MessageBody,
    async start(isOurs: boolean, handlers, settle) {
      const url = await startGateway(isOurs ? NsonIoAdapter : IoAdapter, isOurs, handlers, settle);
      const socket = io(url, { transports: ['websocket'], reconnection: false });
      onTestFinished(() => void socket.close());
      socket.on('exception', (error) => settle(refusalOf(ArrayBuffer.isView(error) ? plainOf(error) : error)));
      function acknowledge(data) {
        if (ArrayBuffer.isView(data)) settle({ status: 200, format: 'NSON', data: plainOf(data) });
        // An error in the acknowledgement only repeats the event `exception`, or what the filter has seen.
        else if (data?.status !== 'error') settle({ status: 200, format: 'JSON', data });
      }
      return (event, data, format) => socket.emit(event, format === 'NSON' ? nsonOf(data) : data, acknowledge);
    },
  },
  TCP: {
    formats: ['NSON'],
    Parameter: Payload,
    async start(isOurs: boolean, handlers, settle) {
      const [Server, Client] = isOurs ? [NsonTcpServer, NsonTcpClient] : [ServerTCP, ClientTCP];
      const address = { host: '127.0.0.1', port: await freePort() };
      const patterns = handlers.map(([name, handler]) => [MessagePattern(name), handler]);
      const controllers = [classWith([Controller(), filterOf(settle)], patterns)];
      const options = { strategy: new Server(address), logger: false, abortOnError: false };
      const app = await NestFactory.createMicroservice(moduleOf({ imports: importsOf(isOurs), controllers }), options);
      onTestFinished(() => app.close());
      await app.listen();
      const client = new Client(address);
      onTestFinished(() => client.close());
      return (pattern, data, format) =>
        firstValueFrom(client.send(pattern, data)).then(
          (result) => settle({ status: 200, format, data: result }),
          (error) => settle(refusalOf(error)),
        );
    },
  },
};

describe.each(Object.entries(TRANSPORTS))('%s', (name, { formats, Parameter, start }) => {
  async function connect(isOurs: boolean, handlers) {
    const taken = [];
    let settle: (answer: Answer) => void;
    const send = await start(isOurs, handlers(taken), (answer) => settle(answer));
    return async (pattern: string, data: object, format = 'JSON'): Promise<Answer> => {
      const answered = new Promise<Answer>((resolve) => {
        settle = resolve;
      });
      await send(pattern, data, format);
      return { ...(await answered), taken: taken.pop() };
    };
  }

  test('a handler gets what it gets in Nest, or the layout refuses the payload', async () => {
    const random = randomOf(`${name} inputs`);
    const routes = times(runs, (index) => randomInputCase(random, `In${index}`));
    const handlersOf = (all) => (taken) => all.map((route) => [route.dto.name, inputHandler(route, Parameter, taken)]);
    const stock = await connect(false, handlersOf(routes.map(referenceOf)));
    const ours = await connect(true, handlersOf(routes)).catch(explaining(routes));
    const report = new Report();
    for (const route of routes) {
      for (const input of route.bodies) {
        const reference = expectedOf(route, input, await stock(route.dto.name, input));
        const outcome = outcomeOf(route, reference);
        report.count(outcome);
        if (outcome === 'accepted' && hadHiddenField(route, input, reference)) report.count('hidden field');
        for (const format of formats) {
          const answer = await ours(route.dto.name, input, format);
          report.add(inputFault(route, reference, answer), format, route, input, reference, answer);
        }
      }
    }
    const some = runs / 12;
    report.finish({ accepted: runs, 'refused by the app': some, 'refused by the layout': some, 'hidden field': some });
  });

  test('a result shows what it shows in Nest, without hidden and undeclared properties', async () => {
    const random = randomOf(`${name} results`);
    const routes = times(2 * runs, (index) => randomResultCase(random, `Out${index}`));
    const handlers = () => routes.map((route) => [route.dto.name, resultHandler(route)]);
    const stock = await connect(false, handlers);
    const ours = await connect(true, handlers).catch(explaining(routes));
    const report = new Report();
    for (const route of routes) {
      const expected = await stock(route.dto.name, {});
      expect(expected.status).toBe(200);
      for (const format of formats) {
        const answer = await ours(route.dto.name, {}, format);
        const { met, fault } = compareResult(route, expected.data, answer, 'messages');
        if (format === 'NSON') report.count(...met);
        const rule = answer.format === format ? fault : 'A result must be sent, in the format of the request';
        report.add(rule, format, route, route.items, expected, answer);
      }
    }
    report.finish({ sent: runs, hidden: runs / 8, 'hidden by Nest': runs / 8, undeclared: runs / 8 });
  });
});
