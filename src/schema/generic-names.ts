// A generic type is a function that declares a class, so its instances share a name. What differs are its arguments.
import { structOf } from '../layout/class-layout.js';
import { classesIn } from '../layout/reachable.js';
import { layoutOf } from '../layout/resolve.js';
import type { AnyType, Class } from '../layout/type.js';
import type { Annotations } from './schema.js';

/** Names the instances of generic classes: `PageOfLamp`, `PageOfLampList`. */
export class GenericNames {
  constructor(
    private readonly classes: readonly Class[],
    private readonly annotations: Annotations,
  ) {}

  nameOf(Class: Class, around: readonly unknown[] = []): string {
    const { name } = this.annotations.ofClass(Class);
    const siblings = this.siblingsOf(Class);
    if (around.includes(Class) || siblings.length < 2) return name;
    const labels = structOf(Class).fields.flatMap((_, index) => {
      const types = siblings.map((Sibling) => structOf(Sibling).fields[index].type);
      // Two versions of one class may differ in a number's width, and are no generic for that.
      if (!types.some((type) => classesIn(layoutOf(type)).length > 0)) return [];
      return this.argumentIn(types, siblings.indexOf(Class), [...around, Class]) ?? [];
    });
    return labels.length > 0 ? `${name}Of${[...new Set(labels)].join('And')}` : name;
  }

  /** The classes that the same declaration has made, this one included. */
  siblingsOf(Class: Class): Class[] {
    const names = (Own: Class): string =>
      JSON.stringify([this.annotations.ofClass(Own), ...structOf(Own).fields].map(({ name }) => name));
    return this.classes.filter((Other) => `${Other}` === `${Class}` && names(Other) === names(Class));
  }

  /** The label of `types[own]` without the lists that all of `types` have around it, unless they are all alike. */
  private argumentIn(types: AnyType[], own: number, around: readonly unknown[]): string | undefined {
    const layouts = types.map(layoutOf);
    const items = layouts.flatMap((layout) => (layout.kind === 'array' ? [layout.item] : []));
    if (items.length === types.length && !around.includes(layouts[own])) {
      return this.argumentIn(items, own, [...around, layouts[own]]);
    }
    const labels = types.map((type) => this.labelOf(type, around));
    return new Set(labels).size > 1 ? labels[own] : undefined;
  }

  private labelOf(type: AnyType, around: readonly unknown[]): string {
    const layout = layoutOf(type);
    const Class = this.classes.find((Class) => layoutOf(Class) === layout);
    if (Class) return this.nameOf(Class, around);
    if (around.includes(layout)) return '';
    const label = (part: AnyType): string => this.labelOf(part, [...around, layout]);
    if (layout.kind === 'array') return `${label(layout.item)}List`;
    if (layout.kind === 'map') return `${label(layout.value)}Map`;
    if (layout.kind === 'option' || layout.kind === 'convert') return label(layout.inner);
    const word = layout.kind === 'scalar' ? layout.name : layout.kind;
    if (layout.kind !== 'struct') return word.charAt(0).toUpperCase() + word.slice(1);
    const held = layout.fields.filter(({ type }) => classesIn(layoutOf(type)).length > 0);
    return `${held.map(({ type }) => label(type)).join('And')}Object`;
  }
}
