import { mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkout, decoratorModes, UserProject } from '../support/user-project.js';

const app = `
import { Body, Controller, Module, Post } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { NsonField, string, u8 } from 'nson';
import { toJson } from 'nson/json';
import { NsonModule } from 'nson/nest';
import { IntersectionType, OmitType, PartialType, PickType } from 'nson/nest/mapped-types';

class Lamp {
  @NsonField(u8, { name: 'lvl' }) level: number = 1;
  @NsonField(string, { optional: true }) readonly note?: string;
  blink() {}
}
class Place {
  @NsonField(u8) floor!: number;
}
class Patch extends PartialType(Lamp) {}

type Same<A, B> = (<T>() => T extends { [K in keyof A]: A[K] } ? 1 : 2) extends <T>() => T extends { [K in keyof B]: B[K] } ? 1 : 2 ? true : false;
const [Picked, Omitted, Joined] = [PickType(Lamp, ['note']), OmitType(Lamp, ['note']), IntersectionType(Lamp, Place)];
true satisfies Same<Patch, { level?: number; readonly note?: string }>;
true satisfies Same<InstanceType<typeof Picked>, { readonly note?: string }>;
true satisfies Same<InstanceType<typeof Omitted>, { level: number }>;
true satisfies Same<InstanceType<typeof Joined>, { level: number; readonly note?: string; floor: number }>;
false satisfies Same<Patch, { level: number; readonly note?: string }>;
// @ts-expect-error
PickType(Lamp, ['blink']);

@Controller()
class Lamps {
  @Post() change(@Body() _: Patch) {}
}
@Module({ imports: [NsonModule.forRoot()], controllers: [Lamps] })
class App {}

async function main() {
  const app = await NestFactory.create(App, { logger: ['error'] });
  const name: string = '@nestjs/swagger';
  const swagger = await import(name).catch(() => undefined);
  console.log(swagger ? Object.keys(swagger.SwaggerModule.createDocument(app, {}).components.schemas.Patch.properties).join() : 'absent');
  await (await app.init()).close();
  console.log(JSON.stringify(toJson(new Omitted())));
}
main();
`;

function removeSwagger({ folder }: UserProject) {
  const scope = 'node_modules/@nestjs';
  rmSync(join(folder, scope));
  mkdirSync(join(folder, scope));
  for (const name of readdirSync(join(checkout, scope)).filter((name) => name !== 'swagger')) {
    symlinkSync(join(checkout, scope, name), join(folder, scope, name), 'junction');
  }
}

describe('the built mapped types and Swagger support', () => {
  const project = UserProject.withBuiltPackage();

  test('have exact types, and run as ESM and CommonJS with and without @nestjs/swagger', async () => {
    const files = ['app.mts', 'app.cts'];
    for (const file of files) project.write(file, app);
    expect(files.flatMap(project.compile(files, 'out', decoratorModes.legacy))).toEqual([]);
    const runBoth = () => Promise.all(['out/app.mjs', 'out/app.cjs'].map((file) => project.node(file)));
    expect(await runBoth()).toEqual(files.map(() => ['lvl,note', '{"lvl":1}']));
    removeSwagger(project);
    expect(await runBoth()).toEqual(files.map(() => ['absent', '{"lvl":1}']));
  });
});

test('no CommonJS file of the build holds an import(), which Jest would refuse', () => {
  const dist = join(checkout, 'dist');
  // Only the command loads its compiler.
  const isOfLibrary = (file: string) => file.endsWith('.cjs') && file !== 'typescript.cjs';
  const files = readdirSync(dist, { recursive: true, encoding: 'utf8' }).filter(isOfLibrary);
  expect(files).toContain('nest.cjs');
  expect(files.filter((file) => /\bimport\(/.test(readFileSync(join(dist, file), 'utf8')))).toEqual([]);
});
