import { directNode } from '../../codegen/direct.js';
import type { Compiler, Node } from '../../compile/node.js';
import { convertNode } from '../../compile/simple-nodes.js';
import type { ConvertLayout } from '../../layout/layout.js';
import { Frame } from './frame.js';

/** A value that is a fixed number of bytes, any bytes. */
export interface FixedBytes {
  readonly name: string;
  readonly size: number;
  /** Returns false for a value that it leaves to the conversion. */
  store(bytes: Uint8Array, at: number, value: unknown): boolean;
  load(bytes: Uint8Array, at: number): unknown;
}

/** Compiles a conversion to such bytes, so that it needs no array in between. */
export function compileFixedBytes(layout: ConvertLayout, compiler: Compiler, form: FixedBytes): Node {
  const { name, size, store, load } = form;
  const inner = compiler.compile(layout.inner);
  const general = convertNode(inner, layout);
  const frame = new Frame(inner, 'bytes', size);
  // Before a delimiter, some bytes need escapes.
  if (frame.delimiter >= 0) return general;
  return directNode(
    general,
    name,
    (writer, value) => {
      const at = frame.prepare(writer);
      if (store(writer.bytes, at, value)) writer.pos += frame.size;
      else general.write(writer, value);
    },
    (reader) => {
      const at = frame.find(reader);
      if (at < 0) return general.read(reader);
      reader.pos += frame.size;
      return load(reader.bytes, at);
    },
  );
}
