import type { Emitter, EmittingNode } from './emitter.js';
import type { Program } from './link.js';
import { ReadCode } from './read-code.js';
import { structEmitter } from './struct.js';
import { WriteCode } from './write-code.js';

/** The node's own emitter, or that of a struct. */
export function emitterOf({ emitter, shape }: EmittingNode): Emitter | undefined {
  return emitter ?? (shape.kind === 'struct' ? structEmitter(shape) : undefined);
}

/** The programs that write and read a type. */
export function emit(emitter: Emitter, formatName: string): { write: Program; read: Program } {
  const name = `${emitter.name}_${formatName}`;
  const write = new WriteCode('writer', emitterOf);
  emitter.write(write, 'value');
  write.settle();
  const read = new ReadCode('reader', emitterOf);
  read.add('const end = reader.end; let length = 0; let value;');
  emitter.read(read, 'value');
  return {
    write: write.program(`write_${name}`, 'writer, value', write.handOver()),
    read: read.program(`read_${name}`, 'reader', `${read.handOver()} return value;`),
  };
}
