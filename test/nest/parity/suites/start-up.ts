import { NsonModule } from 'nson/nest';
import { expect, test } from 'vitest';
import { startApp } from '../../support/app.js';
import { modes } from '../client.js';

const warnings = (app, ...patterns) =>
  app.startUpLog
    .filter(({ level, text }) => level === 'warn' && patterns.every((pattern) => pattern.test(text)))
    .map(({ text }) => text);

const PLACE = /orders\/place|Orders\.place/;

export function startUp(apps, platform) {
  test('nothing is logged without the module, and no error with it', () => {
    expect(apps.stock.startUpLog).toEqual([]);
    for (const mode of modes) expect(apps[mode].startUpLog.filter(({ level }) => level === 'error')).toEqual([]);
  });

  test.each(['paid', 'urgent', 'free', 'discount'])('layout: one warning says that a client can set %s', (field) => {
    const found = warnings(apps.layout, PLACE, new RegExp(`\\b${field}\\b`));
    expect(found).toHaveLength(1);
    expect(found[0]).toContain('toPlainOnly');
    expect(found[0]).toContain('additive');
  });

  test('layout: a field that is hidden in results only gets no warning', () => {
    expect(warnings(apps.layout, /\bpin\b/)).toEqual([]);
  });

  test('additive: a field that no client can set gets no warning', () => {
    expect(warnings(apps.additive, /\b(paid|urgent|free|discount)\b/)).toEqual([]);
  });

  test.each(modes)('%s: one warning names a class with only some properties decorated', (mode) => {
    const found = warnings(apps[mode], /\bWish\b/);
    expect(found).toHaveLength(1);
    expect(found[0]).toContain('isPrivate');
    expect(found[0]).toContain('@NsonField');
    if (mode === 'additive') expect(found[0]).toContain('NSON');
  });

  test.each(modes)('%s: a class with all properties decorated gets no warning', (mode) => {
    expect(warnings(apps[mode], /\b(Price|Paging|Receipt|Grant|Shipment)\b/)).toEqual([]);
  });

  test('additive mode with json: true is an error', async () => {
    const start = async () => startApp(platform, { imports: [NsonModule.forRoot({ mode: 'additive', json: true })] });
    await expect(start()).rejects.toThrow(/additive.*json|json.*additive/s);
  });
}
