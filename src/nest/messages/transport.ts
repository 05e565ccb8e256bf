// The pipeline for gateways and microservices. A call of any other transport passes it untouched.
import type { ExecutionContext } from '@nestjs/common';
import { map } from 'rxjs';
import type { NsonError } from '../../errors/error.js';
import { isObject } from '../../layout/properties.js';
import { asBuffer } from '../as-buffer.js';
import { holds, objectsIn } from '../contents.js';
import type { Handler } from '../handler.js';
import { parameterTypesOf, recordedParameters } from '../host/metadata.js';
import { Intake, type Source } from '../inbound/intake.js';
import type { Refusal } from '../inbound/refusal.js';
import { classOf } from '../outbound/copies.js';
import { toNson, toPropertyJson } from '../outbound/encode.js';
import { audienceOf } from '../outbound/serializer.js';
import { type Answer, type Binding, type Call, type Filter, type Transport } from '../pipeline.js';
import { checkTypes } from '../start-up.js';
import { Delivery, type IoEvent } from './delivery.js';
import { Encoded } from './payload.js';

/** A bad payload on its way to our own exception filter. */
class Refused {
  constructor(readonly error: NsonError) {}
}

export function deliveryIn(context: Pick<ExecutionContext, 'getArgs'>): Delivery | undefined {
  return context.getArgs().find((argument) => argument instanceof Delivery);
}

/** A gateway's `@ConnectedSocket()` and `@Ack()`, as Nest keys them. Any other decorator may read the payload. */
const NO_PAYLOAD = /^(0|13):/;

function mayTakePayload({ Host, method, callback }: Handler): boolean {
  const keys = Object.keys(recordedParameters(Host, method));
  return keys.length > 0
    ? !keys.every((key) => NO_PAYLOAD.test(key))
    : (parameterTypesOf(Host, method) ?? callback).length > 1;
}

/** Nest's own transports give bytes as a Buffer. The parts that have a layout keep the bytes that their types give. */
function withBuffers(data: unknown, { inputs }: Handler): unknown {
  const typed = new Set(objectsIn(inputs.map(({ key }) => Reflect.get(Object(data), key as string))));
  const root: Record<string, unknown> = { data };
  for (const object of objectsIn(root).filter((object) => !ArrayBuffer.isView(object) && !typed.has(object))) {
    for (const [key, part] of Object.entries(object))
      if (part instanceof Uint8Array) Reflect.set(object, key, asBuffer(part));
  }
  return root.data;
}

type WsResponse = { event: string; data: unknown };

function isWsResponse(result: unknown): result is WsResponse {
  return isObject(result) && !classOf(result) && typeof result.event === 'string' && 'data' in result;
}

function answerTo(delivery: Delivery, binding: Binding, context: ExecutionContext): Answer {
  const { kind, open, event } = delivery.terms;
  const { hasLayout, responseType } = binding.handler;
  const isOurs = !delivery.isText || hasLayout || responseType !== undefined;
  const audience = audienceOf(binding, context, {
    isStock: false,
    isEvent: kind === 'frame' ? isWsResponse : undefined,
  });
  const isNone = (result: unknown): boolean => result === undefined || (kind === 'frame' && result === null);

  /** `named` is the result again, if it names its event. */
  function show(result: unknown, named?: WsResponse): unknown {
    if (isNone(result) || (!isOurs && !holds(result, classOf))) return result;
    const data = named ? named.data : result;
    if (!delivery.isText) return new Encoded(toNson(data, responseType, audience), named?.event);
    const shown = toPropertyJson(data, responseType, audience, event !== undefined);
    return named ? { ...named, data: shown } : shown;
  }

  if (event) context.getArgs()[2] = event.showingAck(show);
  event?.admitted();
  const encode = map((returned) => {
    const result = open ? open(returned) : returned;
    if (kind === 'event' || isNone(result)) return undefined;
    return show(result, kind === 'frame' && isWsResponse(result) ? result : undefined);
  });
  return { audience, send: encode };
}

const payloadIndexIn = (context: ExecutionContext): number => (context.getType() === 'ws' ? 1 : 0);

function readEvent(delivery: Delivery, { bytes, checkSize }: IoEvent, handler: Handler): void {
  if (bytes) delivery.isText = !handler.hasLayout && !handler.responseType && mayTakePayload(handler);
  if (!handler.hasLayout) return;
  try {
    checkSize();
    if (bytes) delivery.read(bytes);
  } catch (thrown) {
    delivery.failure = thrown;
  }
}

function open(delivery: Delivery, binding: Binding, context: ExecutionContext): Call {
  const { handler, pipes } = binding;
  const { options, event } = delivery.terms;
  const [args, index] = [context.getArgs(), payloadIndexIn(context)];
  if (handler.mistake || handler.lostLayout) checkTypes(handler);
  if (event) readEvent(delivery, event, handler);
  const { exact, failure } = delivery;
  const body: Source = {
    dialect: exact === undefined ? 'json' : 'nson',
    exact,
    get data() {
      return args[index];
    },
    set data(value) {
      args[index] = delivery.data = value;
    },
    admitted(value) {
      delivery.data = value;
    },
  };
  body.data = exact === undefined || handler.bodyType ? delivery.data : withBuffers(delivery.data, handler);
  const { maxMemory, validate = true } = options;
  const exceptionFor = (refusal: Refusal): Refused => new Refused(refusal.toError());
  const intake = new Intake(handler, pipes, { sources: { body }, maxMemory, validate, exceptionFor });
  if (failure) intake.failure = () => new Refused(failure as NsonError);
  return { intake, answer: (context) => answerTo(delivery, binding, context) };
}

const REFUSALS: Filter = {
  exceptionMetatypes: [Refused],
  func: (refused, host) => deliveryIn(host)?.terms.refuse((refused as Refused).error),
};

/** A filter gets other arguments than the handler, which still have the payload as it came. */
const showingPayload = ({ func, exceptionMetatypes }: Filter): Filter => ({
  exceptionMetatypes,
  func(exception, host) {
    const delivery = deliveryIn(host);
    if (delivery) host.getArgs()[payloadIndexIn(host)] = delivery.data;
    return func(exception, host);
  },
});

/** Nest makes one array of arguments for each handler that a message reaches. */
const calls = new WeakMap<unknown[], Call>();
const recent: Binding[] = [];

/** The part of the pipeline that gateways and microservices share. */
export const messages: Omit<Transport, 'carries'> = {
  bind(binding, _config, contextId) {
    if (!contextId && recent.push(binding) === 1) queueMicrotask(() => takeBindings(() => false));
  },

  callOf(context, binding) {
    const delivery = context.getType() === 'http' ? undefined : deliveryIn(context);
    if (delivery && !calls.has(context.getArgs())) calls.set(context.getArgs(), open(delivery, binding, context));
    return calls.get(context.getArgs());
  },

  filters: (filters) => [...filters.map(showingPayload), REFUSALS],
};

/**
 * Nest tells a server or an adapter of a handler right after it has set that up. This gives the caller its own among those.
 * The others belong to Nest's transports, where on Nest 11 an interceptor would let one failing handler cancel the rest.
 */
export function takeBindings(isOwn: (binding: Binding, isLast: boolean) => boolean): Binding[] {
  const all = recent.splice(0);
  const own = all.filter((binding, index) => isOwn(binding, index === all.length - 1));
  for (const binding of all) if (!own.includes(binding)) binding.release?.();
  return own;
}
