/** Applies class-validator's decorators by hand, which works under both kinds of decorators. */
export function rules(Class, byProperty) {
  for (const [property, decorators] of Object.entries<PropertyDecorator[]>(byProperty)) {
    for (const decorate of decorators) decorate(Class.prototype, property);
  }
}
