import {
  applyDecorators,
  Body,
  Controller,
  ParseArrayPipe,
  Post,
  UnprocessableEntityException,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { Allow, IsBoolean, IsEnum, IsInt, IsOptional, IsString, Length, Max, ValidateNested } from 'class-validator';
import {
  array,
  binary,
  bool,
  enumeration,
  f64,
  map,
  NsonField,
  option,
  string,
  timestamp,
  typedArray,
  u8,
  u32,
  u64,
} from 'nson';
import { Plan } from './accounts.js';

const optional = { optional: true };

/** The paths of the properties that broke a rule. */
const failedIn = (errors) =>
  errors.flatMap(({ property, constraints, children = [] }) => [
    ...(constraints ? [property] : []),
    ...failedIn(children).map((path) => `${property}.${path}`),
  ]);

export const validationPipe = (options = {}) =>
  new ValidationPipe({
    whitelist: true,
    transform: true,
    exceptionFactory: (errors) => new UnprocessableEntityException({ failed: failedIn(errors) }),
    ...options,
  });

/** Bodies, and each way in which an app strips, changes or refuses one. Handlers pass theirs to `take`. */
export function orders({ mode, global, take }) {
  const Validated = () => (global ? applyDecorators() : UsePipes(validationPipe()));

  class Line {
    @NsonField(u8) @IsInt() @Max(10) count;
    @NsonField(bool, optional) @Exclude() @IsOptional() free;
    @NsonField(u8, optional) @Expose({ groups: ['staff'] }) @IsOptional() discount;
  }
  class Order {
    @NsonField(string) @Length(1, 8) name;
    @NsonField(array(Line), optional) @IsOptional() @ValidateNested() @Type(() => Line) lines;
    @NsonField(Line, optional) @IsOptional() @ValidateNested() @Type(() => Line) gift;
    @NsonField(bool, optional) @Expose({ groups: ['staff'] }) @IsOptional() urgent;
    // As real fields, these would exist in each instance, and `forbidNonWhitelisted` would refuse them all.
    @NsonField(bool, optional) @Exclude() declare paid;
  }
  // In layout mode, a field that `whitelist` would strip stops the app.
  if (mode !== 'layout') NsonField(bool, optional)(Order.prototype, 'unlisted');
  class RushOrder extends Order {}
  class Price {
    @NsonField(f64) @IsInt() @Transform(({ value }) => value * 100) cents;
  }
  class Coupon {
    @NsonField(string) @Length(2, 4) @Transform(({ value }) => value.trim(), { toClassOnly: true }) code;
    @NsonField(string, optional) @Exclude({ toPlainOnly: true }) @IsOptional() pin;
  }
  class Paging {
    @NsonField(u8, optional) @Type(() => Number) @IsInt() @Max(100) limit = 20;
    @NsonField(option(string), optional) @IsOptional() @IsString() after;
  }
  class Upgrade {
    @NsonField(u32, { name: 'account_id' }) @IsInt() accountId;
    @NsonField(string) @Expose({ name: 'display_name' }) @IsString() displayName;
    @NsonField(enumeration(Plan)) @IsEnum(Plan) plan;
  }
  class Receipt {
    @NsonField(u64) @Allow() id;
    @NsonField(binary) @Allow() scan;
    @NsonField(typedArray(Float32Array)) @Allow() weights;
    @NsonField(map(string, u8)) @Allow() counts;
    @NsonField(timestamp('ms')) @Allow() at;
  }
  class Wish {
    @NsonField(string) @IsString() title;
    @IsBoolean() isPrivate = false;
    isDraft = false;
  }
  class Label {
    @NsonField(string, { default: '' }) @Length(1, 9) street;
    @NsonField(string, { default: '' }) @Length(1, 9) town;
    @NsonField(string, { default: '' }) @Length(1, 9) country;
  }
  class Shipment {
    @NsonField(array(Label)) @ValidateNested() @Type(() => Label) labels;
  }
  class Tally {
    @NsonField(u8) n;
  }

  @Controller('orders')
  @Validated()
  class Orders {
    @Post('place') place(@Body() body: Order) {
      return take(body);
    }
    @Post('rush') rush(@Body() body: RushOrder) {
      return take(body);
    }
    @Post('price') price(@Body() body: Price) {
      return take(body);
    }
    @Post('coupon') coupon(@Body() body: Coupon) {
      return take(body);
    }
    @Post('page') page(@Body() body: Paging) {
      return take(body);
    }
    @Post('upgrade') upgrade(@Body() body: Upgrade) {
      return take(body);
    }
    @Post('receipt') receipt(@Body() body: Receipt) {
      return take(body);
    }
    @Post('wish') wish(@Body() body: Wish) {
      return take(body);
    }
    @Post('ship') ship(@Body() body: Shipment) {
      return take(body);
    }
  }

  /** Each route has a pipe of its own, or none. */
  @Controller('desk')
  class Desk {
    @Post('staff') staff(@Body(validationPipe({ transformOptions: { groups: ['staff'] } })) body: Order) {
      return take(body);
    }
    @Post('strict') strict(@Body(validationPipe({ forbidNonWhitelisted: true })) body: Order) {
      return take(body);
    }
    @Post('lenient') lenient(@Body(validationPipe({ whitelist: false })) body: Order) {
      return take(body);
    }
    @Post('untransformed') untransformed(@Body(validationPipe({ transform: false })) body: Order) {
      return take(body);
    }
    @Post('worded') worded(@Body(new ValidationPipe({ transform: true })) body: Order) {
      return take(body);
    }
    @Post('lines') lines(@Body(new ParseArrayPipe({ items: Line, whitelist: true })) body: Line[]) {
      return take(body);
    }
    @Post('ship') ship(@Body(new ValidationPipe()) body: Shipment) {
      return take(body);
    }
    @Post('ship-unchecked') shipUnchecked(@Body() body: Shipment) {
      return take(body);
    }
    @Post('tally') tally(@Body() body: Tally) {
      return take(body);
    }
  }

  return { controllers: global ? [Orders] : [Orders, Desk] };
}
