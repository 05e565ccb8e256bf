import { type Build, open } from './open.js';
import { OwnTwins } from './own-twins.js';
import { moduleText } from './print/module.js';
import { Names } from './print/names.js';
import type { Report } from './problem.js';
import {
  allRoots,
  byClaimOnName,
  closureOf,
  definitionsOf,
  isSerdeType,
  namedRoots,
  reexportsOf,
  renamingsOf,
} from './select.js';
import { Translator } from './translator.js';

export interface Settings extends Build {
  readonly only: readonly string[];
  readonly twins: readonly string[];
  readonly exactTime: boolean;
}

/** The module for a crate or a file. There is none if the report has a problem. */
export function generateTypeScript(target: string, settings: Settings): { text?: string; report: Report } {
  const ownTwins = new OwnTwins(settings.twins);
  const opened = open(target, settings);
  const { report } = opened;
  // What a file that does not parse would have declared is not known, so all else would be a guess.
  if (report.problems.size > 0) return { report };

  const translator = new Translator(ownTwins, settings.exactTime);
  const { resolver } = translator;
  const definitions = [...definitionsOf(opened), ...reexportsOf(opened, resolver)];
  const serdeTypes = definitions.filter((definition) => isSerdeType(definition, resolver));
  const renamings = renamingsOf(opened, resolver);
  // Names are given over the whole crate, so that they do not change with `--only`.
  const names = new Names(byClaimOnName(serdeTypes, opened, resolver));
  const roots =
    settings.only.length > 0
      ? namedRoots(settings.only, definitions, names, renamings)
      : allRoots(definitions, opened, translator);
  if (roots.length === 0) {
    const features = opened.crates[0].owner.knownFeatures.filter((feature) => /serde|seriali/.test(feature));
    const hint = features.length > 0 ? `; try --features ${features.join(',')}` : '';
    throw new Error([`no type in ${target} derives serde's traits${hint}`, ...report.warnings].join('\n'));
  }

  const declarations = closureOf(roots, translator);
  for (const declaration of declarations) report.add(declaration.report);
  for (const name of ownTwins.unused) report.warnings.add(`--twin ${name} names nothing that is used`);
  if (report.problems.size > 0) return { report };
  names.add(declarations.map(({ definition }) => definition));
  return { text: moduleText(opened.name, declarations, names, renamings), report };
}
