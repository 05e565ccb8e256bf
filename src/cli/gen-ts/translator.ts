import { DEEPEST_EXPRESSION } from './crate/constants.js';
import { type Definition, type Parameter, parametersOf } from './crate/model.js';
import { Resolver } from './crate/resolve.js';
import type { Syntax } from './crate/syntax.js';
import { ownValue } from './declare/defaults.js';
import { objectionTo, shapeOf } from './declare/definition.js';
import type { Shape } from './declare/shape.js';
import { derives } from './declare/traits.js';
import type { OwnTwins } from './own-twins.js';
import { applied, type Code, call, code, global, type Imported } from './print/code.js';
import { type Declaration, piecesOf } from './print/declaration.js';
import { identifier } from './print/text.js';
import { type Place, Report } from './problem.js';
import { simplified } from './twins/expressions.js';
import { knownType } from './twins/known-types.js';
import { type Given, NO_TWIN, type Run, refuse, type Site, type Twin } from './twins/twin.js';
import { twinOf } from './twins/types.js';
import { knownAdapter } from './twins/with.js';

/** Names that a glob from a known crate may bring, beside its types and its modules for `with`. */
const OTHER_KNOWN_NAMES = /^(chrono Utc|(rkyv|serde\w*) (Des|S)erialize\w*)$/;

function exists(path: readonly string[]): boolean {
  return (knownType(path) ?? knownAdapter(path)) !== undefined || OTHER_KNOWN_NAMES.test(`${path[0]} ${path.at(-1)}`);
}

function parameterTwin({ name, isConstant }: Parameter): Twin {
  const piece = { kind: 'parameter', name: identifier(name) } as const;
  return { type: [piece], values: isConstant ? [] : [{ ...piece, kind: 'parameterValues' }] };
}

/** Turns definitions into declarations. */
export class Translator implements Run {
  readonly resolver = new Resolver(exists);
  readonly twinOf: (type: Syntax, site: Site) => Twin = twinOf;
  private readonly declarations = new Map<Definition, Declaration>();
  private readonly travelling = new Map<Definition, readonly Parameter[]>();
  private readonly plainShapes = new Map<Definition, Shape>();
  private readonly underWay = new Set<Definition>();
  private depth = 0;

  constructor(
    private readonly ownTwins: OwnTwins,
    readonly exactTime: boolean,
  ) {}

  ownTwin(path: readonly string[]): Imported | undefined {
    return this.ownTwins.find(path);
  }

  declare(definition: Definition): Declaration {
    const known = this.declarations.get(definition);
    if (known) return known;
    const parameters = this.parametersThatTravel(definition);
    const report = new Report();
    const declaration = { definition, parameters, report, shape: this.shapeWith(definition, parameterTwin, report) };
    this.declarations.set(definition, declaration);
    return declaration;
  }

  reference(definition: Definition, argumentAt: (index: number) => Twin, site: Site, place: Place): Twin {
    const objection = objectionTo(definition, this);
    if (objection) return refuse(site, place, objection);
    const names = parametersOf(definition).map(({ name }) => name);
    const given = new Map(
      this.parametersThatTravel(definition).map(({ name }) => [name, argumentAt(names.indexOf(name))]),
    );
    const parts = [...given.values()];
    const name: Code = [{ kind: 'name', of: definition }];
    const made = parts.length > 0 ? call(name, ...parts.map(({ type }) => type)) : name;
    const shape = (): Shape | undefined => this.lookInto(definition, given);
    return {
      type: code`${{ kind: 'arrow', of: definition }}${made}`,
      values: applied(name, ...parts.map(({ values }) => values).filter((values) => values.length > 0)),
      definition,
      behind() {
        const found = definition.syntax.child('FieldDeclarationList') ? undefined : shape();
        return found?.kind === 'constant' ? found.twin : undefined;
      },
      parts() {
        const found =
          definition.kind === 'alias' || derives(definition.owner ?? definition, 'Ord') ? shape() : undefined;
        if (!found || found.hasOwnOrder) return [{ ...NO_TWIN, hasOwnOrder: true }];
        return [...parts, ...(found.kind === 'class' ? found.fields.map(({ twin }) => twin) : [found.twin])];
      },
      value: (whole) => {
        const [own, found] = [ownValue(definition, whole, this), shape()];
        return own && found && this.instanceOf(found, own, parts.length > 0 ? code`(${made})` : made);
      },
    };
  }

  valueOf(twin: Twin, given: Given): Code | undefined {
    const simple = simplified(given, this.resolver);
    return simple && twin.value?.(simple, this);
  }

  /** A default may hold its own type without end. */
  private instanceOf(shape: Shape, given: Given, Class: Code): Code | undefined {
    if (this.depth > DEEPEST_EXPRESSION) return undefined;
    this.depth++;
    const value = shape.kind === 'constant' ? shape.twin.value?.(given, this) : shape.literal(given);
    this.depth--;
    return value && shape.kind === 'class'
      ? call(code`${global('Object')}.assign`, code`new ${Class}()`, value)
      : value;
  }

  private shapeWith(definition: Definition, twinFor: (parameter: Parameter) => Twin, report = new Report()): Shape {
    const { module, owner, name } = definition;
    const parameters = new Map(parametersOf(definition).map((parameter) => [parameter.name, twinFor(parameter)]));
    const subject = owner ? `${owner.name}::${name}` : name;
    return shapeOf(definition, { run: this, report, module, self: owner ?? definition, subject, parameters });
  }

  /** The shape behind a reference. There is none yet for a look that comes back to the same definition. */
  private lookInto(definition: Definition, given: ReadonlyMap<string, Twin>): Shape | undefined {
    if (this.underWay.has(definition)) return undefined;
    const known = given.size === 0 ? this.plainShapes.get(definition) : undefined;
    this.underWay.add(definition);
    const shape = known ?? this.shapeWith(definition, ({ name }) => given.get(name) ?? NO_TWIN);
    this.underWay.delete(definition);
    if (given.size === 0) this.plainShapes.set(definition, shape);
    return shape;
  }

  /** A marker in `PhantomData`, or the type of a skipped field, needs no twin. While that is being found out, all count. */
  private parametersThatTravel(definition: Definition): readonly Parameter[] {
    const all = parametersOf(definition);
    if (all.length > 0 && !this.travelling.has(definition)) {
      this.travelling.set(definition, all);
      const pieces = piecesOf(this.shapeWith(definition, parameterTwin));
      const used = pieces.flatMap((piece) =>
        typeof piece === 'object' && piece.kind === 'parameter' ? piece.name : [],
      );
      this.travelling.set(
        definition,
        all.filter(({ name }) => used.includes(identifier(name))),
      );
    }
    return this.travelling.get(definition) ?? all;
  }
}
