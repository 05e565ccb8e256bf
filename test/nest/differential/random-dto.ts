import { COLOURS, type Dto, hasValidator, optionsOf, type Property, type Rule, SCALARS } from './dto.js';
import { type Random, times } from './random.js';

/** What the route allows in its DTO. */
export interface Needs {
  /** Only scalars, which a query or a form can hold. */
  flat?: boolean;
  /** Each `@NsonField` needs a validator or `@Exclude`, as under `whitelist`. */
  validated?: boolean;
  /** A property without `@Expose` is hidden, as under `excludeExtraneousValues`. */
  exposedOnly?: boolean;
  /** Whether `@Expose` may give another name. */
  renames?: boolean;
  getters?: boolean;
  toJson?: boolean;
}

const DIRECTIONS = [[], [], [{ toClassOnly: true }], [{ toPlainOnly: true }]];
const NUMBER_RULES: Rule[] = [['IsInt'], ['Max', 100_000], ['Max', 100]];
const RULES: Record<string, Rule[]> = {
  string: [['IsString'], ['IsString'], ['MinLength', 2]],
  bool: [['IsBoolean']],
  u8: NUMBER_RULES,
  i32: NUMBER_RULES,
  f64: [['Max', 1e9]],
  colour: [['IsIn', COLOURS], ['IsString']],
};

function randomValidator(random: Random, { type, isArray }: Property): Rule {
  if (random.chance(0.25)) return ['Allow'];
  const scope = random.pick([{}, {}, {}, { always: true }, { groups: ['admin'] }, { groups: ['self'] }]);
  const options = { ...(isArray && { each: true }), ...scope };
  return [...random.pick(RULES[type as string]), ...(Object.keys(options).length ? [options] : [])] as Rule;
}

function randomProperty(random: Random, name: string, owner: string, needs: Needs, depth: number): Property {
  const isNested = !needs.flat && depth < 2 && random.chance(0.2);
  const type = isNested
    ? randomDto(random, owner + name.toUpperCase(), needs, depth + 1)
    : (random.pick(Object.keys(SCALARS)) as keyof typeof SCALARS);
  const property: Property = { name, type, isArray: !needs.flat && random.chance(isNested ? 0.4 : 0.15), rules: [] };
  const { rules } = property;
  if (typeof type === 'string' && random.chance(0.2)) {
    const sample = random.pick<unknown>(SCALARS[type].samples);
    property.initial = property.isArray ? [sample] : sample;
  }
  const declaredBy = isNested ? 'field' : random.pick([...times(7, () => 'field'), 'validator', 'expose', 'nothing']);
  if (declaredBy === 'nothing') return property;

  if (isNested) rules.push(['Type', type], ['ValidateNested']);
  else if (declaredBy === 'validator' || random.chance(0.55)) rules.push(randomValidator(random, property));
  if (random.chance(0.17)) rules.push(['Exclude', ...random.pick(DIRECTIONS)]);
  if (declaredBy === 'expose' || random.chance(needs.exposedOnly ? 0.75 : 0.3)) {
    const limits = [{ groups: ['admin'] }, { groups: ['self'] }, { since: 2 }, { until: 2 }];
    const renames = needs.renames ? times(2, () => ({ name: `${name}_key` })) : [];
    rules.push(random.chance(0.35) ? ['Expose'] : ['Expose', random.pick([...limits, ...renames])]);
  }
  if (!isNested && !property.isArray) {
    if (type !== 'colour' && random.chance(0.22)) rules.push(['Transform', ...random.pick(DIRECTIONS)]);
    if (SCALARS[type as string].design === Number && random.chance(0.25)) rules.push(['Type', 'Number']);
  }
  if (declaredBy !== 'field') return property;

  // A field that a rule can hide is optional, because a required field could never be there.
  const [exposed, excluded] = [optionsOf(property, 'Expose'), optionsOf(property, 'Exclude')];
  const canHide = excluded || (exposed ? exposed.groups || exposed.since || exposed.until : needs.exposedOnly);
  property.field = canHide ? 'optional' : random.pick(['required', 'required', 'optional', 'option'] as const);
  if (property.field !== 'required' && hasValidator(property) && random.chance(0.8)) rules.push(['IsOptional']);
  if (needs.validated && !hasValidator(property) && (!excluded || excluded.toPlainOnly)) rules.push(['Allow']);
  return property;
}

export function randomDto(random: Random, name: string, needs: Needs, depth = 0): Dto {
  const excludesAll = random.chance(0.1);
  const own = { ...needs, exposedOnly: needs.exposedOnly || excludesAll };
  const count = 2 + random.below(depth ? 2 : 4);
  const properties = times(count, (index) => randomProperty(random, 'abcde'[index], name, own, depth));
  // A class without any field is not the module's business.
  if (!properties.some(({ field }) => field)) {
    properties.push({ name: 'id', type: 'u8', isArray: false, field: 'required', rules: [['Expose'], ['IsInt']] });
  }
  if (needs.getters && random.chance(0.25)) {
    properties.push({ name: 'label', type: 'string', isArray: false, getter: 'computed', rules: [['Expose']] });
  }
  const omitted = needs.toJson && random.chance(0.25) && properties.find(({ field }) => field === 'optional');
  const inherited = random.chance(0.25) ? 1 + random.below(count - 1) : 0;
  return { name, properties, inherited, excludesAll, toJsonOmits: omitted ? omitted.name : undefined };
}

/** A value that fits the property's type. `nested` makes the value of a nested DTO. */
export function randomValue(random: Random, { type, isArray }: Property, nested: (dto: Dto) => unknown): unknown {
  const item = () => (typeof type === 'object' ? nested(type) : random.pick<unknown>(SCALARS[type].samples));
  return isArray ? times(random.below(3), item) : item();
}
