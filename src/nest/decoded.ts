import { type ArgumentMetadata, ValidationPipe } from '@nestjs/common';
import type { ValidationError, ValidatorOptions } from 'class-validator';
import { isDecorated } from '../layout/declaration.js';
import { isObject } from '../layout/properties.js';
import type { AnyType } from '../layout/type.js';
import { decoratedClassOf, holds } from './contents.js';
import { type BodyParameter, judgeWith, type OpenPipe, pipePrototype } from './internals.js';
import { askPipe, errorsIn, seenAs } from './refusals.js';
import { applyTransforms } from './transforms.js';
import { unknownKeys } from './unknown-keys.js';
import { isKnownAsStock, validatesAsStock, watchValidatorPackage } from './validator-package.js';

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

/** Marks each part of a decoded body that a parameter takes by its name. */
export function markParts(body: unknown, parameters: readonly BodyParameter[]): void {
  for (const { key } of parameters) {
    if (key !== undefined && isObject(body)) markDecoded(body[key], decoratedClassOf(body[key]));
  }
}

/** Whether a pipe, given as a class or an instance, is the stock `ValidationPipe` or extends it. */
export function isValidationPipe(pipe: unknown): boolean {
  return pipe === ValidationPipe || (typeof pipe === 'function' ? pipe.prototype : pipe) instanceof ValidationPipe;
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
  const { expectedType } = pipe;
  const isRetyped = expectedType && decoratedClassOf(value) && !(value instanceof expectedType);
  const isStock = !isRetyped && (isKnownAsStock(pipe) || (await validatesAsStock(pipe)));
  const subject = isRetyped ? seenAs(expectedType, value) : value;
  const errors = await (isStock ? errorsIn(type, value, options) : askPipe(pipe, subject, options, !!isRetyped));
  return unknown.length > 0 ? [...unknown, ...errors] : errors;
}

/** Nest 12 asks for errors without their `target`. */
function shownAs(errors: ValidationError[], options: ValidatorOptions): ValidationError[] {
  if (options.validationError?.target !== false) return errors;
  for (const error of errors) {
    delete error.target;
    shownAs(error.children ?? [], options);
  }
  return errors;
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
  watchValidatorPackage();
  const stock = pipePrototype.transform;
  pipePrototype.transform = async function (given, metadata) {
    // A part of a decoded body, which cannot carry a mark.
    if (typeof given === 'bigint' && metadata.type === 'body') return given;
    const value = (marks.has(given as object) ? given : adoptCopy(given, metadata)) as object;
    const mark = marks.get(value);
    if (!mark) return stock.call(this, given, metadata);
    const isSkipped = (metadata.type === 'custom' || isDecorated(metadata.metatype)) && !this.toValidate(metadata);
    if (!mark.type || isSkipped) return value;
    // A valid value needs nothing from the stock `transform`, unless the pipe's own `validate` is to be asked.
    const found =
      isKnownAsStock(this) && !this.expectedType && (await errorsOf(this, value, mark, this.validatorOptions));
    if (found && found.length === 0) return value;
    await judgeWith(this, stock, async (options) =>
      found ? shownAs(found, options) : errorsOf(this, value, mark, options),
    );
    return value;
  };
}
