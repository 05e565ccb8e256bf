// One app in three set-ups: `node app.js stock|layout|additive express|fastify`. It tells its parent the URL.
import 'reflect-metadata';
import { Body, ClassSerializerInterceptor, Controller, Module, Post, ValidationPipe } from '@nestjs/common';
import { NestFactory, Reflector } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { Type } from 'class-transformer';
import { ArrayMaxSize, IsBoolean, IsInt, IsNumber, Length, Max, Min, ValidateNested } from 'class-validator';
import { array, bool, f64, NsonField, string, u8, u32 } from 'nson';
import { NsonModule } from 'nson/nest';

class Reading {
  @NsonField(string) @Length(1, 32) device!: string;
  @NsonField(u32) @IsInt() at!: number;
  @NsonField(f64) @IsNumber() @Min(-60) @Max(90) celsius!: number;
  @NsonField(u8) @IsInt() @Min(0) @Max(100) humidity!: number;
  @NsonField(bool) @IsBoolean() charging!: boolean;
}

class Batch {
  @NsonField(array(Reading)) @ArrayMaxSize(1000) @ValidateNested() @Type(() => Reading) readings!: Reading[];
}

@Controller()
class Echo {
  @Post('reading') reading(@Body() reading: Reading): Reading {
    return reading;
  }

  @Post('batch') batch(@Body() batch: Batch): Batch {
    return batch;
  }
}

const [setUp, platform] = process.argv.slice(2);

@Module({ imports: setUp === 'stock' ? [] : [NsonModule.forRoot({ mode: setUp })], controllers: [Echo] })
class App {}

const app = await NestFactory.create(App, platform === 'fastify' ? new FastifyAdapter() : new ExpressAdapter(), {
  logger: false,
});
app.useGlobalPipes(new ValidationPipe({ transform: true, whitelist: true }));
app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector)));
await app.listen(0, '127.0.0.1');
process.on('disconnect', () => process.exit());
process.send?.(await app.getUrl());
