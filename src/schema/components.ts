import { NsonError } from '../errors/error.js';
import { toJson } from '../json/calls.js';
import { defineType } from '../layout/define.js';
import { partsOf } from '../layout/parts.js';
import { layoutsIn } from '../layout/reachable.js';
import { layoutOf, type ResolvedLayout } from '../layout/resolve.js';
import { type AnyType, type Class } from '../layout/type.js';
import { tuple } from '../types/tuple.js';
import { GenericNames } from './generic-names.js';
import { enumSchema, structSchema } from './objects.js';
import { formSchema, scalarSchema } from './scalars.js';
import { type Annotations, type Context, defined, extended, nullable, nullSchema, type Schema } from './schema.js';

/** What a `$ref` has before the name of a schema. */
export const SCHEMA_PATH = '#/components/schemas/';

/** The class that has exactly this layout. The data of a variant without its tag is no such thing. */
function classOf(layout: ResolvedLayout): Class | undefined {
  const struct = layout.kind === 'convert' ? layout.struct : layout;
  const Class = struct?.kind === 'struct' ? struct.Class : struct?.kind === 'enum' ? struct.Base : undefined;
  return Class && layoutOf(Class) === layout ? Class : undefined;
}

/** An example in a schema may be a bigint, which `JSON.stringify` refuses. */
function textOf(schema: Schema): string {
  return JSON.stringify(schema, (_, value) => (typeof value === 'bigint' ? `${value}n` : value));
}

/** Turns types into the schemas of what `toJson` writes. Classes and recursive types become entries of `schemas`. */
export class Components implements Context {
  /** The classes met so far. */
  readonly classes: Class[] = [];
  private readonly names = new Map<ResolvedLayout, string>();
  /** The layouts being built, from the nearest class on. A cycle that passes through a class needs no second name. */
  private open: readonly ResolvedLayout[] = [];

  constructor(
    private readonly schemas: Record<string, Schema>,
    readonly isOpenApi30: boolean,
    readonly annotations: Annotations,
    private readonly generics = new GenericNames([], annotations),
  ) {}

  readonly schemaOf = (type: AnyType): Schema => {
    const { names, open } = this;
    const layout = layoutOf(type);
    if (open.includes(layout) && !names.has(layout)) this.reserve(layout, 'Recursive');
    if (!names.has(layout)) {
      const Class = classOf(layout);
      if (Class) {
        this.classes.push(Class);
        this.reserve(layout, this.generics.nameOf(Class));
      }
      this.open = Class ? [] : [...open, layout];
      const schema = extended(this.build(layout), Class ? this.annotations.ofClass(Class).keywords : {});
      this.open = open;
      const reserved = names.get(layout);
      if (reserved === undefined) return schema;
      this.schemas[reserved] = schema;
      if (Class) this.share(Class, reserved);
    }
    return { $ref: SCHEMA_PATH + names.get(layout) };
  };

  /** Each call of a generic's function may declare a new class. Those that are alike get one entry. */
  private share(Class: Class, name: string): void {
    const { schemas, generics, names } = this;
    const layout = layoutOf(Class);
    const twin = generics
      .siblingsOf(Class)
      .filter((Other) => Other !== Class && generics.nameOf(Other) === generics.nameOf(Class))
      .map((Other) => names.get(layoutOf(Other)))
      .find((other) => other && textOf(schemas[other]) === textOf(schemas[name]));
    // What lies within a recursive type refers to its name already.
    if (!twin || layoutsIn(layout).some((part) => partsOf(part).map(layoutOf).includes(layout))) return;
    delete schemas[name];
    names.set(layout, twin);
  }

  private reserve(layout: ResolvedLayout, wanted: string): void {
    const stem = wanted.replace(/[^\w.-]/g, '_') || 'Anonymous';
    let name = stem;
    for (let count = 2; name in this.schemas; count++) name = `${stem}${count}`;
    this.schemas[name] = {};
    this.names.set(layout, name);
  }

  private build(layout: ResolvedLayout): Schema {
    const { schemaOf } = this;
    switch (layout.kind) {
      case 'scalar':
        return scalarSchema(defineType(layout)) ?? (layout.fallback ? schemaOf(layout.fallback) : nullSchema(this));
      case 'convert':
        return extended(layout.json ? formSchema(layout.json) : schemaOf(layout.inner), layout.schema ?? {});
      case 'option':
        return nullable(schemaOf(layout.inner), this);
      case 'array': {
        const { item, length, max } = layout;
        return defined({ type: 'array', items: schemaOf(item), minItems: length, maxItems: length ?? max });
      }
      case 'map': {
        const travelsAsPairs = Array.isArray(toJson(layout.create(), { type: defineType(layout) }));
        if (travelsAsPairs) return { type: 'array', items: schemaOf(tuple(layout.key, layout.value)) };
        return { type: 'object', additionalProperties: schemaOf(layout.value) };
      }
      case 'struct': {
        if (layout.mistakes?.length) throw new NsonError('INVALID_SCHEMA', layout.mistakes.join('\n'));
        if (!layout.tuple) return structSchema(layout, this);
        const items = layout.fields.map(({ type }) => schemaOf(type));
        const listed = items.length > 0 ? items : undefined;
        const contents = this.isOpenApi30 ? { items: defined({ anyOf: listed }) } : { prefixItems: listed };
        return defined({ type: 'array', ...contents, minItems: items.length, maxItems: items.length });
      }
      case 'enum':
        return enumSchema(layout, this);
      case 'dynamic':
        return {};
      case 'invalid':
        throw new NsonError('INVALID_SCHEMA', layout.reason);
    }
  }
}
