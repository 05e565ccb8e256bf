import { NsonModule } from 'nson/nest';
import { expect, test } from 'vitest';
import { startApp } from '../../support/app.js';
import { modes } from '../client.js';

const warnings = (app, ...patterns) =>
  app.startUpLog
    .filter(({ level, text }) => level === 'warn' && patterns.every((pattern) => pattern.test(text)))
    .map(({ text }) => text);

export function startUp(apps, platform) {
  test('nothing is logged without the module, and no error with it', () => {
    expect(apps.stock.startUpLog).toEqual([]);
    for (const mode of modes) expect(apps[mode].startUpLog.filter(({ level }) => level === 'error')).toEqual([]);
  });

  test.each(modes)('%s: a field that the app hides gets no warning', (mode) => {
    expect(warnings(apps[mode], /\b(paid|urgent|free|discount|pin)\b/)).toEqual([]);
  });

  test.each(modes)('%s: one warning names a class with only some properties decorated', (mode) => {
    const found = warnings(apps[mode], /\bWish\b/);
    expect(found).toHaveLength(1);
    expect(found[0]).toContain('isDraft');
    expect(found[0]).not.toContain('isPrivate');
    expect(found[0]).toContain('@NsonField');
    if (mode === 'additive') expect(found[0]).toContain('NSON');
  });

  test.each(modes)('%s: a class with all properties decorated gets no warning', (mode) => {
    expect(warnings(apps[mode], /\b(Price|Paging|Receipt|Grant|Shipment)\b/)).toEqual([]);
  });

  test('an unknown option is an error', async () => {
    const start = async () => startApp(platform, { imports: [NsonModule.forRoot({ mode: 'additive', json: true })] });
    await expect(start()).rejects.toThrow('"json" is not an option');
  });
}
