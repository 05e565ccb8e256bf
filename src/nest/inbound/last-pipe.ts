// Runs step 4 after the last pipe of a parameter. Nest joins the shared pipes and a parameter's own with `concat`.

import { type ArgumentMetadata, type PipeTransform, ValidationPipe } from '@nestjs/common';
import { isDecorated } from '../../layout/declaration.js';
import { MOST_REFUSALS } from '../../validate/limit.js';
import { holds, isPlain } from '../contents.js';
import { bounded } from '../host/bounded-validation.js';
import { unsupported } from '../host/patch.js';
import { type Notes, newNotes } from '../notes.js';
import { carryMarks, classMarkOf, countCopyingPipe, isOpaque } from './marks.js';

/** Step 4 for one object. `declared` is the class of the parameter that takes it. */
export type Admit = (value: unknown, pipes: PipeTransform[], declared: unknown, isRecopied: boolean) => unknown;

/** A pipe is told nothing of its call, so the objects on their way to the pipes are listed here. */
export const awaited: Notes<Admit> = newNotes();

const admitFor = (value: unknown, { type }: ArgumentMetadata): Admit | undefined =>
  type === 'custom' ? undefined : awaited.get(value as object);

/** What a `ValidationPipe` is told of a typed value, or `undefined` if that is no instance and the pipe would harm it. */
function toldOf(value: unknown, metadata: ArgumentMetadata): ArgumentMetadata | undefined {
  if (typeof value === 'bigint' || ArrayBuffer.isView(value) || isOpaque(value as object)) return undefined;
  // The variant that was sent, or a class that only `@NsonBody` names. Several classes may share one query.
  const Made = classMarkOf(value)?.Made;
  const { metatype } = metadata;
  const isOther = isDecorated(metatype) && Made && !(Made.prototype instanceof metatype);
  return Made && !isOther ? { ...metadata, metatype: Made as never } : metadata;
}

function isLarge(value: unknown): boolean {
  // Most bodies are flat, and need no search.
  const parts = isPlain(value) ? Object.values(value) : [value];
  if (parts.length <= MOST_REFUSALS && parts.every((part) => typeof part !== 'object')) return false;
  let count = 0;
  return holds(value, (part) => Math.max(++count, isPlain(part) ? Object.keys(part).length : 0) > MOST_REFUSALS);
}

/** Whether a pipe has turned the data of a class into something else, such as an entity or an id. */
function isReplaced(before: unknown, after: unknown): boolean {
  const Class = classMarkOf(before)?.struct.Class;
  return Class !== undefined && !isPlain(after) && !classMarkOf(after) && !(after instanceof Class);
}

function joined(pipes: PipeTransform[]): PipeTransform {
  return {
    async transform(given, metadata) {
      let admit = admitFor(given, metadata);
      let [value, wasInstance] = [given, false];
      for (const pipe of pipes) {
        const isTold =
          pipe instanceof ValidationPipe && (admit || metadata.data !== undefined) && !Buffer.isBuffer(value);
        const told = isTold ? toldOf(value, metadata) : { ...metadata };
        if (!told) continue;
        if (isTold && classMarkOf(value) && !Reflect.get(pipe, 'isTransformEnabled')) countCopyingPipe(value, 1);
        // A subclass's own `transform` may need its `#private` state, which a proxy lacks.
        const isBounded = admit && pipe.transform === ValidationPipe.prototype.transform && isLarge(value);
        const before = value;
        value = await (isBounded ? bounded(pipe as ValidationPipe) : pipe).transform(value, told);
        if (admit && isReplaced(before, value)) {
          await admit(before, pipes, metadata.metatype, wasInstance && isPlain(before));
          admit = undefined;
        }
        if (admit) carryMarks(before, value);
        wasInstance ||= !isPlain(value) && classMarkOf(value) !== undefined;
      }
      return admit ? admit(value, pipes, metadata.metatype, wasInstance && isPlain(value)) : value;
    },
  };
}

/** It runs only where Nest has not called `concat`. */
const TRIPWIRE: PipeTransform = {
  transform(value, metadata) {
    if (admitFor(value, metadata)) throw unsupported('it cannot run after the pipes of this Nest');
    return value;
  },
};

/** The shared pipes of a handler, as a list whose `concat` gives the app's pipes and then ours. */
export function admittingLast(shared: PipeTransform[]): PipeTransform[] {
  return Object.assign([...shared, TRIPWIRE], { concat: (own: PipeTransform[]) => [joined([...shared, ...own])] });
}
