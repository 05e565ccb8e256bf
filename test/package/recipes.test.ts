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
    const withField = (field: string) => [
      'class Reading {',
      `import * as nson from 'nson';
      class Part { @NsonField(u64) id = 1n; @NsonField(string, { optional: true }) @Exclude() key = 'secret'; }
      class Reading { ${field}`,
    ];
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
      expect(outcome).toMatch(/serialize a BigInt|event: error|"statusCode":500/);
    });

    test('without instanceToPlain, a hidden field goes out, even through a serializer', async () => {
      expect(await streamOf(['instanceToPlain(reading)', 'reading'], ...withNest)).toContain('secret');
    });

    test('nested fields stay hidden, and dates and Buffers travel, beside the module and a serializer', async () => {
      const fields = `
        @NsonField(nson.array(Part), { name: 'all_parts' }) parts = [new Part()];
        @NsonField(nson.isoDate) at = new Date(0);
        @NsonField(nson.binary) raw = Buffer.of(1);`;
      expect(await streamOf(withField(fields), ...withNest)).toContain(
        'data: {"all_parts":[{"id":"1"}],"at":"1970-01-01T00:00:00.000Z","raw":"AQ==","sensor":"9007199254740993"}\n',
      );
    });

    test('a Map is refused, and a struct names what goes out instead', async () => {
      const field = withField('@NsonField(nson.map(string, u64)) counts = new Map([["a", 1n]]);');
      expect(
        await streamOf(field, ['logger: false', 'logger: { error: (error) => console.log(error), log() {} }']),
      ).toContain('expected a Map');
      const named = 'toJson(reading, { type: nson.struct({ counts: nson.map(string, u64) }) })';
      expect(await streamOf(field, [/toJson\(instanceToPlain.*?}\)/, named])).toContain('data: {"counts":{"a":"1"}}\n');
    });
  });
});
