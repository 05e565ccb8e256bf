import type { ArgumentMetadata } from '@nestjs/common';
import type { ValidationError, ValidatorOptions } from 'class-validator';
import { isDecorated } from '../layout/declaration.js';
import { isObject } from '../layout/properties.js';
import type { AnyType, Class } from '../layout/type.js';
import { decoratedClassOf, holds } from './contents.js';
import { judgeWith, type OpenPipe, pipePrototype } from './internals.js';
import { loadChecks } from './optional.js';
import { applyTransforms } from './transforms.js';
import { unknownKeys } from './unknown-keys.js';

interface Mark {
  /** `undefined` for a value that pipes hand on unchecked, because its items or its owner are checked. */
  readonly type: AnyType | undefined;
  /** The JSON data that it was read from. */
  readonly json?: unknown;
  transformed?: boolean;
}

const marks = new WeakMap<object, Mark>();
let isProtecting = false;

/** Tells `ValidationPipe` that `value` was decoded as `type`. Without a type, it hands the value on unchecked. */
export function markDecoded(value: unknown, type: AnyType | undefined, json?: unknown): void {
  if (typeof value === 'object' && value !== null) marks.set(value, { type, json });
}

/** The same properties, as class-validator must see them to check them against `Target`. */
export function seenAs(Target: Class, value: unknown): object {
  const { constructor: _, ...properties } = Object.getOwnPropertyDescriptors(isObject(value) ? value : {});
  return Object.create(Target.prototype, properties);
}

async function errorsOf(
  pipe: OpenPipe,
  value: object,
  mark: Mark,
  options: ValidatorOptions,
): Promise<ValidationError[]> {
  const type = mark.type as AnyType;
  const unknown = options.whitelist && options.forbidNonWhitelisted ? unknownKeys(type, value, mark.json) : [];
  if (!mark.transformed) {
    mark.transformed = true;
    await applyTransforms(type, value, pipe.transformOptions);
  }
  // The layout has done the work of these three: it knows every field, and has dropped every other key.
  const rest = { ...options, whitelist: false, forbidNonWhitelisted: false, forbidUnknownValues: false };
  const { expectedType } = pipe;
  const isInstance = decoratedClassOf(value) !== undefined;
  if (isInstance && expectedType && !(value instanceof expectedType)) {
    return [...unknown, ...(await pipe.validate(seenAs(expectedType, value), rest))];
  }
  const hasOwnWay = isInstance && (pipe.validate !== pipePrototype.validate || !(await loadChecks()));
  return [...unknown, ...(await (hasOwnWay ? pipe.validate(value, rest) : errorsIn(type, value, rest)))];
}

/** What the validators refuse in a decoded value. An exception that one of them throws stays as it is. */
export async function errorsIn(type: AnyType, value: unknown, options?: ValidatorOptions): Promise<ValidationError[]> {
  const checks = await loadChecks();
  try {
    return (await checks?.findErrors(type, value, options)) ?? [];
  } catch (thrown) {
    throw (thrown as Error).cause ?? thrown;
  }
}

/** An earlier pipe may have copied a decoded value. Its bytes must not reach class-transformer either. */
function adoptCopy(value: unknown, { metatype, type }: ArgumentMetadata): unknown {
  if (type !== 'body' || !isDecorated(metatype) || !isObject(value) || ArrayBuffer.isView(value)) return value;
  if (!holds(value, (part) => ArrayBuffer.isView(part) && !Buffer.isBuffer(part))) return value;
  const instance = value instanceof metatype ? value : seenAs(metatype, value);
  markDecoded(instance, metatype);
  return instance;
}

/** Makes every `ValidationPipe` validate a marked value in place and hand it on whole. Other values go on as before. */
export function protectDecodedValues(): void {
  if (isProtecting) return;
  isProtecting = true;
  const stock = pipePrototype.transform;
  pipePrototype.transform = async function (given, metadata) {
    // A part of a decoded body, which cannot carry a mark.
    if (typeof given === 'bigint' && metadata.type === 'body') return given;
    const value = (marks.has(given as object) ? given : adoptCopy(given, metadata)) as object;
    const mark = marks.get(value);
    if (!mark) return stock.call(this, given, metadata);
    const isSkipped = (metadata.type === 'custom' || isDecorated(metadata.metatype)) && !this.toValidate(metadata);
    if (!mark.type || isSkipped) return value;
    await judgeWith(this, stock, (options) => errorsOf(this, value, mark, options));
    return value;
  };
}
