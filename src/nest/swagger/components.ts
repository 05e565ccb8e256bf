import { isDeepStrictEqual } from 'node:util';
import { NsonError } from '../../errors/error.js';
import { toJson } from '../../json/calls.js';
import { defineType } from '../../layout/define.js';
import type { MapLayout } from '../../layout/layout.js';
import { partsOf } from '../../layout/parts.js';
import { layoutsIn } from '../../layout/reachable.js';
import { layoutOf, type ResolvedLayout } from '../../layout/resolve.js';
import { type AnyType, type Class } from '../../layout/type.js';
import { tuple } from '../../types/tuple.js';
import { classAnnotations } from './annotations.js';
import { GenericNames } from './generic-names.js';
import { type Narrowing, narrowedSchema } from './narrowed.js';
import { enumSchema, structSchema } from './objects.js';
import { formSchema, scalarSchema } from './scalars.js';
import { type Dialect, extended, SCHEMA_PATH, type Schema } from './schema.js';

/** The class that has exactly this layout. The data of a variant without its tag is no such thing. */
function classOf(layout: ResolvedLayout): Class | undefined {
  const struct = layout.kind === 'convert' ? layout.struct : layout;
  const Class = struct?.kind === 'struct' ? struct.Class : struct?.kind === 'enum' ? struct.Base : undefined;
  return Class && layoutOf(Class) === layout ? Class : undefined;
}

/** Turns types into the schemas of what `toJson` writes. Classes and recursive types become entries of `schemas`. */
export class Components {
  /** The classes met so far. */
  readonly classes: Class[] = [];
  private readonly names = new Map<ResolvedLayout, string>();
  private readonly open = new Set<ResolvedLayout>();

  constructor(
    private readonly schemas: Record<string, Schema>,
    private readonly dialect: Dialect,
    private readonly generics = new GenericNames([]),
  ) {}

  readonly schemaOf = (type: AnyType, narrowing?: Narrowing): Schema => {
    if (narrowing?.rules.length) return narrowedSchema(type, narrowing, this.schemaOf, this.dialect);
    const layout = layoutOf(type);
    if (this.open.has(layout) && !this.names.has(layout)) this.reserve(layout, 'Recursive');
    if (!this.names.has(layout)) {
      const Class = classOf(layout);
      const { annotations = {} } = Class ? classAnnotations(Class) : {};
      if (Class) {
        this.classes.push(Class);
        this.reserve(layout, this.generics.nameOf(Class));
      }
      // A cycle that passes through a class ends there, and needs no second name.
      const outer = Class ? [...this.open] : [];
      for (const other of outer) this.open.delete(other);
      this.open.add(layout);
      const schema = extended(this.build(layout), annotations);
      this.open.delete(layout);
      for (const other of outer) this.open.add(other);
      const reserved = this.names.get(layout);
      if (reserved === undefined) return schema;
      this.schemas[reserved] = schema;
      if (Class && this.generics.isGeneric(Class)) this.share(Class, reserved);
    }
    return { $ref: SCHEMA_PATH + this.names.get(layout) };
  };

  /** Each call of a generic's function may declare a new class. Those that are alike get one entry. */
  private share(Class: Class, name: string): void {
    const { schemas, generics, names } = this;
    const layout = layoutOf(Class);
    // What lies within a recursive type refers to its name already.
    if (layoutsIn(layout).some((part) => partsOf(part).map(layoutOf).includes(layout))) return;
    const twin = this.classes
      .filter((Other) => Other !== Class && generics.nameOf(Other) === generics.nameOf(Class))
      .map((Other) => names.get(layoutOf(Other)) as string)
      .find((other) => isDeepStrictEqual(schemas[other], schemas[name]));
    if (twin === undefined) return;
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
    const { schemaOf, dialect } = this;
    switch (layout.kind) {
      case 'scalar':
        return scalarSchema(defineType(layout)) ?? (layout.fallback ? schemaOf(layout.fallback) : dialect.null);
      case 'convert':
        return extended(layout.json ? formSchema(layout.json) : schemaOf(layout.inner), layout.schema ?? {});
      case 'option':
        return dialect.nullable(schemaOf(layout.inner));
      case 'array': {
        const { item, length: minItems, max } = layout;
        const maxItems = minItems ?? max;
        return {
          type: 'array',
          items: schemaOf(item),
          ...(minItems && { minItems }),
          ...(maxItems !== undefined && { maxItems }),
        };
      }
      case 'map':
        return this.map(layout);
      case 'struct': {
        if (layout.mistakes?.length) throw new NsonError('INVALID_SCHEMA', layout.mistakes.join('\n'));
        if (!layout.tuple) return structSchema(layout, schemaOf);
        const items = layout.fields.map(({ type }) => schemaOf(type));
        return { type: 'array', ...dialect.tupleItems(items), minItems: items.length, maxItems: items.length };
      }
      case 'enum':
        return enumSchema(layout, schemaOf);
      case 'dynamic':
        return {};
      case 'invalid':
        throw new NsonError('INVALID_SCHEMA', layout.reason);
    }
  }

  private map(layout: MapLayout): Schema {
    const travelsAsPairs = Array.isArray(toJson(layout.create(), { type: defineType(layout) }));
    if (travelsAsPairs) return { type: 'array', items: this.schemaOf(tuple(layout.key, layout.value)) };
    return { type: 'object', additionalProperties: this.schemaOf(layout.value) };
  }
}
