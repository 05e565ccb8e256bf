// Random routes that take a DTO, their inputs, and what must become of each input.
import { isDeepStrictEqual } from 'node:util';
import { UnprocessableEntityException, UsePipes, ValidationPipe, type ValidationPipeOptions } from '@nestjs/common';
import { classOf, type Dto, isDeclared, keyOf, nestedOf, optionsOf, type Property, SCALARS } from './dto.js';
import { type Random, times } from './random.js';
import { randomDto, randomValue } from './random-dto.js';
import type { Answer, Handler } from './routes.js';

export interface InputCase {
  dto: Dto;
  pipe?: ValidationPipeOptions;
  /** A subclass of `ValidationPipe`, for a pipe on the method. */
  Pipe?: typeof ValidationPipe;
  bound?: 'globally' | 'on the method' | 'on the parameter';
  bodies: object[];
  /** Inputs for a query and a form, with the types that their text must be read as. */
  texts: object[];
}

const exceptionFactory = (errors) => new UnprocessableEntityException(errors.map(({ property }) => property));

export function randomPipe({ chance, pick }: Random): ValidationPipeOptions {
  const transformOptions = {
    ...(chance(0.3) && { groups: [pick(['admin', 'self'])] }),
    ...(chance(0.12) && { excludeExtraneousValues: true }),
    ...(chance(0.2) && { enableImplicitConversion: true }),
  };
  return {
    ...(chance(0.75) && { transform: true }),
    ...(chance(0.55) && { whitelist: true, ...(chance(0.3) && { forbidNonWhitelisted: true }) }),
    ...(chance(0.2) && { groups: [pick(['admin', 'self'])] }),
    ...(chance(0.2) && { skipMissingProperties: true }),
    ...(Object.keys(transformOptions).length > 0 && { transformOptions }),
    ...(chance(0.25) && { exceptionFactory }),
  };
}

const WRONG = ['zz', '7', 12.5, 300, -1, true, {}, [], ['zz'], [null]];

const isTransformed = (property: Property) =>
  optionsOf(property, 'Transform') !== undefined && !optionsOf(property, 'Transform').toPlainOnly;

/** `faults` is the chance that a property is wrong, null or missing. */
function randomInput(random: Random, dto: Dto, faults: number, asText: boolean): object {
  const input = {};
  for (const property of dto.properties) {
    const fault = random.chance(faults) && random.pick(['wrong', 'wrong', 'null', 'missing']);
    if (fault === 'missing' || (property.field !== 'required' && random.chance(0.15))) continue;
    let value = randomValue(random, property, (nested) => randomInput(random, nested, faults, asText));
    // Text has no null, and only a field has a type that its text can be read as. A @Transform gets the text.
    if (asText) value = fault ? 'zz' : property.field && !isTransformed(property) ? value : String(value);
    else if (fault === 'wrong') value = random.pick(WRONG);
    else if (fault || (property.field !== 'required' && random.chance(0.1))) value = null;
    input[keyOf(property)] = value;
  }
  return random.chance(0.2) ? { ...input, unknown: 'extra' } : input;
}

export function randomInputCase(random: Random, name: string, globalPipe?: ValidationPipeOptions): InputCase {
  const pipe = globalPipe ?? (random.chance(0.8) ? randomPipe(random) : undefined);
  const bound = globalPipe ? 'globally' : pipe && random.pick(['on the method', 'on the parameter'] as const);
  const flat = random.chance(0.35);
  const dto = randomDto(random, name, {
    flat,
    validated: pipe?.whitelist,
    exposedOnly: pipe?.transformOptions?.excludeExtraneousValues,
    // Without `transform`, Nest gives the handler the key from @Expose, which is no property of the class.
    renames: !pipe || pipe.transform,
  });
  const inputs = (faults: number[], asText: boolean) => faults.map((rate) => randomInput(random, dto, rate, asText));
  return {
    dto,
    pipe,
    bound,
    bodies: inputs([0, ...times(3, () => 0.25)], false),
    texts: flat ? inputs([0, 0.25], true).filter((input) => Object.keys(input).length > 0) : [],
  };
}

/** Plain data without the properties that are `undefined`. */
export function snapshot(value: unknown) {
  if (Array.isArray(value)) return Array.from(value, snapshot);
  if (Object.prototype.toString.call(value) !== '[object Object]') return value;
  const entries = Object.entries(value).filter(([, part]) => part !== undefined);
  return Object.fromEntries(entries.map(([key, part]) => [key, snapshot(part)]));
}

/** A handler that adds its argument to `taken`. `Parameter` is a decorator such as `Body`. */
export function inputHandler(
  { dto, pipe, bound, Pipe = ValidationPipe }: InputCase,
  Parameter,
  taken: unknown[],
): Handler {
  return {
    type: classOf(dto),
    parameter: bound === 'on the parameter' ? Parameter(new ValidationPipe(pipe)) : Parameter(),
    decorators: bound === 'on the method' ? [UsePipes(new Pipe(pipe))] : [],
    handle(value) {
      taken.push(snapshot(value));
      return { done: true };
    },
  };
}

/** The route of stock Nest that shows what the module must do. The handler gets an instance with any pipe, or with none. */
export const referenceOf = (route: InputCase): InputCase => ({
  ...route,
  pipe: { ...route.pipe, transform: true },
  bound: route.bound ?? 'on the method',
});

function typedAfterTransform(property: Property, value) {
  const isNumber = property.field && isTransformed(property) && SCALARS[property.type as string].design === Number;
  return isNumber && /^-?[\d.]+$/.test(value) ? Number(value) : value;
}

/** The same for a query and a form. Without a pipe, the module types what a @Transform gives and validates after that. */
export function textReferenceOf(route: InputCase): InputCase {
  class Pipe extends ValidationPipe {
    protected override validate(object, options) {
      for (const one of route.dto.properties) object[one.name] &&= typedAfterTransform(one, object[one.name]);
      return super.validate(object, options);
    }
  }
  return { ...referenceOf(route), Pipe: route.pipe ? undefined : Pipe };
}

const isObject = (value: unknown) => typeof value === 'object' && value !== null && !Array.isArray(value);

/** Whether class-transformer leaves the property out. An `@Exclude` with the option `ignored` is for the other direction. */
function isHidden({ pipe }: InputCase, dto: Dto, property: Property, ignored = 'toPlainOnly') {
  const [exposed, excluded] = [optionsOf(property, 'Expose'), optionsOf(property, 'Exclude')];
  const { groups = [], excludeExtraneousValues } = pipe?.transformOptions ?? {};
  if (excluded && !excluded[ignored]) return true;
  if (!exposed) return dto.excludesAll || excludeExtraneousValues;
  return (exposed.groups as string[] | undefined)?.some((group) => !groups.includes(group));
}

/** How an input reached the module. */
export interface Sending {
  isText?: boolean;
  isAdditive?: boolean;
}

/** Stands for a field that the sender left out, and that has no value in the end although it needs one. */
const MISSING = Symbol('missing');

/** Nest's answer, with the value that the handler must get from the module, if that value fits the layout. */
export function expectedOf(route: InputCase, input: object, reference: Answer, how: Sending = {}): Answer {
  // Without `transform`, a pipe with validator options gives a plain copy of its instance, of which a new instance is made.
  const validatorOptions = Reflect.get(new ValidationPipe(route.pipe), 'validatorOptions');
  const isCopied = !route.pipe?.transform && Object.keys(validatorOptions).length > 1;

  function fieldOf(dto: Dto, property: Property, sent, value) {
    const { field } = property;
    // The copy has a key for each @Expose, with or without a value.
    const isInCopy =
      !isHidden(route, dto, property, 'toClassOnly') && (value !== undefined || optionsOf(property, 'Expose'));
    const given = isCopied && !isInCopy ? property.initial : value;
    if (given === undefined) {
      if (!field || field === 'optional' || sent !== undefined || isHidden(route, dto, property)) return undefined;
      if (field === 'required') return MISSING;
      return how.isAdditive ? undefined : null;
    }
    if (how.isText) return typedAfterTransform(property, given);
    return nestedOf(property) ? objectOf(nestedOf(property), sent, given) : given;
  }

  function objectOf(dto: Dto, sent, value) {
    if (Array.isArray(value)) return value.map((item, index) => objectOf(dto, sent?.[index], item));
    if (!isObject(value)) return value;
    const fields = dto.properties.map((one) => [one.name, fieldOf(dto, one, sent?.[keyOf(one)], value[one.name])]);
    return snapshot({ ...value, ...Object.fromEntries(fields) });
  }

  return { ...reference, taken: objectOf(route.dto, input, reference.taken) };
}

function fieldFits(property: Property, value: unknown): boolean {
  // The app has hidden or stripped such a field.
  if (value === undefined) return true;
  if (value === null) return property.field !== 'required';
  const { type, isArray } = property;
  const itemFits = (item: unknown) => (typeof type === 'object' ? fits(type, item) : SCALARS[type].fits(item));
  return isArray ? Array.isArray(value) && value.every(itemFits) : itemFits(value);
}

const fits = (dto: Dto, value): boolean =>
  isObject(value) && dto.properties.every((property) => !property.field || fieldFits(property, value[property.name]));

/** The value without the undeclared keys for which `drops` is true. */
function without(dto: Dto | undefined, value, drops: (property: Property | undefined, part: unknown) => boolean) {
  if (Array.isArray(value)) return value.map((item) => without(dto, item, drops));
  if (!dto || !isObject(value)) return value;
  const entries = Object.entries(value).flatMap(([key, part]) => {
    const property = dto.properties.find(({ name }) => name === key);
    if (property && isDeclared(property)) return [[key, without(nestedOf(property), part, drops)]];
    return drops(property, part) ? [] : [[key, part]];
  });
  return Object.fromEntries(entries);
}

export function outcomeOf({ dto }: InputCase, reference: Answer) {
  if (reference.status >= 400) return 'refused by the app';
  return fits(dto, reference.taken) ? 'accepted' : 'refused by the layout';
}

/** Whether the input has a value for a property that `@Exclude` or a group kept from the handler. */
export const hadHiddenField = ({ dto }: InputCase, input: object, { taken }: Answer) =>
  dto.properties.some(
    (property) =>
      (optionsOf(property, 'Exclude') || optionsOf(property, 'Expose')?.groups) &&
      keyOf(property) in input &&
      taken?.[property.name] === undefined,
  );

/** The rule that our answer breaks, if any. */
export function inputFault(route: InputCase, reference: Answer, ours: Answer): string | undefined {
  const outcome = outcomeOf(route, reference);
  if (outcome === 'accepted') {
    if (ours.status !== reference.status) return 'An input that Nest accepts and that fits must be accepted';
    const expected = without(route.dto, reference.taken, () => true);
    // A client cannot set an undeclared property, but the constructor can.
    const given = without(route.dto, ours.taken, (property, part) => isDeepStrictEqual(property?.initial, part));
    return isDeepStrictEqual(given, expected) ? undefined : 'The handler must get the declared values, as in Nest';
  }
  if (ours.taken !== undefined) return `An input that is ${outcome} must not reach the handler`;
  if (outcome === 'refused by the app' && route.pipe) {
    const isSame = ours.status === reference.status && isDeepStrictEqual(ours.data, reference.data);
    return isSame ? undefined : "A refusal by the app must have Nest's status and body";
  }
  return ours.status === 400 ? undefined : 'A refusal by the module must be a 400';
}
