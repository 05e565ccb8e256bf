// We run class-validator's rules ourselves, so the errors are compared with what its own `validate` gives.
import * as cv from 'class-validator';
import { array, deserialize, i32, map, NsonField, option, serialize, string } from 'nson';
import { deserializeAndValidate } from 'nson/validate';
import { expect, test } from 'vitest';
import { rules } from '../support/validators.js';

class IsEven {
  validate = async (value) => value % 2 === 0;
  defaultMessage = () => '$target.$property is $value';
}
cv.ValidatorConstraint({ name: 'isEven', async: true })(IsEven);

class Line {
  @NsonField(option(i32)) count: unknown;
}
class Base {
  @NsonField(option(string)) name: unknown;
}
class Order extends Base {
  @NsonField(string, { optional: true }) note: unknown;
  @NsonField(option(i32)) level: unknown;
  @NsonField(array(string)) tags: unknown;
  @NsonField(option(Line)) first: unknown;
  @NsonField(array(option(Line))) lines: unknown;
  @NsonField(map(string, Line)) named: unknown;
}
const nested = () => cv.ValidateNested({ always: true });
rules(Line, { count: [cv.IsDefined(), cv.Min(1, { context: { id: 7 } }), cv.Validate(IsEven, { groups: ['a'] })] });
rules(Base, { name: [cv.Length(2, 4), cv.IsIn(['ab', 'cd'], { always: true })] });
rules(Order, {
  note: [cv.IsEmail({}, { message: ({ value }) => `no ${value} for $property`, groups: ['b'] })],
  level: [cv.IsOptional(), cv.ValidateIf((order) => order.name !== 'x'), cv.Max(3, { validateIf: (_, n) => n !== 9 })],
  tags: [cv.MaxLength(1, { each: true }), cv.ArrayNotEmpty()],
  first: [nested()],
  lines: [cv.ArrayMaxSize(2), nested()],
  named: [nested()],
});

const line = (count) => Object.assign(new Line(), { count });
const choices = {
  name: ['ab', 'x', 'abc', null],
  note: [undefined, 'a@example.com', 'nobody'],
  level: [1, 4, 9, null, 2],
  tags: [['a'], [], ['a', 'bb']],
  first: [line(2), line(0), null, line(null), line(3), line(4), line(-1)],
  lines: [[], [line(2), line(-1)], [null, line(1), line(0)], [line(null)]],
  named: [new Map(), new Map([['k', line(0)]])],
};
const orders = Array.from({ length: 140 }, (_, n) =>
  Object.assign(new Order(), ...Object.entries(choices).map(([key, all]) => ({ [key]: all[n % all.length] }))),
);

test.each<cv.ValidatorOptions>([
  {},
  { groups: ['a'] },
  { groups: ['b'], always: true },
  { strictGroups: true },
  { stopAtFirstError: true },
  { skipMissingProperties: true },
  { skipNullProperties: true },
  { skipUndefinedProperties: true },
  { dismissDefaultMessages: true },
  { validationError: { target: false, value: false } },
])("the errors are class-validator's own with %j", async (options) => {
  for (const order of orders) {
    const bytes = serialize(order);
    const ours = await deserializeAndValidate(Order, bytes, options).then(
      () => [],
      (error) => error.errors,
    );
    expect(ours).toEqual(await cv.validate(deserialize(Order, bytes), { ...options, forbidUnknownValues: false }));
  }
});
