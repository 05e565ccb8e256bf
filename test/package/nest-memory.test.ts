import { expect, test } from 'vitest';
import { run, UserProject } from '../support/user-project.js';

const project = UserProject.withBuiltPackage();

// Posts as many empty maps as fit in 1 MiB, each of which breaks three rules, and then one good label.
project.write(
  'main.mjs',
  `
import 'reflect-metadata';
import { Body, Controller, Module, Post, ValidationPipe } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Type } from 'class-transformer';
import { Length, ValidateNested } from 'class-validator';
import { array, dynamic, NsonField, serialize, string } from 'nson';
import { NsonModule } from 'nson/nest';

const [mode, pipe] = process.argv.slice(2);

class Label {}
for (const name of ['street', 'town', 'country']) {
  Reflect.decorate([NsonField(string, { default: '' }), Length(1, 9)], Label.prototype, name);
}
class Shipment {}
Reflect.decorate([NsonField(array(Label)), ValidateNested(), Type(() => Label)], Shipment.prototype, 'labels');

class Shipments {
  add() {}
}
Reflect.defineMetadata('design:paramtypes', [Shipment], Shipments.prototype, 'add');
Body()(Shipments.prototype, 'add', 0);
Post()(Shipments.prototype, 'add', Object.getOwnPropertyDescriptor(Shipments.prototype, 'add'));
Controller()(Shipments);
class App {}
Module({ imports: [NsonModule.forRoot({ mode })], controllers: [Shipments] })(App);

const app = await NestFactory.create(App, { logger: false, forceCloseConnections: true });
if (pipe === 'a pipe') app.useGlobalPipes(new ValidationPipe({ whitelist: true, transform: true }));
await app.listen(0, '127.0.0.1');
const url = await app.getUrl();

const bytesOf = (labels) => serialize({ labels }, { type: dynamic });
const post = (body) => fetch(url, { method: 'POST', headers: { 'content-type': 'application/x-nson' }, body });
const frame = bytesOf([]).length;
const body = bytesOf(Array(Math.floor((2 ** 20 - frame) / (bytesOf([{}]).length - frame))).fill({}));
const refused = await post(body);
const { message } = await refused.json();
const next = await post(bytesOf([{ street: 'a', town: 'b', country: 'c' }]));
console.log(JSON.stringify({ size: body.length, status: refused.status, message, next: next.status }));
await app.close();
`,
);

test.each([
  ['layout', 'a pipe'],
  ['layout', 'no pipe'],
  ['additive', 'a pipe'],
])('%s mode with %s refuses 1 MiB of empty maps within a heap of 256 MB', async (mode, pipe) => {
  const printed = await run(project.folder, process.execPath, '--max-old-space-size=256', 'main.mjs', mode, pipe);
  const { size, status, message, next } = JSON.parse(printed);
  expect(size).toBeGreaterThan(2 ** 20 - 16);
  expect({ status, next }).toEqual({ status: 400, next: 201 });
  expect(message[0]).toMatch(/^labels\.0\.street must be longer/);
  expect(message.length).toBeLessThanOrEqual(1000);
});
