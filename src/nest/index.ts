export { NsonBody, NsonResponse } from './decorators.js';
export { NsonModule } from './module.js';
export type { NsonModuleAsyncOptions, NsonModuleOptions } from './options.js';
