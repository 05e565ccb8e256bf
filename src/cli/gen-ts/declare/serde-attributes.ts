import { explainDoubt } from '../crate/conditions.js';
import type { Member } from '../crate/members.js';
import type { Meta } from '../crate/meta.js';
import { nameATwin, refuse, type Site, warn } from '../twins/twin.js';
import type { Traits } from './traits.js';

const KNOWN = {
  type: 'rename rename_all rename_all_fields deny_unknown_fields tag content untagged bound default remote transparent from try_from into crate expecting',
  variant: 'rename alias rename_all skip skip_serializing skip_deserializing bound borrow other untagged',
  field:
    'rename alias default flatten skip skip_serializing skip_deserializing skip_serializing_if with serialize_with deserialize_with borrow bound getter',
};

/** What `#[serde(...)]` says of a type, a variant or a field, in the directions that the type derives. */
export class SerdeAttributes {
  private readonly all: readonly Meta[];

  constructor(
    member: Member,
    private readonly traits: Traits,
  ) {
    this.all = member.attributes.flatMap(({ name, list }) => (name === 'serde' ? list : []));
  }

  /** Also reports the attributes that have no twin, and those that a `cfg` leaves in doubt. */
  static checked(kind: keyof typeof KNOWN, member: Member, traits: Traits, site: Site): SerdeAttributes {
    const attributes = new SerdeAttributes(member, traits);
    for (const { name, place } of attributes.all) {
      if (!KNOWN[kind].split(' ').includes(name))
        refuse(site, place, `serde's ${name} on a ${kind} has no twin; ${nameATwin(site.self?.name ?? site.subject)}`);
    }
    const shaping = member.attributes.filter(({ name }) => /^(serde(_as)?|repr)$/.test(name));
    for (const { doubt } of kind === 'type' || attributes.isSkipped ? shaping : [member, ...shaping])
      if (doubt) refuse(site, doubt.place, explainDoubt(doubt));
    return attributes;
  }

  get(name: string): Meta | undefined {
    return this.all.find((meta) => meta.name === name);
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  get isWritten(): boolean {
    return this.traits.writes && !this.has('skip') && !this.has('skip_serializing');
  }

  get isRead(): boolean {
    return this.traits.reads && !this.has('skip') && !this.has('skip_deserializing');
  }

  get isSkipped(): boolean {
    return !this.isWritten && !this.isRead;
  }

  /** The value of `name = "…"`, or that of one direction in `name(serialize = "…", deserialize = "…")`. */
  directed(name: string, direction: 'serialize' | 'deserialize'): string | undefined {
    const values = this.all
      .filter((meta) => meta.name === name)
      .map(({ value, list }) => value ?? list.find((part) => part.name === direction)?.value);
    return values.find((value) => value !== undefined);
  }

  /** The name that Rust writes, and the others that it reads. `styled` gives the name where there is no `rename`. */
  names(
    styled: (direction: 'serialize' | 'deserialize') => string,
    member: Member,
    site: Site,
  ): { name: string; aliases: string[] } {
    const read = this.directed('rename', 'deserialize') ?? styled('deserialize');
    const name = this.isWritten ? (this.directed('rename', 'serialize') ?? styled('serialize')) : read;
    const accepted = new Set([read, ...this.all.flatMap((meta) => (meta.name === 'alias' && meta.value) || [])]);
    if (!this.isRead) return { name, aliases: [] };
    if (!accepted.delete(name))
      warn(
        site,
        member.syntax.place,
        `Rust writes the name ${JSON.stringify(name)}, and so does the twin, but Rust reads only ${JSON.stringify(read)}`,
      );
    return { name, aliases: [...accepted] };
  }
}
