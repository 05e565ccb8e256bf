import { reporting, within } from '../errors/fault.js';
import { setOwn } from '../layout/properties.js';
import type { AnyType } from '../layout/type.js';
import { DEFAULT_LIMITS, type Limits } from '../wire/limits.js';
import { mappingFor } from './compile.js';
import type { DataObject } from './data.js';
import { writeFloat, writeInteger } from './extended/numbers.js';
import type { Json, JsonArray, JsonObject } from './extended/tree.js';
import { Pass } from './pass.js';

// As `toJson` and `fromJson`, but for a tree, which keeps the order of keys, long integers and places in the text.
// Generated code knows none of these, so the closures run.

/** The command holds the binary side against `--max-bytes`. */
const LIMITS: Limits = { ...DEFAULT_LIMITS, maxBytes: Number.MAX_SAFE_INTEGER };

/** An object that lists its keys in the order of their coming, even those that look like integers. */
function orderedObject(): DataObject {
  const keys = new Set<string | symbol>();
  const handler: ProxyHandler<DataObject> = {
    defineProperty: (object, key, property) => keys.add(key) && Reflect.defineProperty(object, key, property),
    deleteProperty: (object, key) => keys.delete(key) && Reflect.deleteProperty(object, key),
    ownKeys: () => [...keys],
  };
  return new Proxy({}, handler);
}

/** A string, a bool or null has no place of its own. */
function placeOf(json: Json | undefined): number | undefined {
  return typeof json === 'object' ? json?.at : undefined;
}

/** A long integer is a bigint. None that fits a type has more digits than these. */
function numberFrom(text: string): number | bigint {
  const number = Number(text);
  return Number.isSafeInteger(number) || !/^-?\d{16,40}$/.test(text) ? number : BigInt(text);
}

class ExactPass extends Pass {
  private readonly nodes = new Map<object, JsonArray | JsonObject>();

  /** The data of a tree. Its containers are remembered for `placeOf`. */
  dataOf(json: Json): unknown {
    if (typeof json !== 'object' || json === null) return json;
    if (json.kind === 'number') return numberFrom(json.text);
    const data = json.kind === 'array' ? json.items.map((item) => this.dataOf(item)) : this.objectOf(json);
    this.nodes.set(data, json);
    return data;
  }

  private objectOf({ members }: JsonObject): DataObject {
    const object = [...members.keys()].some((key) => /^\d/.test(key)) ? orderedObject() : {};
    for (const [key, member] of members) setOwn(object, key, this.dataOf(member));
    return object;
  }

  override get keepsOrder(): boolean {
    return true;
  }

  override newObject(): DataObject {
    return orderedObject();
  }

  override placeOf(container: object, key: string | number): number | undefined {
    const node = this.nodes.get(container) as JsonArray | JsonObject;
    return placeOf(node.kind === 'array' ? node.items[key as number] : node.members.get(key as string)) ?? node.at;
  }

  override isLong(data: unknown): data is bigint {
    return typeof data === 'bigint';
  }
}

function treeOf(data: unknown): Json {
  if (typeof data === 'number') {
    return Number.isSafeInteger(data) && !Object.is(data, -0) ? writeInteger(data) : writeFloat(data);
  }
  if (typeof data !== 'object' || data === null) return data as Json;
  if (Array.isArray(data)) return { kind: 'array', items: data.map(treeOf) };
  return { kind: 'object', members: new Map(Object.entries(data).map(([key, member]) => [key, treeOf(member)])) };
}

/** Gives the function from a value of `type` to its JSON. */
export function writeByLayout(type: AnyType): (value: unknown) => Json {
  const { write } = reporting(() => mappingFor(type, false));
  return (value) => treeOf(write(value, new ExactPass(LIMITS)));
}

/** Gives the function from JSON to a value of `type`. A fault's offset is an index into the text. */
export function readByLayout(type: AnyType): (json: Json) => unknown {
  const { read } = reporting(() => mappingFor(type, false));
  return (json) => {
    const pass = new ExactPass(LIMITS);
    try {
      pass.input = pass.dataOf(json);
      return read(pass.input, pass);
    } catch (thrown) {
      throw within(thrown, undefined, placeOf(json));
    }
  };
}
