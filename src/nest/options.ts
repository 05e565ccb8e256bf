import type { FactoryProvider, ModuleMetadata } from '@nestjs/common';
import { isCount } from '../layout/type.js';

/** The options of `NsonModule.forRoot`. */
export interface NsonModuleOptions {
  /** The largest NSON body, in bytes. Default: 1 MiB. */
  bodyLimit?: number;
  /** Validates a decoded body where no `ValidationPipe` does. Default: true. */
  validate?: boolean;
  /** Decorated classes travel as JSON through `toJson` and `fromJson`. Default: true. */
  json?: boolean;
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
export type ModuleSettings = Required<NsonModuleOptions>;

/** The token of an app's `ModuleSettings`. */
export const SETTINGS = Symbol.for('nson.nest.settings');

/** Fills in the defaults, and throws for a `bodyLimit` that is no size. */
export function moduleSettings({
  bodyLimit = 1024 * 1024,
  validate = true,
  json = true,
}: NsonModuleOptions = {}): ModuleSettings {
  if (!isCount(bodyLimit) || bodyLimit === 0) {
    throw new Error(`NsonModule: bodyLimit is a number of bytes from 1 on, such as 1048576; found ${bodyLimit}`);
  }
  return { bodyLimit, validate, json };
}
