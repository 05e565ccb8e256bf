// One app runs without the module and in both of its modes, and the answers are compared.
import { afterAll, beforeAll, describe } from 'vitest';
import { platforms } from '../support/app.js';
import { startShop } from './app/index.js';
import { clientOf, modes } from './client.js';
import { bodies, bodiesWithOwnPipes } from './suites/bodies.js';
import { cache } from './suites/cache.js';
import { entities } from './suites/entities.js';
import { guards } from './suites/guards.js';
import { negotiation } from './suites/negotiation.js';
import { results, resultsWithoutSerializer } from './suites/results.js';
import { startUp } from './suites/start-up.js';

const setUps = [
  {
    bound: 'by controllers',
    global: false,
    suites: [
      startUp,
      results,
      resultsWithoutSerializer,
      negotiation,
      bodies,
      bodiesWithOwnPipes,
      guards,
      cache,
      entities,
    ],
  },
  { bound: 'in main.ts', global: true, suites: [results, negotiation, bodies] },
];

for (const platform of platforms) {
  for (const { bound, global, suites } of setUps) {
    describe(`${platform}, bound ${bound}`, () => {
      const apps = {};
      beforeAll(async () => {
        for (const mode of ['stock', ...modes]) apps[mode] = clientOf(await startShop(platform, mode, global));
      });
      afterAll(() => Promise.all(Object.values(apps).map((app) => app.close())));
      for (const suite of suites) describe(suite.name, () => suite(apps, platform));
    });
  }
}
