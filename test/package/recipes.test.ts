// Runs the text of the recipes for HTTP: as it stands, without its remedy, and on other values.
import { describe, expect, test } from 'vitest';
import { edited, recipe, useRunner } from '../support/recipes.js';
import { shownOutput } from '../support/snippets.js';

const compressed = recipe('compression(');
const events = recipe('@Sse');

describe.each([11, 12] as const)('Nest %i', (nest) => {
  const run = useRunner(nest);

  test('the recipes run on this version', async () => {
    const read = "readFileSync('node_modules/@nestjs/core/package.json', 'utf8')";
    const code = `import { readFileSync } from 'node:fs'; console.log(parseInt(JSON.parse(${read}).version));`;
    expect(await run(code)).toEqual([String(nest)]);
  });

  describe('compression', () => {
    test('the recipe prints what it shows', async () => {
      expect(await run(compressed)).toEqual(shownOutput(compressed));
    });

    test('without the filter, NSON is not compressed', async () => {
      expect(await run(edited(compressed, ['{ filter }', '']))).toEqual(['null', '6000']);
    });

    test('JSON is still compressed', async () => {
      const json = edited(
        compressed,
        ["accept: 'application/x-nson'", ''],
        [/deserialize\(Log.*\(\)\)/, '(await answer.json())'],
      );
      expect(await run(json)).toEqual(['gzip', '6000']);
    });
  });

  describe('server-sent events', () => {
    const printStream: [RegExp, string] = [/^for \(.*\n[\s\S]*?^}/m, 'console.log(stream);'];
    const streamOf = async (...edits) => (await run(edited(events, printStream, ...edits))).join('\n');
    const withNest = [
      ['{ Controller,', '{ ClassSerializerInterceptor, UseInterceptors, Controller,'],
      [
        '@Controller()',
        "import { NsonModule } from 'nson/nest'; @Controller() @UseInterceptors(ClassSerializerInterceptor)",
      ],
      ['@Module({', '@Module({ imports: [NsonModule.forRoot()],'],
    ];

    test('the recipe prints what it shows', async () => {
      expect(await run(events)).toEqual(shownOutput(events));
    });

    test('without it, a bigint throws', async () => {
      const outcome = await streamOf(['map(toEvent)', 'map((data) => ({ data }))']).catch((error) => error.message);
      expect(outcome).not.toContain('9007199254740993');
      // The oldest Nest 11 ends the stream without a word.
      expect(outcome).toMatch(/serialize a BigInt|event: error|"statusCode":500|^\s*$/);
    });

    test('only the listed fields go out, whole and at any depth, beside the module and a serializer', async () => {
      const fields = `import * as nson from 'nson';
        class Part { @NsonField(u64) id = 1n; @NsonField(string) key = 'secret'; }
        class Reading {
          parts = [new Part()];
          at = new Date(0);
          raw = Uint8Array.of(1);
          counts = new Map([['a', 1n]]);
          extra = nson.m({ on: true });`;
      const listed = `struct({
        parts: nson.array(struct({ id: u64 })), at: nson.isoDate, raw: nson.binary,
        counts: nson.map(string, u64), extra: nson.dynamic,`;
      expect(await streamOf(['struct({', listed], ['class Reading {', fields], ...withNest)).toContain(
        'data: {"parts":[{"id":"1"}],"at":"1970-01-01T00:00:00.000Z","raw":"AQ==","counts":{"a":"1"},"extra":{"on":true},"sensor":"9007199254740993"}\n',
      );
    });
  });
});
