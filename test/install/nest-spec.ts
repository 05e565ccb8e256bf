/** A Jest test of a Nest app, as its team would write it. `withSwagger` adds a test of the document. */
export const nestSpec = (withSwagger: boolean) => `
import 'reflect-metadata';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { Body, ClassSerializerInterceptor, Controller, type INestApplication, Post, UseInterceptors, ValidationPipe } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { Exclude } from 'class-transformer';
import { Allow, Length } from 'class-validator';
import { binary, deserialize, NsonField, serialize, string } from 'nson';
import { NsonModule } from 'nson/nest';
${withSwagger ? "import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';" : ''}

class User {
  @NsonField(string) @Length(2, 8) name: string = 'Ada';
  @NsonField(binary) @Allow() photo: Uint8Array = Uint8Array.of(1, 255);
  @NsonField(string, { optional: true }) @Exclude({ toPlainOnly: true }) @Allow() password?: string;
}

@Controller()
@UseInterceptors(ClassSerializerInterceptor)
class Users {
  @Post() add(@Body() user: User): User {
    return user;
  }
}

const NSON = 'application/x-nson';
let app: INestApplication;

beforeAll(async () => {
  const module = await Test.createTestingModule({ imports: [NsonModule.forRoot()], controllers: [Users] }).compile();
  app = module.createNestApplication().useGlobalPipes(new ValidationPipe({ whitelist: true, transform: true }));
  await app.listen(0, '127.0.0.1');
}, 60_000);
afterAll(() => app.close());

const post = async (type: string, body: string | Uint8Array<ArrayBuffer>) =>
  fetch(await app.getUrl(), { method: 'POST', headers: { 'content-type': type, accept: type }, body });
const postUser = (fields: Partial<User>) => post(NSON, Uint8Array.from(serialize(Object.assign(new User(), fields))));

test('NSON comes back without the hidden field', async () => {
  const response = await postUser({ name: 'Grace', password: 'secret' });
  expect(response.status).toBe(201);
  const user = deserialize(User, new Uint8Array(await response.arrayBuffer()));
  expect([user.name, [...user.photo], user.password]).toEqual(['Grace', [1, 255], undefined]);
});

test('so does JSON', async () => {
  const response = await post('application/json', '{"name":"Grace","photo":"Af8=","password":"secret"}');
  expect(await response.text()).toBe('{"name":"Grace","photo":"Af8="}');
});

test('the pipe refuses a short name', async () => {
  const response = await postUser({ name: 'G' });
  expect(response.status).toBe(400);
  expect(await response.text()).toContain('name must be longer');
});
${
  withSwagger
    ? `
test('the document lists NSON', () => {
  const { paths } = SwaggerModule.createDocument(app, new DocumentBuilder().build());
  expect(paths['/'].post?.requestBody).toHaveProperty(['content', NSON]);
});`
    : ''
}`;
