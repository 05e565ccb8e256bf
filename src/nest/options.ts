import type { FactoryProvider, ModuleMetadata, NestInterceptor, Type } from '@nestjs/common';
import { NsonError } from '../errors/error.js';
import { checkOptions } from '../layout/option-names.js';
import { type AnyType, type Class, isCount } from '../layout/type.js';

/** An interceptor that wraps results, and what it makes of them. */
export interface EnvelopeOption {
  /** Its class, or the very instance that is bound. */
  interceptor: Type<NestInterceptor> | NestInterceptor;
  /** Gives the type of the envelope from the type of the data in it. */
  type(data: AnyType): AnyType;
  /** Whether the interceptor leaves this route's result as it is. */
  skip?(handler: (...args: never[]) => unknown, controller: Class): unknown;
}

/** The options of `NsonModule.forRoot`. */
export interface NsonModuleOptions {
  /** Who reads and writes JSON: the layout, or with `'additive'` Nest, as without the module. Default: `'layout'`. */
  mode?: 'layout' | 'additive';
  /** The largest NSON body, in bytes. Default: 1 MiB. */
  bodyLimit?: number;
  /** The estimated bytes that one NSON body may become. Default: as in the core. */
  maxMemory?: number;
  /** Whether to run class-validator where no `ValidationPipe` is bound. Default: true. */
  validate?: boolean;
  /** Every interceptor that wraps results, as in `{ data, meta }`. Each counts on the routes where it is bound. */
  envelopes?: readonly EnvelopeOption[];
}

/** The options of `NsonModule.forRootAsync`. */
export interface NsonModuleAsyncOptions {
  /** The modules that export what `inject` names. */
  imports?: ModuleMetadata['imports'];
  /** The providers that `useFactory` takes, in order. */
  inject?: FactoryProvider['inject'];
  /** Gives the options, or a promise of them. */
  useFactory: FactoryProvider<NsonModuleOptions>['useFactory'];
}

/** The options with their defaults filled in. */
export type ModuleSettings = Required<Omit<NsonModuleOptions, 'maxMemory' | 'envelopes'>> & NsonModuleOptions;

/** The token of an app's `ModuleSettings`. */
export const SETTINGS = Symbol.for('nson.nest.settings');

/** The error for a module that is set up wrongly. */
export function setUpMistake(reason: string): NsonError {
  return new NsonError('INVALID_SCHEMA', reason);
}

/** Fills in the defaults, and throws for options that cannot be meant. */
export function moduleSettings(options: NsonModuleOptions = {}): ModuleSettings {
  checkOptions(options, ['mode', 'bodyLimit', 'maxMemory', 'validate', 'envelopes'], 'INVALID_SCHEMA');
  const { mode = 'layout', bodyLimit = 1024 * 1024, maxMemory, validate = true, envelopes } = options;
  if (!isCount(bodyLimit) || bodyLimit === 0) {
    throw setUpMistake(`NsonModule: bodyLimit is a number of bytes from 1 on, such as 1048576; found ${bodyLimit}`);
  }
  if (!isCount(maxMemory ?? 0)) throw setUpMistake(`NsonModule: maxMemory is a number of bytes; found ${maxMemory}`);
  if (mode !== 'layout' && mode !== 'additive') {
    throw setUpMistake(`NsonModule: mode is 'layout' or 'additive'; found ${mode}`);
  }
  const isEnvelope = (option?: EnvelopeOption): unknown => option?.interceptor && typeof option.type === 'function';
  if (envelopes !== undefined && !(Array.isArray(envelopes) && envelopes.every(isEnvelope))) {
    throw setUpMistake(
      'NsonModule: envelopes is a list such as [{ interceptor: Wrap, type: (data) => struct({ data }) }]',
    );
  }
  return { mode, bodyLimit, maxMemory, validate, envelopes };
}
