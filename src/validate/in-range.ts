import { buildMessage, ValidateBy, type ValidationOptions } from 'class-validator';
import { NsonError } from '../errors/error.js';
import { checkOptions } from '../layout/option-names.js';

/** A property decorator under both legacy and standard decorators. */
type EitherDecorator = PropertyDecorator &
  ((value: unknown, context: ClassFieldDecoratorContext | ClassAccessorDecoratorContext) => void);

function isNumeric(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

/** A standard decorator never sees its class, so this one registers when a class makes its first instance. */
function underEitherKind(legacy: PropertyDecorator): EitherDecorator {
  return (target: unknown, context: string | symbol | ClassFieldDecoratorContext | ClassAccessorDecoratorContext) => {
    if (typeof context !== 'object') {
      legacy(target as object, context);
      return;
    }
    if (context.private || context.static) {
      throw new NsonError(
        'INVALID_SCHEMA',
        'class-validator reads only public instance properties; move @InRange to one',
      );
    }
    const registered = new WeakSet<object>();
    context.addInitializer(function (this: unknown) {
      const prototype = Object.getPrototypeOf(this);
      if (registered.has(prototype)) return;
      registered.add(prototype);
      legacy(prototype, context.name);
    });
  };
}

/**
 * Accepts a bigint or a number from `min` to `max`, both included, compared exactly. Pass `-Infinity` or `Infinity`
 * for an open end. `each` also covers typed arrays.
 */
export function InRange(min: number | bigint, max: number | bigint, options?: ValidationOptions): EitherDecorator {
  if (!isNumeric(min) || !isNumeric(max) || !(min <= max)) {
    throw new NsonError('INVALID_SCHEMA', '@InRange takes two numbers or bigints, the lower first: @InRange(1n, 10n)');
  }
  checkOptions(options, ['each', 'message', 'groups', 'always', 'context', 'validateIf'], 'INVALID_SCHEMA');
  const fits = (value: unknown): boolean => isNumeric(value) && value >= min && value <= max;
  const validate = (value: unknown): boolean =>
    options?.each && ArrayBuffer.isView(value) && 'every' in value ? (value as Uint8Array).every(fits) : fits(value);

  let range = 'from $constraint1 to $constraint2';
  if (max === Infinity) range = 'at least $constraint1';
  else if (min === -Infinity) range = 'at most $constraint2';
  const defaultMessage = buildMessage((each) => `${each}$property must be ${range}`, options);

  return underEitherKind(
    ValidateBy({ name: 'inRange', constraints: [min, max], validator: { validate, defaultMessage } }, options),
  );
}
