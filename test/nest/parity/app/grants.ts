import { createHash } from 'node:crypto';
import { Body, Controller, Post, Req, UseGuards, UsePipes } from '@nestjs/common';
import { Type } from 'class-transformer';
import { IsOptional, IsString, Length, ValidateNested } from 'class-validator';
import { NsonField, string } from 'nson';
import { validationPipe } from './orders.js';

export const digest = (bytes) => createHash('sha256').update(bytes).digest('hex');

const optional = { optional: true };
const Allows = (check) => UseGuards({ canActivate: (context) => check(context.switchToHttp().getRequest()) });
const Edits = (edit) =>
  Allows((request) => {
    edit(request);
    return true;
  });

/** Code that looks at a body, or changes it, before the handler runs. */
export function grants({ take }) {
  class Scope {
    @NsonField(string) @IsString() area;
  }
  class Grant {
    @NsonField(string, optional) @IsOptional() @IsString() role;
    @NsonField(string, { name: 'tenant_id', optional: true }) @IsOptional() @Length(1, 8) tenantId;
    @NsonField(Scope, optional) @IsOptional() @ValidateNested() @Type(() => Scope) scope;
  }
  /** Its fields have the names of a Buffer's members. */
  class Cut {
    @NsonField(string) @IsString() length;
    @NsonField(string) @IsString() fill;
  }

  @Controller('grants')
  @UsePipes(validationPipe())
  class Grants {
    @Post('role') @Allows(({ body }) => body.role !== 'admin') role(@Body() body: Grant) {
      return take(body);
    }
    @Post('nested') @Allows(({ body }) => body.scope?.area !== 'all') nested(@Body() body: Grant) {
      return take(body);
    }
    @Post('present') @Allows(({ body }) => !('role' in body)) present(@Body() body: Grant) {
      return take(body);
    }
    @Post('renamed') @Allows(({ body }) => body.tenantId !== 'other') renamed(@Body() body: Grant) {
      return take(body);
    }
    @Post('cut') @Allows(({ body }) => body.fill !== 'gold') cut(@Body() body: Cut) {
      return take(body);
    }
    @Post('strip') @Edits(({ body }) => delete body.role) strip(@Body() body: Grant) {
      return take(body);
    }
    @Post('strip-nested') @Edits(({ body }) => Object.assign(body.scope, { area: 'own' })) stripNested(
      @Body() body: Grant,
    ) {
      return take(body);
    }
    @Post('add') @Edits(({ body }) => Object.assign(body, { role: 'reader' })) add(@Body() body: Grant) {
      return take(body);
    }
    @Post('add-renamed')
    @Edits(({ body, headers }) => Object.assign(body, { tenantId: headers['x-tenant'] }))
    addRenamed(@Body() body: Grant) {
      return take(body);
    }
    @Post('replace') @Edits((request) => Object.assign(request, { body: { ...request.body, role: 'reader' } })) replace(
      @Body() body: Grant,
    ) {
      return take(body);
    }
    @Post('screened') screened(@Body() body: Grant) {
      return take(body);
    }
    @Post('raw') raw(@Body() _body: Grant, @Req() request) {
      return { digest: digest(request.rawBody) };
    }
    @Post('signed') @Allows(({ rawBody, headers }) => digest(rawBody) === headers['x-digest']) signed(
      @Body() body: Grant,
    ) {
      return take(body);
    }
  }

  /** Fastify runs middleware before it parses a body, so there this one sees none. */
  function screen({ body }, response, next) {
    if (body?.role === 'admin') return response.writeHead(403).end();
    if (body) delete body.scope;
    next();
  }

  return { controllers: [Grants], configure: (consumer) => consumer.apply(screen).forRoutes('grants/screened') };
}
