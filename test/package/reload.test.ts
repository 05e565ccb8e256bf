import { describe, expect, test } from 'vitest';
import { run, UserProject } from '../support/user-project.js';

describe('two variant classes with one name', () => {
  const project = UserProject.withBuiltPackage();
  const created = (field: string) => `{
    class Created extends Event { ${field} = 1; }
    NsonField(u8)(Created.prototype, '${field}');
    NsonVariant('Created')(Created);
    Event.Newest = Created;
  }`;
  const IMPORTS = `import { deserialize, NsonField, NsonVariant, serialize, u8 } from 'nson';
    import { writeFileSync } from 'node:fs';
    import { Event } from './event.mjs';`;

  async function outcomeOf(steps: string) {
    project.write('event.mjs', "import { NsonClass } from 'nson'; export class Event {} NsonClass()(Event);");
    for (const file of ['users.mjs', 'orders.mjs']) project.write(file, IMPORTS + created('id'));
    project.write(
      'main.mjs',
      `${IMPORTS} ${steps}
      try { console.log(deserialize(Event, serialize(new Event.Newest())) instanceof Event.Newest); }
      catch (error) { console.log(error.message); }`,
    );
    return (await run(project.folder, 'node', 'main.mjs')).trim();
  }

  test.each([
    ['in two modules', "await import('./users.mjs'); await import('./orders.mjs');"],
    ['in one bundle', created('id') + created('email')],
  ])('are an error %s', async (_, steps) => {
    expect(await outcomeOf(steps)).toContain('two variants are named "Created"');
  });

  test('are a reload when one module is edited and evaluated again', async () => {
    const edit = `writeFileSync('users.mjs', ${JSON.stringify(IMPORTS + created('email'))});`;
    expect(await outcomeOf(`await import('./users.mjs'); ${edit} await import('./users.mjs?t=2');`)).toBe('true');
  });
});
