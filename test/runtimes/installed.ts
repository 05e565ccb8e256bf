import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** The path of a file in a package that this folder's package.json installs. */
export function installed(file: string) {
  const path = fileURLToPath(new URL(`node_modules/${file}`, import.meta.url));
  if (!existsSync(path)) throw new Error(`${file} is missing: run \`npm run test:runtimes\` on Linux x64`);
  return path;
}
