import type { Leaf } from '../../format/contract.js';
import type { Reader } from '../../wire/reader.js';
import { map, sequence } from './containers.js';
import { key, leaves } from './leaves.js';
import { peek, takeSize } from './tags.js';

/** Goes by the size alone. */
export function jump(reader: Reader, partial?: boolean): void {
  const name = peek(reader);
  if (name === 'map' || name === 'array') {
    reader.pos = (name === 'map' ? map : sequence).enter(reader, partial) + 1;
  } else if (name === 'string' || name === 'binary') {
    reader.pos++;
    reader.pos = takeSize(reader, 4, partial);
  } else {
    reader.take((leaves[name] as Leaf).maxSize(0));
  }
}

/** Walks containers as the crate does, so that damage and excessive depth are noticed in unknown fields too. */
export function skip(reader: Reader): void {
  const name = peek(reader);
  if (name !== 'map' && name !== 'array') {
    jump(reader);
    return;
  }
  const framing = name === 'map' ? map : sequence;
  reader.descend();
  const end = framing.enter(reader);
  while (reader.pos < end) {
    if (name === 'map') key.read(reader);
    skip(reader);
  }
  framing.leave(reader, end);
  reader.ascend();
}
