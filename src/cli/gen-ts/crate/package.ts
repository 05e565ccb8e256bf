import { basename, join, resolve } from 'node:path';
import { type Manifest, type Requirement, readManifest, requirementsOf } from './manifest.js';
import { isFile, namesIn } from './text-file.js';

/** A package's name as Rust source spells it. */
function identifierOf(name: string): string {
  return name.replaceAll('-', '_');
}

/** A Cargo package, and the features that are on. One from a registry has no manifest here. */
export class Package {
  readonly features = new Set<string>();
  private readonly requirements: readonly Requirement[];
  private readonly active = new Set<Requirement>();
  /** What `name?/feature` asks of an optional dependency, in case it is turned on. */
  private readonly wishes: [key: string, feature: string][] = [];

  constructor(
    readonly name: string,
    readonly folder: string | undefined,
    readonly manifest: Manifest = {},
    private readonly others = new Map<string, Package>(),
  ) {
    if (folder) others.set(folder, this);
    this.requirements = folder ? requirementsOf(manifest, folder) : [];
    for (const requirement of this.requirements) if (!requirement.isOptional) this.activate(requirement);
  }

  static inFolder(folder: string, others?: Map<string, Package>): Package | undefined {
    const manifest = readManifest(folder);
    const name = manifest?.lib?.name ?? manifest?.package?.name ?? basename(folder);
    return manifest?.package && new Package(identifierOf(name), folder, manifest, others);
  }

  get library(): string | undefined {
    const file = this.folder && resolve(this.folder, this.manifest.lib?.path ?? 'src/lib.rs');
    return file && isFile(file) ? file : undefined;
  }

  /** `src/main.rs`, and where there is no library also the programs of the manifest and of `src/bin`. */
  get programs(): string[] {
    const at = (...path: string[]): string => resolve(this.folder ?? '', ...path);
    const listed = (this.manifest.bin ?? []).flatMap(({ path }) => (path ? at(path) : []));
    const found = namesIn(at('src/bin')).map((name) => at('src/bin', name, name.endsWith('.rs') ? '' : 'main.rs'));
    return [...new Set([at('src/main.rs'), ...(this.library ? [] : [...listed, ...found])])].filter(isFile);
  }

  get hasBuildScript(): boolean {
    const { build } = this.manifest.package ?? {};
    return build === undefined ? this.folder !== undefined && isFile(join(this.folder, 'build.rs')) : build !== false;
  }

  /** The features that `enable` takes. An optional dependency is one, unless a feature names it with `dep:`. */
  get knownFeatures(): string[] {
    const { features = {} } = this.manifest;
    const named = Object.values(features).flat();
    const implicit = this.requirements.filter(({ key, isOptional }) => isOptional && !named.includes(`dep:${key}`));
    return [...Object.keys(features), ...implicit.map(({ key }) => key)];
  }

  /** Turns on a feature and all that it implies, as Cargo does. */
  enable(feature: string): void {
    const [, key, weak, inner] = /^(?:dep:)?([^?/]*)(\?)?(?:\/(.*))?$/.exec(feature) ?? [];
    const named = this.requirements.filter((requirement) => requirement.key === key);
    if (inner !== undefined) {
      this.wishes.push([key, inner]);
      if (!weak && named.some(({ isOptional }) => isOptional))
        this.enable(this.knownFeatures.includes(key) ? key : `dep:${key}`);
      for (const requirement of named) if (this.active.has(requirement)) this.packageFor(requirement).enable(inner);
      return;
    }
    if (this.features.has(feature)) return;
    this.features.add(feature);
    const implied = new Map(Object.entries(this.manifest.features ?? {})).get(feature);
    for (const next of implied ?? []) this.enable(next);
    if (!implied) for (const requirement of named) this.activate(requirement);
  }

  /** The dependency that the source calls `name`. */
  dependency(name: string): Package | undefined {
    for (const requirement of this.requirements) {
      const isRenamed = requirement.key !== requirement.packageName;
      const found = this.packageFor(requirement);
      if (name === (isRenamed ? identifierOf(requirement.key) : found.name)) return found;
    }
    return undefined;
  }

  private activate(requirement: Requirement): void {
    if (this.active.has(requirement)) return;
    this.active.add(requirement);
    const wished = this.wishes.filter(([key]) => key === requirement.key).map(([, feature]) => feature);
    for (const feature of [...requirement.features, ...wished]) this.packageFor(requirement).enable(feature);
  }

  private packageFor({ folder, packageName }: Requirement): Package {
    const key = folder ?? packageName;
    const found =
      this.others.get(key) ??
      ((folder && Package.inFolder(folder, this.others)) || new Package(identifierOf(packageName), undefined));
    this.others.set(key, found);
    return found;
  }
}
