import { expect, test } from 'vitest';
import { commands } from '../../src/cli/commands.js';
import { FORMAT_NAMES } from '../../src/cli/formats.js';
import { readPublicApi } from '../support/public-api.js';

const api = readPublicApi();

const section = (title, language, lines) => `## ${title}\n\n\`\`\`${language}\n${lines.join('\n')}\n\`\`\`\n`;

const flag = ([name, { short, value, multiple }]) =>
  `  --${name}${value ? ` ${value}` : ''}${short ? `, -${short}` : ''}${multiple ? ' (repeats)' : ''}`;

const usage = ({ name, operands = '[FILE]', options }) => [
  `nson ${name} ${operands}`,
  ...Object.entries(options).map(flag).sort(),
];

test('the report shows the public API; after a change that you mean, run `npm run api:update`', async () => {
  const report = [
    '# The public API\n\nAll that a release promises by name. `npm run api:update` writes this file, and `npm test` compares it with the source.\n',
    ...api.exports.map(([entry, declarations]) => section(entry, 'ts', declarations)),
    section('Types that the exports reach, which cannot be imported', 'ts', api.unexported),
    section('Types from other packages', 'text', api.borrowed),
    section('The command', 'text', [...commands.flatMap(usage), `formats: ${FORMAT_NAMES}`]),
  ];
  await expect(report.join('\n')).toMatchFileSnapshot('../../api-report.md');
});

test('every export and every public member has a doc comment', () => {
  expect(api.undocumented).toEqual([]);
});
