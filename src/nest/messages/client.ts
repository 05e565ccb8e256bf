import { Logger } from '@nestjs/common';
import { ClientProxy, type ReadPacket, type WritePacket } from '@nestjs/microservices';
import { firstValueFrom, map, type Observable, ReplaySubject, Subject, takeUntil } from 'rxjs';
import { toValue } from '../../api/dynamic/index.js';
import { checkOptions } from '../../layout/option-names.js';
import { bool } from '../../layout/scalars.js';
import type { AnyType, Infer } from '../../layout/type.js';
import { u32 } from '../../types/numbers.js';
import { loadRules } from '../host/class-rules.js';
import { checkSize, type Envelope, entryOf, maxBytesFrom, readEnvelope, writeEnvelope } from './envelope.js';
import { reporter } from './failure.js';
import {
  addListener,
  type ClientLink,
  type Dial,
  type Listener,
  openRecord,
  type Sending,
  type Status,
} from './link.js';
import { decodePayload, encodePayload, type PayloadOptions } from './payload.js';

/** What every client takes, besides the address of its transport. */
export interface ClientOptions {
  /** The largest message, in and out. Default: 1 MiB. */
  maxBytes?: number;
  /** The estimated bytes that one response may become. Default: as in the core. */
  maxMemory?: number;
}

type SendOptions = PayloadOptions & { response?: AnyType };
type Outgoing = ReadPacket<{ value: unknown; options?: PayloadOptions; metadata?: Record<string, string> }>;

/** A Nest `ClientProxy` that speaks NSON over any link. After a lost connection, the next call connects anew. */
export class NsonClient extends ClientProxy<Record<Status, () => void>, Status> {
  readonly #dial: Dial;
  readonly #maxBytes: number;
  readonly #maxMemory: number | undefined;
  readonly #report = reporter(new Logger(NsonClient.name));
  readonly #pending = new Map<number, (packet: WritePacket) => void>();
  readonly #listeners = new ReplaySubject<Listener>();
  readonly #dialing = new Subject<void>();
  #connecting: Promise<ClientLink> | undefined;
  #link: ClientLink | undefined;
  #lastId = 0;

  /** @internal `names` are the options of the transport. */
  constructor(dial: Dial, options: ClientOptions, names: string[]) {
    super();
    checkOptions(options, [...names, 'maxBytes', 'maxMemory']);
    this.#dial = dial;
    this.#maxBytes = maxBytesFrom(options);
    this.#maxMemory = options.maxMemory;
  }

  /** Sends a request, and reads each response as `response`. */
  override send<Type extends AnyType>(
    pattern: unknown,
    data: unknown,
    options: PayloadOptions & { response: Type },
  ): Observable<Infer<Type>>;
  /** Sends a request, and reads each response as plain data. */
  override send<Result = unknown, Input = unknown>(
    pattern: unknown,
    data: Input,
    options?: PayloadOptions,
  ): Observable<Result>;
  override send(pattern: unknown, value: unknown, options?: SendOptions): Observable<unknown> {
    const responses = super.send<Uint8Array | undefined>(pattern, { value, options });
    return responses.pipe(map((bytes) => bytes && decodePayload(bytes, options?.response, this.#maxMemory)));
  }

  /** Sends an event. */
  override emit<Result = unknown, Input = unknown>(
    pattern: unknown,
    value: Input,
    options?: PayloadOptions,
  ): Observable<Result> {
    return super.emit(pattern, { value, options });
  }

  /** Connects now, rather than at the first call. */
  async connect(): Promise<void> {
    this.#connecting ??= this.#open().catch((error) => {
      this.#connecting = undefined;
      throw error;
    });
    await this.#connecting;
  }

  /** Fails the requests that are still open, and disconnects. */
  async close(): Promise<void> {
    const link = await this.#connecting?.catch(() => undefined);
    this.#disconnect(new Error('The client was closed'));
    await link?.close();
  }

  /** Listens to `'connected'` or `'disconnected'`, or to an event of the transport's own library, such as `'error'`. */
  override on(event: string, callback: (...args: never[]) => void): void {
    addListener(this.status, this.#listeners, [event, callback] as Listener);
  }

  /** The connection of the transport's own library. */
  unwrap<Native>(): Native {
    return this.#connected().native as Native;
  }

  /** @internal Nest 12 calls the dispatch hook here, which is to see the data as it was given. */
  protected override createPacket(pattern: unknown, data: unknown): ReadPacket {
    const given = data as Outgoing['data'];
    const { metadata } = super.createPacket(pattern, given.value);
    const texts = Object.entries(metadata ?? {}).filter(([, value]) => typeof value === 'string');
    return { pattern, data: { ...given, metadata: metadata && Object.fromEntries(texts) } };
  }

  /** Nest's hook behind `send`. */
  protected publish({ pattern, data }: Outgoing, callback: (packet: WritePacket) => void): () => void {
    const link = this.#connected();
    const route = this.normalizePattern(pattern);
    const [payload, sending] = encode(data);
    const id = (this.#lastId + 1) >>> 0;
    this.#lastId = id;
    const head = { id: toValue(id, { type: u32 }), ...link.head(route, sending) };
    const envelope = writeEnvelope(head, payload, this.#maxBytes);
    this.#pending.set(id, callback);
    const ending = new Subject<void>();
    link.request(route, envelope, { ...sending, ended: firstValueFrom(ending) }).catch((err) => callback({ err }));
    return () => {
      this.#pending.delete(id);
      ending.next();
    };
  }

  /** Nest's hook behind `emit`. */
  protected async dispatchEvent<Result>({ pattern, data }: Outgoing): Promise<Result> {
    const [payload, sending] = encode(data);
    checkSize(payload.length, this.#maxBytes);
    return (await this.#connected().event(this.normalizePattern(pattern), payload, sending)) as Result;
  }

  #connected(): ClientLink {
    if (!this.#link) throw new Error('The client is not connected');
    return this.#link;
  }

  async #open(): Promise<ClientLink> {
    await loadRules();
    this.#dialing.next();
    let link: ClientLink | undefined;
    let cause: unknown;
    link = await this.#dial({
      listeners: this.#listeners.pipe(takeUntil(this.#dialing)),
      maxBytes: this.#maxBytes,
      reply: (bytes) => this.#receive(bytes),
      report(error) {
        cause = error;
      },
      status: (status) => {
        const isLost = status === 'disconnected' && link && link === this.#link;
        if (isLost) this.#disconnect(new Error('The connection was lost', { cause }));
      },
    });
    this.#link = link;
    this._status$.next('connected');
    return link;
  }

  #disconnect(err: Error): void {
    this.#link = this.#connecting = undefined;
    for (const callback of [...this.#pending.values()]) callback({ err });
    this._status$.next('disconnected');
  }

  #receive(bytes: Uint8Array): void {
    let callback: ((packet: WritePacket) => void) | undefined;
    try {
      const envelope = readEnvelope(bytes);
      callback = this.#pending.get(entryOf(envelope, 'id', u32));
      checkSize(bytes.length, this.#maxBytes);
      callback?.(packetOf(envelope, this.#maxMemory));
    } catch (err) {
      if (callback) callback({ err });
      else this.#report(err, 'a reply');
    }
  }
}

function encode({ value, options, metadata }: Outgoing['data']): [Uint8Array, Sending] {
  const [data, sending] = openRecord(value);
  return [encodePayload(data, options), { ...sending, metadata }];
}

function packetOf(envelope: Envelope, maxMemory: number | undefined): WritePacket {
  const err = envelope.error && decodePayload(envelope.error, undefined, maxMemory);
  // A peer may write an absent error as null, and Nest's client takes any falsy error for a success.
  if (err !== undefined && err !== null) return { err: err || new Error(String(err)) };
  return { response: envelope.data, isDisposed: entryOf(envelope, 'done', bool) };
}
