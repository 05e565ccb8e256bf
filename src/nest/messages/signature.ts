import type { ExecutionContext } from '@nestjs/common';
import { ROUTE_ARGS_METADATA } from '@nestjs/common/constants.js';
import { MetadataScanner } from '@nestjs/core';
import { isDecorated } from '../../layout/declaration.js';
import type { Class } from '../../layout/type.js';
import { checkHandler } from '../check-handler.js';
import { isValidationPipe } from '../decoded.js';
import { bodyTypeOf, type HandlerTypes, responseTypeOf } from '../decorators.js';
import { bodyParametersOf, boundPipesOf } from '../internals.js';

/** What the decorators of a message handler say. */
export interface Signature extends HandlerTypes {
  /** Whether the payload, or a part of it, has a layout. */
  readonly hasLayout: boolean;
  /** Whether a parameter may get the payload. */
  readonly takesPayload: boolean;
  /** Whether a `ValidationPipe` on the class, the method or a parameter gets the payload, or its part `key`. */
  isPiped(key: string | undefined): boolean;
}

const known = new WeakMap<Class, Map<unknown, Signature>>();

/** A gateway's `@ConnectedSocket()` and `@Ack()`, as Nest keys them. Any other decorator may read the payload. */
const NO_PAYLOAD = /^(0|13):/;

function mayTakePayload(Host: Class, method: string, payloadIndex: number): boolean {
  const keys = Object.keys(Reflect.getMetadata(ROUTE_ARGS_METADATA, Host, method) ?? {});
  if (keys.length > 0) return !keys.every((key) => NO_PAYLOAD.test(key));
  return (
    (Reflect.getMetadata('design:paramtypes', Host.prototype, method) ?? Host.prototype[method])?.length > payloadIndex
  );
}

/** Throws for a handler that could only fail or do harm. */
export function readSignature(Host: Class, method: string, payloadIndex: number): Signature {
  const parameters = bodyParametersOf(Host, method);
  const pipes = boundPipesOf(Host, method);
  const positional = Reflect.getMetadata('design:paramtypes', Host.prototype, method)?.[payloadIndex];
  const bodyType =
    bodyTypeOf(Host, method) ?? (parameters.length === 0 && isDecorated(positional) ? positional : undefined);
  const responseType = responseTypeOf(Host, method);
  checkHandler(Host, method, { bodyType, responseType, parameters });
  const piped = parameters.filter((parameter) => [...pipes, ...parameter.pipes].some(isValidationPipe));
  const isPiped = (key: string | undefined): boolean => piped.some((parameter) => parameter.key === key);
  const hasLayout = bodyType !== undefined || parameters.some(({ declared }) => isDecorated(declared));
  return {
    bodyType,
    responseType,
    parameters,
    hasLayout,
    takesPayload: mayTakePayload(Host, method, payloadIndex),
    isPiped,
  };
}

/** `payloadIndex` is where a handler without parameter decorators gets the payload. */
export function signatureOf(context: ExecutionContext, payloadIndex: number): Signature {
  const [Host, handler] = [context.getClass() as Class, context.getHandler()];
  const signatures = known.get(Host) ?? new Map<unknown, Signature>();
  let signature = signatures.get(handler);
  if (!signature) {
    const methods = new MetadataScanner().getAllMethodNames(Host.prototype);
    signature = readSignature(
      Host,
      methods.find((name) => Host.prototype[name] === handler) ?? handler.name,
      payloadIndex,
    );
    known.set(Host, signatures.set(handler, signature));
  }
  return signature;
}
