import { MetadataScanner, type ModulesContainer } from '@nestjs/core';
import { codec } from '../api/codec.js';
import { isDecorated } from '../layout/declaration.js';
import type { AnyType, Class } from '../layout/type.js';
import { array } from '../types/array.js';
import { BODY_TYPE, RESPONSE_TYPE } from './decorators.js';
import {
  isHandler,
  isRoute,
  itemClassOf,
  type Parameter,
  parametersOf,
  parameterTypesOf,
  resultUseOf,
  returnTypeOf,
  type SourceName,
  serializeOptionsOf,
  takesFrames,
} from './host/metadata.js';
import type { TransformOptions } from './host/transformer.js';
import { refuseStockMappedType } from './mapped-types/stock.js';

/** A body, a query or the route parameters, or one key of them, that has a layout. */
export interface Input {
  readonly source: SourceName;
  readonly key: string | undefined;
  readonly type: AnyType;
  /** Absent where `@NsonBody` stands on the method, and no parameter takes the whole. */
  readonly parameter: Parameter | undefined;
}

/** What the decorators of a route or a message handler say. */
export class Handler {
  readonly callback: (...args: never[]) => unknown;
  readonly resultUse: ReturnType<typeof resultUseOf>;
  /** The parameters that take the body or a part of it. */
  readonly parameters: readonly Parameter[];
  readonly inputs: Input[] = [];
  /** The type of the whole body. */
  bodyType: AnyType | undefined;
  /** The type that `@NsonResponse` names. */
  readonly responseType: AnyType | undefined;
  /** What `@SerializeOptions` says. */
  readonly serializeOptions: TransformOptions;
  /** A class of its body or result has lost its layout to one of Nest's own mapped types. */
  lostLayout: Error | undefined;
  /** What else is wrong with its types. */
  readonly mistake: Error | undefined;

  constructor(
    readonly Host: Class,
    readonly method: string,
  ) {
    this.callback = Host.prototype[method];
    this.serializeOptions = { ...serializeOptionsOf(Host, this.callback) };
    this.resultUse = resultUseOf(Host, method);
    this.responseType = Reflect.getMetadata(RESPONSE_TYPE, Host.prototype, method);
    this.parameters = parametersOf(Host, method, 'body');
    try {
      this.#readBody();
      for (const source of isRoute(this.callback) ? (['query', 'params'] as const) : []) {
        this.#addParameters(source, parametersOf(Host, method, source));
      }
      for (const type of [...this.inputs.map(({ type }) => type), this.responseType]) if (type) codec(type);
      if (!this.responseType) this.#isUsable(returnTypeOf(Host, method));
    } catch (thrown) {
      this.mistake = thrown as Error;
    }
  }

  get name(): string {
    return `${this.Host.name}.${this.method}`;
  }

  /** Whether the body, or a part of it, has a layout. */
  get hasLayout(): boolean {
    return this.inputs.some(({ source }) => source === 'body');
  }

  /** Whether a declared class has a layout. One that has lost its layout is recorded in `lostLayout`. */
  #isUsable(declared: unknown): declared is Class {
    try {
      refuseStockMappedType(declared);
      return isDecorated(declared);
    } catch (thrown) {
      this.lostLayout = thrown as Error;
      return false;
    }
  }

  #typeOf({ declared, pipes }: Parameter): AnyType | undefined {
    if (this.#isUsable(declared)) return declared;
    const Item = pipes.map(itemClassOf).find((Item) => this.#isUsable(Item));
    return Item ? array(Item as Class) : undefined;
  }

  #addParameters(source: SourceName, parameters: readonly Parameter[]): void {
    for (const parameter of parameters) {
      const type = this.#typeOf(parameter);
      if (type) this.inputs.push({ source, key: parameter.key, type, parameter });
    }
  }

  #readBody(): void {
    const { Host, method, parameters } = this;
    const wholes = parameters.filter(({ key }) => key === undefined);
    const declared = new Set(wholes.flatMap((parameter) => this.#typeOf(parameter) ?? []));
    // A message handler without parameter decorators gets its payload by position.
    const isPositional = parameters.length === 0 && !isRoute(this.callback);
    const positional = isPositional && parameterTypesOf(Host, method)?.[takesFrames(this.callback) ? 1 : 0];
    if (this.#isUsable(positional)) declared.add(positional);
    if (declared.size > 1) {
      throw new Error('it takes the whole body as two classes; keep one, or join them with IntersectionType');
    }
    const type: AnyType | undefined = Reflect.getMetadata(BODY_TYPE, Host.prototype, method) ?? [...declared][0];
    this.bodyType = type;
    const implied = type && positional === type ? { index: 0, key: undefined, declared: type, pipes: [] } : undefined;
    if (type) this.inputs.push({ source: 'body', key: undefined, type, parameter: wholes[0] ?? implied });
    else this.#addParameters('body', parameters);
  }
}

const known = new WeakMap<Class, Map<unknown, Handler>>();

/** The routes and message handlers of a controller or a gateway, by their functions. */
export function handlersOf(Host: Class): Map<unknown, Handler> {
  let handlers = known.get(Host);
  if (!handlers) {
    const methods = new MetadataScanner().getAllMethodNames(Host.prototype);
    handlers = new Map(
      methods
        .filter((name) => isHandler(Host.prototype[name]))
        .map((name) => [Host.prototype[name], new Handler(Host, name)]),
    );
    known.set(Host, handlers);
  }
  return handlers;
}

/** Every HTTP route of an app. */
export function routesIn(modules: ModulesContainer): Handler[] {
  const controllers = [...modules.values()].flatMap((module) => [...module.controllers.values()]);
  const handlers = controllers.flatMap(({ metatype }) =>
    metatype?.prototype ? [...handlersOf(metatype as Class).values()] : [],
  );
  return handlers.filter(({ callback }) => isRoute(callback));
}
