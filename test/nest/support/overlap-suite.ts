import { EventPattern, MessagePattern, Payload } from '@nestjs/microservices';
import { lastValueFrom, timeout } from 'rxjs';
import { expect } from 'vitest';
import { type sidesOf, until } from './beside-nest.js';

/** One method of a controller, with the topics of `TOPICS` that it is to get. */
export interface Listening {
  patterns: string[];
  gets: string;
  extras?: object;
  /** Whether the replicas share its messages. If not, each replica gets them all. */
  isShared?: boolean;
}

const TOPICS = ['a/b/c', 'a/x/c', 'a/b/x', 'a/x/x', 'z/b/c'];
const ROUNDS = 20;

/** Methods whose patterns include each other, overlap in part, repeat, and overlap within one method. */
export const overlapping = (one: string, rest: string, slash: string): Listening[] =>
  [
    { patterns: [`a/${one}/c`], gets: 'a/b/c a/x/c' },
    { patterns: [`a/b/${one}`], gets: 'a/b/c a/b/x' },
    { patterns: ['a/b/c'], gets: 'a/b/c' },
    { patterns: ['a/b/c', `${one}/b/c`, `z/${rest}`], gets: 'a/b/c z/b/c' },
  ].map((method) => ({ ...method, patterns: method.patterns.map((pattern) => pattern.replaceAll('/', slash)) }));

/** Starts two replicas, publishes to each topic, and counts how often each method has run for each message. */
export async function expectRuns(
  side: ReturnType<typeof sidesOf>[0],
  port: number,
  methods: Listening[],
  { slash = '/', server = {}, client = {}, qualifier = '' } = {},
) {
  const runs = [[], []];
  for (const own of runs) {
    class Replica {
      @MessagePattern(`${qualifier}ping`) ping() {
        return 'pong';
      }
    }
    for (const [index, { patterns, extras }] of methods.entries()) {
      const name = `method${index}`;
      Replica.prototype[name] = (message: string) => void own.push(`${name} ${message}`);
      Payload()(Replica.prototype, name, 0);
      const descriptor = Object.getOwnPropertyDescriptor(Replica.prototype, name);
      EventPattern(patterns, extras)(Replica.prototype, name, descriptor);
    }
    await side.serve(Replica, port, server);
  }
  const sender = side.client(port, client);
  const expected = [];
  for (const topic of TOPICS) {
    for (let round = 0; round < ROUNDS; round++) {
      await lastValueFrom(sender.emit(topic.replaceAll('/', slash), `${topic} ${round}`));
      for (const [index, { gets, isShared }] of methods.entries()) {
        if (gets.includes(topic)) expected.push(...Array(isShared ? 1 : 2).fill(`method${index} ${topic} ${round}`));
      }
    }
  }
  await until(() => expect(runs.flat().length).toBeGreaterThanOrEqual(expected.length));
  // These follow the events through the broker, so a surplus copy has arrived by then.
  for (let round = 0; round < ROUNDS; round++) await lastValueFrom(sender.send('ping', {}).pipe(timeout(10_000)));
  expect(runs.flat().sort()).toEqual(expected.sort());
  for (const own of runs) {
    expect(own).not.toEqual([]);
    expect(new Set(own).size).toBe(own.length);
  }
}

/** Starts two replicas that share their requests, and expects that the best handler of one replica answers each. */
export async function expectOneAnswer(side: ReturnType<typeof sidesOf>[0], port: number, patterns, server = {}) {
  const runs = [];
  class Replica {
    @MessagePattern(patterns.wide) wide(@Payload() round: number) {
      return runs.push(`wide ${round}`) && 'wide';
    }
    @MessagePattern(patterns.exact) exact(@Payload() round: number) {
      return runs.push(`exact ${round}`) && 'exact';
    }
  }
  for (const _ of [0, 1]) await side.serve(Replica, port, server);
  const client = side.client(port);
  const expected = [];
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, topic] of Object.entries(patterns.topics)) {
      expect(await lastValueFrom(client.send(topic, round).pipe(timeout(10_000)))).toBe(name);
      expected.push(`${name} ${round}`);
    }
  }
  expect(runs).toEqual(expected);
}
