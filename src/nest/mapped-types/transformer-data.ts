import { inheritTransformationMetadata } from '@nestjs/mapped-types';
import { Exclude } from 'class-transformer';
// @ts-expect-error: the file has no types beside it. Nest's mapped types read it too.
import { defaultMetadataStorage as storage } from 'class-transformer/cjs/storage.js';
import type { Class } from '../../layout/type.js';
import type { Keeps } from './keeps.js';

/** Copies `@Exclude`, `@Expose`, `@Transform` and `@Type`. `fields` are the source's properties that travel. */
export function copyTransformerData(
  Source: Class,
  Derived: Class,
  keeps: Keeps,
  fields: string[],
  isOnlySource: boolean,
): void {
  // In one step, either a base would win over its subclass, or a @Transform of two sources would run twice.
  class Gathered {}
  // A class decorator is stored under `undefined`, and must not reach the fields of another source.
  inheritTransformationMetadata(Source as never, Gathered, (key) => (key === undefined ? isOnlySource : keeps(key)));
  inheritTransformationMetadata(Gathered, Derived, undefined, false);

  // A class's own @Exclude() does not reach a subclass, and a mapped type is nearly always extended.
  if (storage.getStrategy(Source) !== 'excludeAll') return;
  for (const property of fields.filter(keeps)) {
    if (!storage.findExposeMetadata(Source, property)) Exclude()(Derived.prototype, property);
  }
}
