import { type INestApplicationContext, Logger } from '@nestjs/common';
import { ApplicationConfig, MetadataScanner, ModulesContainer, NestApplicationContext } from '@nestjs/core';
import { GATEWAY_METADATA, MESSAGE_MAPPING_METADATA } from '@nestjs/websockets/constants.js';
import { classesIn } from '../../../layout/reachable.js';
import { layoutOf } from '../../../layout/resolve.js';
import type { Class } from '../../../layout/type.js';
import { takenBy } from '../../check-handler.js';
import { transformOptionsOf } from '../../decoded.js';
import { boundPipesOf, globalPipesOf } from '../../internals.js';
import { isHiddenInward, loadTransformer } from '../../transformer.js';
import { readSignature } from '../signature.js';

const REMEDY =
  'if that is meant, write @Exclude({ toPlainOnly: true }); if not, take a payload class without the field, such as an OmitType';

/** The fields of a handler's payload that a `ValidationPipe` keeps a text frame from setting. */
function hiddenFields(Gateway: Class, method: string, globalPipes: readonly unknown[]): string[] {
  const signature = readSignature(Gateway, method, 1);
  const pipes = [...globalPipes, ...boundPipesOf(Gateway, method), ...signature.parameters.flatMap((one) => one.pipes)];
  const options = transformOptionsOf(pipes) ?? {};
  const classes = takenBy(signature).flatMap((type) => classesIn(layoutOf(type)));
  return classes.flatMap(({ Class, name, fields }) => {
    const keys = fields.map(({ property }) => String(property));
    return keys.filter((key) => isHiddenInward(Class, key, options)).map((key) => `${name}.${key}`);
  });
}

/** Names each handler whose payload has a hidden field, which a binary frame can set all the same. */
export async function warnOfSettable(app: INestApplicationContext | object | undefined): Promise<void> {
  if (!(app instanceof NestApplicationContext)) return;
  await loadTransformer();
  const logger = new Logger('NsonWsAdapter');
  const globalPipes = globalPipesOf(app.get(ApplicationConfig));
  const providers = [...app.get(ModulesContainer).values()].flatMap((module) => [...module.providers.values()]);
  for (const Gateway of new Set(providers.map(({ metatype }) => metatype as Class))) {
    if (!Gateway || !Reflect.hasMetadata(GATEWAY_METADATA, Gateway)) continue;
    for (const method of new MetadataScanner().getAllMethodNames(Gateway.prototype)) {
      if (!Reflect.hasMetadata(MESSAGE_MAPPING_METADATA, Gateway.prototype[method])) continue;
      try {
        const names = hiddenFields(Gateway, method, globalPipes).join(', ');
        const warning = `a binary frame can set ${names}, despite @Exclude or its groups; ${REMEDY}`;
        if (names) logger.warn(`${Gateway.name}.${method}: ${warning}`);
      } catch (mistake) {
        // Each message for this handler will fail with it.
        logger.warn((mistake as Error).message);
      }
    }
  }
}
