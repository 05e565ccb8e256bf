// A DTO as data, which the oracles read, and the class and the source text that it stands for.
import 'reflect-metadata';
import { inspect } from 'node:util';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { Allow, IsBoolean, IsIn, IsInt, IsOptional, IsString, Max, MinLength, ValidateNested } from 'class-validator';
import { array, bool, enumeration, f64, i32, NsonField, option, string, u8 } from 'nson';

export const COLOURS = ['red', 'green', 'blue'];
const isIntegerIn = (min: number, max: number) => (value) => Number.isInteger(value) && value >= min && value <= max;

export const SCALARS = {
  string: { type: string, design: String, samples: ['a', 'ada', 'grace', '7'], fits: (v) => typeof v === 'string' },
  bool: { type: bool, design: Boolean, samples: [true, false], fits: (v) => typeof v === 'boolean' },
  u8: { type: u8, design: Number, samples: [0, 7, 42, 200], fits: isIntegerIn(0, 255) },
  i32: { type: i32, design: Number, samples: [-70000, -5, 9, 70000], fits: isIntegerIn(-(2 ** 31), 2 ** 31 - 1) },
  f64: { type: f64, design: Number, samples: [-0.25, 1.5, 3, 1e6], fits: (v) => typeof v === 'number' },
  colour: { type: enumeration(COLOURS), design: String, samples: COLOURS, fits: (v) => COLOURS.includes(v) },
};

/** A decorator's name and its arguments. */
export type Rule = [name: string, ...args: unknown[]];

export interface Property {
  name: string;
  type: keyof typeof SCALARS | Dto;
  isArray: boolean;
  /** How `@NsonField` declares the property, if it does. */
  field?: 'required' | 'optional' | 'option';
  initial?: unknown;
  /** Makes the property a getter that returns this text. */
  getter?: string;
  rules: Rule[];
}

export interface Dto {
  name: string;
  /** The first `inherited` properties belong to a base class. */
  properties: Property[];
  inherited: number;
  /** Whether the class itself has `@Exclude()`. */
  excludesAll: boolean;
  /** The property that `toJSON` leaves out, if the class has that method. */
  toJsonOmits?: string;
}

/** Keeps the type, and gives another value when it runs twice. Digits stay digits. */
export function bump({ value }) {
  if (typeof value === 'boolean') return !value;
  if (typeof value === 'number') return value + 1;
  return typeof value === 'string' ? `${value}1` : value;
}

const VALIDATORS = { Allow, IsBoolean, IsIn, IsInt, IsOptional, IsString, Max, MinLength, ValidateNested };
const DECORATORS = {
  ...VALIDATORS,
  Exclude,
  Expose,
  Transform: (options) => Transform(bump, options),
  Type: (type) => Type(() => (type === 'Number' ? Number : classOf(type))),
};

export const nestedOf = ({ type }: Property) => (typeof type === 'object' ? type : undefined);
export const hasValidator = ({ rules }: Property) => rules.some(([name]) => name in VALIDATORS);

/** The options of the property's `@Expose`, `@Exclude` or `@Transform`, if it has that decorator. */
export function optionsOf({ rules }: Property, decorator: 'Expose' | 'Exclude' | 'Transform') {
  const rule = rules.find(([name]) => name === decorator);
  return rule && ((rule[1] ?? {}) as Record<string, unknown>);
}

export const isDeclared = (property: Property) =>
  Boolean(property.field || hasValidator(property) || optionsOf(property, 'Expose'));

/** The property's key in plain data, for class-transformer. */
export const keyOf = (property: Property) => (optionsOf(property, 'Expose')?.name as string) ?? property.name;

function declare(Class, properties: Property[]) {
  for (const property of properties) {
    const { name, type, isArray, field, getter, rules } = property;
    const { type: item, design } = SCALARS[type as string] ?? { type: classOf(type), design: classOf(type) };
    const whole = isArray ? array(item) : item;
    if (getter) Object.defineProperty(Class.prototype, name, { get: () => getter, configurable: true });
    Reflect.defineMetadata('design:type', isArray ? Array : design, Class.prototype, name);
    if (field) {
      NsonField(field === 'option' ? option(whole) : whole, { optional: field === 'optional' })(Class.prototype, name);
    }
    for (const [decorator, ...args] of rules) DECORATORS[decorator](...args)(Class.prototype, name);
  }
  return Class;
}

function subclass(name: string, Base, properties: Property[]) {
  const Class = class extends Base {
    constructor() {
      super();
      for (const { name, initial } of properties) if (initial !== undefined) this[name] = structuredClone(initial);
    }
  };
  return declare(Object.defineProperty(Class, 'name', { value: name }), properties);
}

const classes = new WeakMap();

export function classOf(dto) {
  if (classes.has(dto)) return classes.get(dto);
  const { name, properties, inherited, excludesAll, toJsonOmits } = dto as Dto;
  const Base = inherited ? subclass(`${name}Base`, class {}, properties.slice(0, inherited)) : class {};
  const Class = subclass(name, Base, properties.slice(inherited));
  if (excludesAll) Exclude()(Class);
  if (toJsonOmits) {
    Class.prototype.toJSON = function () {
      return Object.fromEntries(Object.entries(this).filter(([key]) => key !== toJsonOmits));
    };
  }
  classes.set(dto, Class);
  return Class;
}

export const show = (value: unknown) => inspect(value, { depth: null, breakLength: Infinity, compact: true });

function lineOf(property: Property): string {
  const { name, type, isArray, field, initial, getter, rules } = property;
  const item = nestedOf(property)?.name ?? type;
  const whole = isArray ? `array(${item})` : item;
  const layout = { required: whole, optional: `${whole}, { optional: true }`, option: `option(${whole})` }[field];
  const decorators = rules.map(([decorator, ...args]) => {
    const shown = decorator === 'Type' ? [`() => ${nestedOf(property)?.name ?? 'Number'}`] : args.map(show);
    return `@${decorator}(${[...(decorator === 'Transform' ? ['bump'] : []), ...shown].join(', ')})`;
  });
  const member = getter ? `get ${name}()` : initial === undefined ? name : `${name} = ${show(initial)}`;
  return `  ${[...(field ? [`@NsonField(${layout})`] : []), ...decorators, member].join(' ')}`;
}

/** The declaration of the class, and of the classes that it uses. */
export function sourceOf({ name, properties, inherited, excludesAll, toJsonOmits }: Dto): string {
  const lines = properties.map(lineOf);
  return [
    ...properties.map(nestedOf).filter(Boolean).map(sourceOf),
    ...(inherited ? [`class ${name}Base {`, ...lines.slice(0, inherited), '}'] : []),
    `${excludesAll ? '@Exclude() ' : ''}class ${name}${inherited ? ` extends ${name}Base` : ''} {`,
    ...lines.slice(inherited),
    ...(toJsonOmits ? [`  toJSON() { all but ${toJsonOmits} }`] : []),
    '}',
  ].join('\n');
}
