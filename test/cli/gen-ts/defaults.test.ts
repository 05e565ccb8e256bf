// test/interop/gen-ts holds the defaults that are worked out to Rust. These are the ones that must not be.
import { expect, test } from 'vitest';
import { DERIVE, generated } from './crate.js';

const withDefault = (type: string, body: string) =>
  generated(`${DERIVE} pub struct A { #[serde(default = "made")] x: ${type} } fn made() -> ${type} { ${body} }`);

test.each([
  ['String', 'tidy::Tidy::from(" a ").to_string()'],
  ['String', '"HTTP://A.example".parse().unwrap().to_string()'],
  ['String', 'std::env::var("HOME").unwrap()'],
  ['String', 'u8::default().to_string()'],
  ['std::net::IpAddr', '"localhost".parse().unwrap()'],
  ['chrono::DateTime<chrono::Local>', '"2024-01-01T00:00:00Z".parse().unwrap()'],
])('the default of a %s is not guessed from %s', (type, body) => {
  const { text, warnings } = withDefault(type, body);
  expect(warnings).toEqual([expect.stringContaining('A.x: its default cannot be worked out')]);
  expect(text).not.toContain('default:');
});

test('a copy of a text is that text', () => {
  expect(withDefault('Box<str>', 'String::from("a").into()').text).toContain("{ default: 'a' }");
});
