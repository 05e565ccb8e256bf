import {
  applyDecorators,
  ClassSerializerInterceptor,
  Controller,
  Get,
  SerializeOptions,
  SetMetadata,
  UseInterceptors,
} from '@nestjs/common';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { array, binary, dynamic, enumeration, map, NsonField, string, timestamp, u8, u32, u64 } from 'nson';
import { NsonResponse } from 'nson/nest';
import { map as mapResult } from 'rxjs';

/** Every value that no client may see holds this text. */
export const SECRET = 'SECRET';

export enum Plan {
  Free,
  Team,
}

const optional = { optional: true };
const Afterwards = (change) => SetMetadata('afterwards', change);

/** Applies a route's `@Afterwards` to what the serializer gave. */
export const afterwards = {
  intercept(context, next) {
    const change = Reflect.getMetadata('afterwards', context.getHandler());
    return change ? next.handle().pipe(mapResult(change)) : next.handle();
  },
};

const isPlain = (data) => Object.getPrototypeOf(data) === Object.prototype;

/** Like many such helpers, it enters arrays and plain objects only. */
function redact(data) {
  if (Array.isArray(data)) return data.map(redact);
  if (typeof data !== 'object' || data === null || !isPlain(data)) return data;
  return Object.fromEntries(
    Object.entries(data).flatMap(([key, part]) => (key === 'ssn' ? [] : [[key, redact(part)]])),
  );
}

const addLinks = (data) => ({ ...data, _links: { self: '/accounts/1' } });

/** Results, and each way in which an app hides a part of one. */
export function accounts({ global }) {
  const Serialized = () => (global ? applyDecorators() : UseInterceptors(afterwards, ClassSerializerInterceptor));

  class User {
    @NsonField(string) name = 'ada';
    @NsonField(string, optional) @Exclude() password = SECRET;
  }
  class Admin extends User {
    level = 3;
    @Exclude() recoveryCode = SECRET;
  }
  class Guest extends User {
    @Exclude() override name = SECRET;
  }
  class Badge {
    label = 'gold';
    @Exclude() serial = SECRET;
  }
  class Session {
    @NsonField(string) name = 'ada';
    @NsonField(string, optional) token = SECRET;
    toJSON() {
      return { name: this.name };
    }
  }
  class Device {
    @NsonField(Session) session = new Session();
    @NsonField(array(Session)) earlier = [new Session()];
  }
  class Patient {
    @NsonField(string) name = 'ada';
    @NsonField(string, optional) ssn = SECRET;
  }
  class Ward {
    @NsonField(array(Patient)) patients = [new Patient()];
  }
  class Team {
    @NsonField(User) owner = new User();
    @NsonField(map(string, User)) @Type(() => User) members = new Map([['first', new User()]]);
  }
  class Notice {
    @NsonField(dynamic) data;
    constructor(data = null) {
      this.data = data;
    }
  }
  class Page {
    total = 1;
    items = [new User()];
  }
  class Summary {
    #user = new User();
    @Expose() get user() {
      return this.#user;
    }
  }
  class Staff {
    @NsonField(string) name = 'ada';
    @NsonField(string, optional) @Expose({ groups: ['payroll'] }) salary = SECRET;
    @NsonField(string, optional) @Expose({ since: 2 }) plans = SECRET;
    @NsonField(string, optional) _note = SECRET;
    @NsonField(string) @Transform(({ value }) => value.slice(-4), { toPlainOnly: true }) card = `${SECRET}4242`;
  }
  @Exclude()
  class Listed {
    @NsonField(string) @Expose() name = 'ada';
    @NsonField(string, optional) email = SECRET;
  }
  class Subscription {
    @NsonField(u32, { name: 'account_id' }) accountId = 1;
    @NsonField(string) @Expose({ name: 'display_name' }) displayName = 'Ada';
    @NsonField(enumeration(Plan)) plan = Plan.Team;
    @NsonField(timestamp('s')) since = new Date(5000);
  }
  class Key {
    @NsonField(u64) id = 2n ** 60n;
    @NsonField(binary) bytes = Uint8Array.of(0, 255);
    @NsonField(map(string, u8)) uses = new Map([['a', 1]]);
  }
  class Score {
    @NsonField(u8) points = 300;
  }

  @Controller('accounts')
  @Serialized()
  class Accounts {
    @Get('user') user() {
      return new User();
    }
    @Get('users') users() {
      return [new User(), new User()];
    }
    @Get('nobody') nobody() {
      return [];
    }
    @Get('admin') admin() {
      return new Admin();
    }
    @Get('guest') guest() {
      return new Guest();
    }
    @Get('team') team() {
      return new Team();
    }
    @Get('in-map') inMap() {
      return new Map([['first', new User()]]);
    }
    @Get('in-set') inSet() {
      return { users: new Set([new User()]) };
    }
    @Get('in-dynamic') inDynamic() {
      return new Notice({ users: [new User()] });
    }
    @Get('map-in-dynamic') mapInDynamic() {
      return new Notice(new Map([['first', new User()]]));
    }
    @Get('undecorated-in-dynamic') undecoratedInDynamic() {
      return new Notice({ badge: new Badge() });
    }
    @Get('in-object') inObject() {
      return { page: { items: [new User()], badge: new Badge() } };
    }
    @Get('in-wrapper') inWrapper() {
      return new Page();
    }
    @Get('behind-getter') behindGetter() {
      return new Summary();
    }
    @Get('listed') listed() {
      return new Listed();
    }
    @Get('staff') @SerializeOptions({ version: 1, excludePrefixes: ['_'] }) staff() {
      return new Staff();
    }
    @Get('from-plain') @SerializeOptions({ type: User }) @NsonResponse(User) fromPlain() {
      return { ...new User() };
    }
    @Get('redacted') @Afterwards(redact) redacted() {
      return new Patient();
    }
    @Get('redacted-list') @Afterwards(redact) redactedList() {
      return [new Patient()];
    }
    @Get('redacted-deep') @Afterwards(redact) redactedDeep() {
      return new Ward();
    }
    @Get('redacted-typed') @Afterwards(redact) @NsonResponse(Patient) redactedTyped() {
      return new Patient();
    }
    @Get('redacted-in-place') @Afterwards((data) => delete data.ssn && data) redactedInPlace() {
      return new Patient();
    }
    @Get('plain') @Afterwards((data) => ({ plain: [data, data.owner].map(isPlain) })) plain() {
      return new Team();
    }
    @Get('linked') @Afterwards(addLinks) linked() {
      return new User();
    }
    @Get('linked-in-place') @Afterwards((data) => Object.assign(data, addLinks({}))) linkedInPlace() {
      return new User();
    }
    @Get('subscription') subscription() {
      return new Subscription();
    }
    @Get('key') key() {
      return new Key();
    }
    @Get('misfit') misfit() {
      return new Score();
    }
    @Get('misfit-logged') misfitLogged() {
      return new Score();
    }
    @Get('misfit-logged-too') misfitLoggedToo() {
      return new Score();
    }
  }

  /** With no serializer, which would pass over `toJSON`. */
  @Controller('sessions')
  class Sessions {
    @Get('one') one() {
      return new Session();
    }
    @Get('list') list() {
      return [new Session()];
    }
    @Get('nested') nested() {
      return new Device();
    }
    @Get('in-object') inObject() {
      return { session: new Session() };
    }
    @Get('in-dynamic') inDynamic() {
      return new Notice({ session: new Session() });
    }
    @Get('typed') @NsonResponse(Session) typed() {
      return new Session();
    }
    @Get('subscription') subscription() {
      return new Subscription();
    }
    @Get('key') key() {
      return new Key();
    }
  }

  return { controllers: global ? [Accounts] : [Accounts, Sessions] };
}
