import { CacheInterceptor, CacheModule } from '@nestjs/cache-manager';
import { ClassSerializerInterceptor, Controller, Get, UseInterceptors } from '@nestjs/common';
import { Exclude } from 'class-transformer';
import Keyv from 'keyv';
import { array, enumeration, f64, i64, NsonField, option, string, timestamp, u32 } from 'nson';
import { NsonResponse } from 'nson/nest';
import { Column, DataSource, Entity, ManyToOne, PrimaryColumn } from 'typeorm';
import { Plan, SECRET } from './accounts.js';

/** The drivers for PostgreSQL and MySQL give bigint and decimal columns as text, and sql.js does not. */
const asText = { transformer: { to: (value) => value, from: (value) => (value === null ? null : String(value)) } };

/** Entities from a real database, and results from a real cache. */
export async function library() {
  @Entity('author')
  class Author {
    @NsonField(u32, { name: 'author_id' }) @PrimaryColumn('integer') id;
    @NsonField(string, { name: 'full_name' }) @Column('text') name;
    @NsonField(option(string)) @Column('text', { nullable: true }) bio;
    @NsonField(string, { name: 'password_hash', optional: true }) @Exclude() @Column('text') password;
    @NsonField(timestamp('s'), { name: 'joined_at' }) @Column('datetime') joined;
    @NsonField(enumeration(Plan)) @Column('integer') plan;
  }
  @Entity('book')
  class Book {
    @NsonField(u32) @PrimaryColumn('integer') id;
    @NsonField(string) @Column('text') title;
    // A field of the class would hide the getter that TypeORM puts on the prototype.
    declare author;
  }
  ManyToOne(() => Author, { lazy: true })(Book.prototype, 'author');
  @Entity('sale')
  class Sale {
    @NsonField(u32) @PrimaryColumn('integer') id;
    @NsonField(i64) @Column('bigint', asText) copies;
    @NsonField(f64) @Column('decimal', asText) price;
  }

  const database = new DataSource({ type: 'sqljs', entities: [Author, Book, Sale], synchronize: true });
  await database.initialize();
  const [authors, books, sales] = [Author, Book, Sale].map((Row) => database.getRepository(Row));
  await authors.insert({
    id: 1,
    name: 'Ada',
    bio: 'Wrote notes',
    password: SECRET,
    joined: new Date(5000),
    plan: Plan.Team,
  });
  await database.query(`INSERT INTO book (id, title, authorId) VALUES (1, 'Notes', 1)`);
  await sales.insert({ id: 1, copies: '5000000000', price: '9.5' });

  const where = { id: 1 };
  const author = () => authors.findOneBy(where);
  const allButBio = { id: true, name: true, joined: true, plan: true };

  @Controller('library')
  @UseInterceptors(ClassSerializerInterceptor)
  class Library {
    @Get('author') author() {
      return author();
    }
    @Get('authors') authors() {
      return authors.find();
    }
    @Get('without-bio') withoutBio() {
      return authors.findOne({ where, select: allButBio });
    }
    @Get('only-id') onlyId() {
      return authors.findOne({ where, select: { id: true } });
    }
    @Get('book') book() {
      return books.findOneBy(where);
    }
    @Get('book-with-author') async bookWithAuthor() {
      const book = await books.findOneBy(where);
      await book.author;
      return book;
    }
    @Get('sale') sale() {
      return sales.findOneBy(where);
    }
  }

  const CacheOutside = () => UseInterceptors(CacheInterceptor, ClassSerializerInterceptor);
  const CacheInside = () => UseInterceptors(ClassSerializerInterceptor, CacheInterceptor);

  @Controller('cached')
  class Cached {
    @Get('untyped') @CacheOutside() untyped() {
      return author();
    }
    @Get('typed') @CacheOutside() @NsonResponse(Author) typed() {
      return author();
    }
    @Get('list') @CacheOutside() @NsonResponse(array(Author)) list() {
      return authors.find();
    }
    @Get('inside') @CacheInside() @NsonResponse(Author) inside() {
      return author();
    }
  }

  const store = new Map();
  return {
    imports: [
      CacheModule.register({ stores: [new Keyv({ store, serialize: JSON.stringify, deserialize: JSON.parse })] }),
    ],
    controllers: [Library, Cached],
    providers: [{ provide: 'closer', useValue: { onApplicationShutdown: () => database.destroy() } }],
  };
}
