/** What an `import()` gives, or `undefined` when the app has not installed that package. */
export async function ifInstalled<Module>(loading: Promise<Module>): Promise<Module | undefined> {
  try {
    return await loading;
  } catch (thrown) {
    if (/^(ERR_)?MODULE_NOT_FOUND$/.test(String((thrown as { code?: unknown }).code))) return undefined;
    throw thrown;
  }
}
