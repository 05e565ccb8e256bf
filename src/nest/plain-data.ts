// A decoded body, retold as the plain data that an app's guards and pipes were written for.
import { flattenedLayout, keysOfValue } from '../compile/flatten/variants.js';
import { readField } from '../layout/instances.js';
import type { ConvertLayout, EnumLayout, FieldLayout, MapLayout, StructLayout } from '../layout/layout.js';
import { isObject, setOwn } from '../layout/properties.js';
import { classesIn } from '../layout/reachable.js';
import { layoutOf } from '../layout/resolve.js';
import type { AnyType } from '../layout/type.js';

type Data = Record<string, unknown>;

/** How a body is retold. Without any member: objects under property names, and arrays, around decoded leaves. */
export interface Telling {
  /** The key for a field, or `undefined` to leave it out. */
  keyOf?(field: FieldLayout, struct: StructLayout): string | undefined;
  /** Leaves stay as they were sent. */
  readonly keepsLeaves?: boolean;
  /** A renamed field also answers to the key that it was sent under. */
  readonly keepsWireKeys?: boolean;
  /** With this, maps and sets stay what they are. It is given each of them, and each leaf that is an object. */
  whole?(object: object): void;
  /** Gets the keys of one object that no field takes, and gives those to keep. */
  others?(others: Data, path: readonly string[]): Data;
}

class Teller {
  private readonly path: string[] = [];

  constructor(private readonly telling: Telling) {}

  of(type: AnyType, value: unknown, sent: unknown): unknown {
    if (value === undefined || value === null) return value;
    const layout = layoutOf(type);
    switch (layout.kind) {
      case 'option':
        return this.of(layout.inner, value, sent);
      case 'array':
        return (value as unknown[]).map((item, index) => this.at(index, layout.item, item, (sent as Data)?.[index]));
      case 'map':
        return this.map(layout, value, sent);
      case 'struct':
        return this.struct(layout, value, sent);
      case 'enum':
        return this.variant(layout, value, sent);
      case 'convert':
        return this.converted(layout, value, sent);
      default:
        return this.leaf(value, sent, layout.kind === 'dynamic');
    }
  }

  private at(step: unknown, type: AnyType, value: unknown, sent: unknown): unknown {
    this.path.push(String(step));
    const told = this.of(type, value, sent);
    this.path.pop();
    return told;
  }

  private leaf(value: unknown, sent: unknown, isDynamic = false): unknown {
    const { keepsLeaves, whole } = this.telling;
    if (whole && typeof value === 'object') whole(value as object);
    return sent !== undefined && (keepsLeaves || (isDynamic && !whole)) ? sent : value;
  }

  private converted(layout: ConvertLayout, value: unknown, sent: unknown): unknown {
    const { struct, inner } = layout;
    if (layout.compact) return this.of(inner, value, sent);
    if (struct && !this.telling.keepsLeaves) return this.struct(struct, value, { [struct.fields[0].name]: sent });
    if (!layout.isSet && classesIn(layout).length === 0) return this.leaf(value, sent);
    const told = this.of(inner, layout.to(value), sent);
    return this.telling.whole ? this.leaf(layout.from(told), sent) : told;
  }

  private map(layout: MapLayout, value: unknown, sent: unknown): unknown {
    const entries = layout.entries(value).map(([key, item], index) => {
      const sentItem = Array.isArray(sent) ? sent[index]?.[1] : (sent as Data)?.[String(key)];
      return [key, this.at(key, layout.value, item, sentItem)] as const;
    });
    if (!this.telling.whole) return Array.isArray(sent) ? entries : Object.fromEntries(entries);
    const collection = layout.create();
    for (const [key, item] of entries) layout.add(collection, key, item);
    return this.leaf(collection, sent);
  }

  private variant({ variants, select, tagging }: EnumLayout, value: unknown, sent: unknown): unknown {
    const { name, aliases, payload, unwrap, wrap } = variants[select(value)];
    const { tag, content, untagged } = tagging;
    // A numeric enum travels as a name, which an app would compare with its number.
    if (typeof value !== 'object') return value;
    const data = isObject(sent) ? sent : {};
    const { [tag as string]: _, ...beside } = data;
    const key = content ?? aliases?.find((alias) => Object.hasOwn(data, alias)) ?? name;
    const inner = untagged ? sent : tag === undefined || content !== undefined ? data[key] : beside;
    if (!payload && this.telling.keepsLeaves) return sent;
    const told = payload ? wrap(this.of(payload, unwrap(value), inner)) : { ...value };
    if (!isObject(told)) return told;
    return { ...(this.telling.keepsWireKeys ? data : tag !== undefined && { [tag]: name }), ...told };
  }

  private struct(struct: StructLayout, value: unknown, sent: unknown): unknown {
    if (struct.tuple) {
      return struct.fields.map(({ type }, at) => this.at(at, type, (value as unknown[])[at], (sent as Data)?.[at]));
    }
    const left: Data = { ...(sent as Data) };
    const told = this.fields(struct, value, left);
    // A key that is named like a renamed field must not pass for that field.
    const taken = struct.fields.map((field) => this.keyOf(field, struct) ?? String(field.property));
    for (const [key, other] of Object.entries(this.telling.others?.(left, this.path) ?? left)) {
      if (!taken.includes(key) && !Object.hasOwn(told, key)) setOwn(told, key, other);
    }
    return told;
  }

  private keyOf(field: FieldLayout, struct: StructLayout): string | undefined {
    if (field.property === undefined) return undefined;
    return this.telling.keyOf ? this.telling.keyOf(field, struct) : String(field.property);
  }

  /** Takes the keys that the struct knows out of `left`. */
  private fields(struct: StructLayout, value: unknown, left: Data): Data {
    const told: Data = {};
    const wireKeys = new Map<string, [Data, string]>();
    for (const field of struct.fields) {
      const key = this.keyOf(field, struct);
      const part = field.property === undefined ? undefined : readField(field, value);
      const sentKeys = field.flatten ? [] : [field.name, ...(field.aliases ?? [])];
      const sentKey = sentKeys.find((name) => Object.hasOwn(left, name));
      const sent = sentKey === undefined ? undefined : left[sentKey];
      const spread =
        field.flatten && part !== undefined && part !== null ? this.flattened(field, part, left) : undefined;
      for (const name of sentKeys) delete left[name];
      if (key === undefined || (sentKey === undefined && spread === undefined && !field.makeDefault)) continue;
      setOwn(told, key, spread ?? this.at(field.step, field.type, part, sent));
      if (sentKey !== undefined) wireKeys.set(sentKey, [told, key]);
      for (const name of Object.getOwnPropertyNames(isObject(spread) ? spread : {}))
        wireKeys.set(name, [spread as Data, name]);
    }
    for (const [name, [holder, key]] of this.telling.keepsWireKeys ? wireKeys : []) {
      const set = (given: unknown): void => setOwn(holder, key, given);
      if (!Object.hasOwn(told, name))
        Object.defineProperty(told, name, { get: () => holder[key], set, configurable: true });
    }
    return told;
  }

  private flattened(field: FieldLayout, value: unknown, left: Data): unknown {
    const layout = flattenedLayout(field);
    if (layout.kind === 'struct') return this.fields(layout, value, left);
    const sent: Data = {};
    for (const key of keysOfValue(layout, value, true).filter((key) => Object.hasOwn(left, key))) {
      setOwn(sent, key, left[key]);
      delete left[key];
    }
    return this.of(field.type, value, sent);
  }
}

/** Retells `value`, which was decoded as `type` from the JSON or dynamic data `sent`. A field that was not sent stays out. */
export function plainData(type: AnyType, value: unknown, sent: unknown, telling: Telling): unknown {
  return new Teller(telling).of(type, value, sent);
}
