// Installs the locked packages in a fresh clone, so that `npm test` and `npm run demo` need no step before them.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (!existsSync('node_modules/vitest')) execSync('npm ci --include=dev --ignore-scripts', { stdio: 'inherit' });
// A build that is there stays: tests run the example while others use that build.
if (process.argv.includes('--build') && !existsSync('dist/index.js')) execSync('tsup --silent', { stdio: 'inherit' });
