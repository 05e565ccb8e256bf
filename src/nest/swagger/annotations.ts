import { lineage } from '../../layout/declaration.js';
import type { Class } from '../../layout/type.js';
import type { Annotations, Schema } from '../../schema/schema.js';
import { SWAGGER } from '../host/metadata.js';
import { rulesOf } from './rules.js';

/** The options that describe or narrow a value. Its type, name and presence are the layout's to say. */
const KEPT =
  /^(description|title|examples?|default|deprecated|readOnly|writeOnly|externalDocs|format|pattern|multipleOf|uniqueItems|(min|max)(imum|Length|Items|Properties)|exclusiveM(in|ax)imum|x-.*)$/;

/** The plugin copies these from class-validator's rules, also where they are wider than the layout or do not always hold. */
const FROM_RULES = /^((min|max)(imum|Length|Items)|uniqueItems)$/;

function kept(options: Schema): Schema {
  return Object.fromEntries(Object.entries(options).filter(([key, value]) => KEPT.test(key) && value !== undefined));
}

/** What Swagger's compiler plugin recorded for each member of a class and its bases. */
export function pluginData(Class: Class): Record<string, Schema | undefined> {
  const owners = lineage(Class).filter((Owner) => Object.hasOwn(Owner, SWAGGER.pluginFactory));
  return Object.assign({}, ...owners.reverse().map((Owner) => Reflect.get(Owner, SWAGGER.pluginFactory).call(Owner)));
}

/** What Swagger's decorators, its compiler plugin and class-validator say of a class and its properties. */
export const annotations: Annotations = {
  ofClass(Class) {
    const options = Reflect.getOwnMetadata(SWAGGER.schema, Class)?.at(-1);
    const keywords = kept({ ...Reflect.getMetadata(SWAGGER.extension, Class), ...options });
    return { name: options?.name ?? Class.name, keywords };
  },
  ofProperty(Class, property) {
    if (Reflect.getMetadata(SWAGGER.hidden, Class.prototype, property)) return undefined;
    const recorded = Object.entries(pluginData(Class)[property] ?? {}).filter(([key]) => !FROM_RULES.test(key));
    const explicit = Reflect.getMetadata(SWAGGER.property, Class.prototype, property);
    return { keywords: kept({ ...Object.fromEntries(recorded), ...explicit }), rules: rulesOf(Class, property) };
  },
};
