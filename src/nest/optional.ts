/** What an `import()` gives, or `undefined` when the app has not installed that package. */
export async function ifInstalled<Module>(loading: Promise<Module>): Promise<Module | undefined> {
  try {
    return await loading;
  } catch (thrown) {
    if (/^(ERR_)?MODULE_NOT_FOUND$/.test(String((thrown as { code?: unknown }).code))) return undefined;
    throw thrown;
  }
}

type Checks = typeof import('../validate/check.js');
let checks: Promise<Checks | undefined> | undefined;

/** Our validation. Without class-validator no class has a validator, so there is nothing to check. */
export function loadChecks(): Promise<Checks | undefined> {
  checks ??= ifInstalled(import('class-validator')).then((found) => found && import('../validate/check.js'));
  return checks;
}
