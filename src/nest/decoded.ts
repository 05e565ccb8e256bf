import { type ArgumentMetadata, ValidationPipe } from '@nestjs/common';
import type { ValidationError, ValidatorOptions } from 'class-validator';
import { isDecorated } from '../layout/declaration.js';
import { isObject } from '../layout/properties.js';
import type { AnyType } from '../layout/type.js';
import { type Allowance, firstErrors, MOST_REFUSALS } from '../validate/limit.js';
import { validateLarge } from './bounded-validation.js';
import { decoratedClassOf, holds, isPlain } from './contents.js';
import { type BodyParameter, checkMetadata, isA, judgeWith, type OpenPipe, pipePrototype } from './internals.js';
import { patch, unsupported } from './patch.js';
import { askPipe, errorsIn, seenAs } from './refusals.js';
import type { TransformOptions } from './transformer.js';
import { applyTransforms } from './transforms.js';
import { unknownKeys } from './unknown-keys.js';
import { isKnownAsStock, validatesAsStock, watchValidatorPackage } from './validator-package.js';

interface Mark {
  /** `undefined` for a value that pipes hand on unchecked, because its items or its owner are checked. */
  readonly type: AnyType | undefined;
  /** The JSON data that it was read from. */
  readonly json?: unknown;
  /** The pipe is to leave hidden fields as their class sets them. */
  readonly strips?: boolean;
  transformed?: boolean;
}

const marks = new WeakMap<object, Mark>();
/** Values whose errors are limited, with the allowance that they share, if any. */
const allowances = new WeakMap<object, Allowance | undefined>();

/** Tells `ValidationPipe` that `value` was decoded as `type`. Without a type, it hands the value on unchecked. */
export function markDecoded(value: unknown, type: AnyType | undefined, json?: unknown, strips = false): void {
  if (typeof value === 'object' && value !== null) marks.set(value, { type, json, strips });
}

/** Limits the errors of a body, and of each part that a pipe may get. For a `ParseArrayPipe`, the items share one limit. */
export function limitErrors(body: unknown, hasItemPipe: boolean): void {
  if (typeof body !== 'object' || body === null) return;
  const shared = hasItemPipe && Array.isArray(body) ? { left: MOST_REFUSALS } : undefined;
  allowances.set(body, undefined);
  for (const part of Array.isArray(body) || isPlain(body) ? Object.values(body) : []) {
    if (typeof part === 'object' && part !== null) allowances.set(part, shared);
  }
}

/** Marks each part of a decoded body that a parameter takes by its name. */
export function markParts(body: unknown, parameters: readonly BodyParameter[]): void {
  for (const { key } of parameters) {
    if (key !== undefined && isObject(body)) markDecoded(body[key], decoratedClassOf(body[key]));
  }
}

/** Whether a pipe, given as a class or an instance, is the stock `ValidationPipe` or extends it. */
export function isValidationPipe(pipe: unknown): boolean {
  return isA(ValidationPipe, pipe);
}

/** The options by which these pipes hide fields, or `undefined` where a pipe does not show them. */
export function transformOptionsOf(pipes: readonly unknown[]): TransformOptions | undefined {
  const stock = pipes.find(isValidationPipe) as OpenPipe | undefined;
  if (!stock) return pipes.length === 0 ? {} : undefined;
  return typeof stock === 'function' && stock !== ValidationPipe ? undefined : (stock.transformOptions ?? {});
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
    await applyTransforms(type, value, pipe.transformOptions, mark.strips);
  }
  const { expectedType } = pipe;
  const isRetyped = expectedType && decoratedClassOf(value) && !(value instanceof expectedType);
  const isStock = !isRetyped && (isKnownAsStock(pipe) || (await validatesAsStock(pipe)));
  const subject = isRetyped ? seenAs(expectedType, value) : value;
  const errors = await (isStock ? errorsIn(type, value, options) : askPipe(pipe, subject, options, !!isRetyped));
  return firstErrors([...unknown, ...errors], allowances.get(value));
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

/** The pipe as it is, except that it finds no more errors than `allowance` has left. */
function limited(pipe: OpenPipe, allowance: Allowance | undefined): OpenPipe {
  async function validate(object: object, options: ValidatorOptions): Promise<ValidationError[]> {
    let count = 0;
    const isLarge = holds(object, () => ++count > MOST_REFUSALS) && (await validatesAsStock(pipe));
    return firstErrors(await (isLarge ? validateLarge(object, options) : pipe.validate(object, options)), allowance);
  }
  return new Proxy(pipe, {
    get(_, key) {
      const member: unknown = key === 'validate' ? validate : Reflect.get(pipe, key);
      return typeof member === 'function' && key !== 'expectedType' ? member.bind(pipe) : member;
    },
  });
}

/** Makes every `ValidationPipe` validate a marked value in place and hand it on whole. Other values go on as before. */
export function protectDecodedValues(): void {
  for (const method of ['validate', 'toValidate']) {
    if (!(method in pipePrototype)) throw unsupported(`ValidationPipe has no method ${method}`);
  }
  checkMetadata();
  watchValidatorPackage();
  patch(pipePrototype, 'ValidationPipe', 'transform', aroundTransform);
}

function aroundTransform(stock: OpenPipe['transform']): OpenPipe['transform'] {
  return async function (this: OpenPipe, given, metadata) {
    const allowance = allowances.get(given as object);
    // `ParseArrayPipe` has gathered enough to refuse the list.
    if (allowance && allowance.left <= 0) return given;
    if (allowances.has(given as object) && !marks.has(given as object))
      return stock.call(limited(this, allowance), given, metadata);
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
