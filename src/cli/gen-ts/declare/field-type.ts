import { GEN_RUST_SUPPORT } from '../crate/load.js';
import type { Member } from '../crate/members.js';
import type { Meta } from '../crate/meta.js';
import { parseType } from '../crate/parse.js';
import type { Meaning } from '../crate/resolve.js';
import type { Syntax } from '../crate/syntax.js';
import { keyOptionOf, optionOf } from '../twins/containers.js';
import { ownTwin } from '../twins/own.js';
import { innermost, nameATwin, refuse, type Site, type Twin } from '../twins/twin.js';
import { knownAdapter } from '../twins/with.js';
import type { SerdeAttributes } from './serde-attributes.js';

/** The body of the usual function that tells a null from a missing key. */
const WRAPS_IN_SOME = /^\{\s*[\w:<>]*::deserialize\(\w+\)\s*\.map\(Some\)\s*\}$/;

/** What the path in an attribute's string means. A single name that nothing declares is a crate's. */
export function meaningOf(text: string, site: Site, namespace?: 'values'): Meaning | undefined {
  const path = text
    .replace(/(::)?<.*>/, '')
    .split('::')
    .map((name) => name.trim().replace(/^r#/, ''));
  const found = site.run.resolver.resolve(path, site, namespace);
  const isUndeclared = path.length === 1 && found?.kind === 'foreign' && found.path[0] === 'std';
  return isUndeclared && !namespace ? site.module.crate.dependency(path[0]) : found;
}

/** The function that `--twin` gives for a path in an attribute. */
export function ownFunction({ value = '' }: Meta, site: Site): ReturnType<Site['run']['ownTwin']> {
  return site.run.ownTwin(value.split('::'));
}

/** The attributes that replace how the field is written or read, for each direction that counts. */
function replacements(attributes: SerdeAttributes): (Meta | undefined)[] {
  return [
    ...(attributes.isWritten ? [attributes.get('with') ?? attributes.get('serialize_with')] : []),
    ...(attributes.isRead ? [attributes.get('with') ?? attributes.get('deserialize_with')] : []),
  ];
}

function wrapsInSome(meta: Meta | undefined, site: Site): boolean {
  const found = meta?.name === 'deserialize_with' ? meaningOf(meta.value ?? '', site, 'values') : undefined;
  if (found?.kind === 'foreign') return found.path.join() === `${GEN_RUST_SUPPORT},present`;
  return found?.kind === 'value' && WRAPS_IN_SOME.test(found.syntax.child('Block')?.text ?? '');
}

/** `a::b` for `with = "a::b"`, and for `serialize_with = "a::b::serialize"`. */
function moduleOf(meta: Meta | undefined): string | undefined {
  return meta?.name === 'with' ? meta.value : /^(.*)::(de)?serialize$/.exec(meta?.value ?? '')?.[1];
}

function throughModule(text: string, declared: () => Twin, site: Site, place: Meta['place']): Twin | undefined {
  const found = meaningOf(text, site);
  if (found?.kind === 'foreign') return knownAdapter(found.path)?.(declared, site.run.exactTime);
  // A definition with `remote` stands in for a type of another crate.
  const standIn = (found?.kind === 'struct' || found?.kind === 'enum') && parseType(text, place);
  return standIn ? site.run.twinOf(standIn, site) : undefined;
}

/** serde_with's `#[serde_as(as = "…")]`. */
function throughAs(adapter: Syntax | undefined, declared: () => Twin, site: Site): Twin | undefined {
  const [inner] = adapter?.child('TypeArgList')?.parts ?? [];
  const name = adapter?.isPath ? (adapter.path.at(-1) as string) : '';
  if (name !== 'Option') return knownAdapter(['serde_with', name])?.(declared, site.run.exactTime);
  const some = throughAs(inner, () => innermost(declared()).some ?? declared(), site);
  return some && optionOf(some);
}

/** A transparent struct passes over such a field. */
export function isPhantom(type: Syntax | undefined): boolean {
  return type?.isPath === true && type.path.at(-1) === 'PhantomData';
}

/** The twin of a field's type, or of what `with` makes of it. */
export function fieldTwin(field: Member, attributes: SerdeAttributes, site: Site): Twin {
  const own = site.run.ownTwin([site.subject]);
  if (own) return ownTwin(own);
  const { syntax } = field;
  const declared = (): Twin =>
    site.run.twinOf(syntax.kind === 'FieldDeclaration' ? (syntax.after(':') as Syntax) : syntax, site);

  const [as, another] = field.attributes.flatMap(({ name, list }) => (name === 'serde_as' ? list : []));
  if (as) {
    const twin = as.name === 'as' && !another && throughAs(parseType(as.value ?? '', as.place), declared, site);
    return twin || refuse(site, as.place, `what this serde_as writes is not known; ${nameATwin(site.subject)}`);
  }

  const directions = replacements(attributes);
  const meta = directions.find((candidate) => candidate !== undefined);
  if (!meta) return declared();
  if (wrapsInSome(meta, site)) return keyOptionOf(declared()) ?? declared();
  const ownModule = ownFunction(meta, site);
  if (ownModule) return ownTwin(ownModule);
  const [module, other] = new Set(directions.map(moduleOf));
  const isOneModule = module !== undefined && other === undefined && !directions.includes(undefined);
  const twin = isOneModule ? throughModule(module, declared, site, meta.place) : undefined;
  const reason = `${meta.name} = ${JSON.stringify(meta.value)} is code, and how the field travels is not known`;
  return twin ?? refuse(site, meta.place, `${reason}; ${nameATwin(meta.value ?? site.subject)}`);
}
