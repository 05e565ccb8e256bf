import type { Definition, Parameter } from '../crate/model.js';
import type { ClassShape, ConstantShape, Field, Shape } from '../declare/shape.js';
import type { Report } from '../problem.js';
import {
  applied,
  bracketed,
  type Code,
  call,
  code,
  core,
  indented,
  isShort,
  join,
  type Piece,
  typeOnly,
} from './code.js';
import { docComment, identifier } from './text.js';

/** A definition, translated. */
export interface Declaration {
  readonly definition: Definition;
  /** The generic parameters that travel. */
  readonly parameters: readonly Parameter[];
  readonly shape: Shape;
  readonly report: Report;
}

const TYPE_LIKE = typeOnly(core('TypeLike'));
const NSON_TYPE = typeOnly(core('NsonType'));

/** All the code in a shape. */
export function piecesOf(shape: Shape): Piece[] {
  if (shape.kind === 'constant') return [...shape.twin.type, ...shape.twin.values];
  return shape.fields.flatMap(({ twin, optional = twin, options }) => [
    ...optional.type,
    ...optional.values,
    ...options.flat(),
  ]);
}

/** The definition that a constant is no more than another name for. It must be declared first. */
export function headOf(shape: Shape): Definition | undefined {
  const [first] = shape.kind === 'constant' ? shape.twin.type : [];
  return typeof first === 'object' && first.kind === 'arrow' ? first.of : undefined;
}

/** A decorator cannot check a field against a type parameter, so inside a generic type its values are unknown. */
function erased(text: Code): Code {
  return text.map((piece) => (typeof piece === 'object' && piece.kind === 'parameterValues' ? 'unknown' : piece));
}

function block(head: Code, lines: readonly Code[]): Code {
  return lines.length > 0 ? code`${head} {\n${indented(join(lines, '\n'))}\n}` : code`${head} {}`;
}

function property({ property: name, twin, optional, options, initial }: Field): Code {
  const { type, values } = optional ?? twin;
  const [only, more] = values;
  const declared: Code =
    typeof only === 'object' && only.kind === 'name' && !more ? [{ kind: 'instance', of: only.of }] : values;
  const decorator = code`@${call(core('NsonField'), type, ...options)}`;
  const member = initial ? code`readonly ${name} = ${initial};` : code`${name}${optional ? '?' : '!'}: ${declared};`;
  return code`${decorator}${isShort([...decorator, ...member], 110) ? ' ' : '\n'}${member}`;
}

function classText(head: Code, { fields, options }: ClassShape, withDocs: boolean): Code {
  const decorator = options.length > 0 || fields.length === 0 ? code`@${call(core('NsonClass'), ...options)}\n` : [];
  return block(
    code`${decorator}${head}`,
    fields.map((field) => code`${withDocs ? docComment(field.docs) : ''}${property(field)}`),
  );
}

function typeAlias(keyword: string, name: Code, { twin }: ConstantShape): Code {
  const [first] = twin.values;
  return code`${keyword}type ${name} =${typeof first === 'string' && first.startsWith('\n') ? '' : ' '}${twin.values};`;
}

/** A generic type is a function of its arguments, beside a generic TypeScript type. */
function genericText({ definition, parameters, shape }: Declaration, keyword: string, docs: Code): Code {
  const name: Code = [{ kind: 'name', of: definition }];
  const named = parameters.map(({ name: rustName, isConstant }) => ({
    isConstant,
    id: code`${{ kind: 'parameter', name: identifier(rustName) }}`,
  }));
  const variables = named.filter(({ isConstant }) => !isConstant).map(({ id }) => id);
  const values = applied(name, ...variables);
  const list = (typed: boolean): Code =>
    join(
      named.map(
        ({ id, isConstant }) => code`${id}: ${isConstant ? 'number' : applied(TYPE_LIKE, ...(typed ? [id] : []))}`,
      ),
      ', ',
    );
  const result =
    shape.kind === 'class' ? code`new () => ${values}` : applied(headOf(shape) ? TYPE_LIKE : NSON_TYPE, values);
  const signature = code`${applied([], ...variables)}(${list(true)}) => ${result}`;

  const head = code`${keyword}const ${name}: ${signature} = ${{ kind: 'generic' }}((${list(false)}) =>`;
  if (shape.kind === 'constant')
    return code`${docs}${typeAlias(keyword, values, shape)}\n${head}\n${indented(erased(shape.twin.type))},\n);`;
  const members = shape.fields.map(
    ({ docs: own, property: id, twin, optional }) =>
      code`${docComment(own)}${id}${optional ? '?' : ''}: ${(optional ?? twin).values};`,
  );
  const holdsItself = piecesOf(shape).some(
    (piece) => typeof piece === 'object' && 'of' in piece && piece.of === definition,
  );
  const Class = holdsItself ? code`${{ kind: 'inner', of: definition }}` : name;
  const body = block(head, [erased(classText(code`class ${Class}`, shape, false)), code`return ${Class};`]);
  return code`${docs}${block(code`${keyword}interface ${values}`, members)}\n${body});`;
}

/** `keywordFor` gives `export `, unless the name is exported further down. */
export function declarationText(declaration: Declaration, keywordFor: (definition: Definition) => string): Code {
  const { definition, parameters, shape } = declaration;
  const keyword = keywordFor(definition);
  const docs = docComment(definition.docs);
  const name: Code = [{ kind: 'name', of: definition }];
  if (parameters.length > 0) return genericText(declaration, keyword, docs);
  if (shape.kind === 'class') return code`${docs}${classText(code`${keyword}class ${name}`, shape, true)}`;
  const { numbers, twin } = shape;
  const members = numbers
    ? code`${keywordFor(numbers.of)}enum ${{ kind: 'name', of: numbers.of }} ${bracketed('{', numbers.members, 0)}\n`
    : [];
  const isAnother = headOf(shape) !== undefined || twin.type.length === 1;
  const annotation = isAnother ? [] : code`: ${applied(NSON_TYPE, name)}`;
  return code`${members}${docs}${typeAlias(keyword, name, shape)}\n${keyword}const ${name}${annotation} = ${twin.type};`;
}
