import { expect, it } from 'vitest';
import { findSensitive } from './find-sensitive';

// Put together here, so that no scanner takes this file for a leak.
it.each([
  ['private_key', ['-----BEGIN', 'OPENSSH PRIVATE KEY-----'].join(' ')],
  ['cloud_key', `AKIA${'A1'.repeat(8)}`],
  ['cloud_key', `AIza${'x'.repeat(35)}`],
  ['api_key', `ghp_${'a1'.repeat(18)}`],
  ['api_key', `sk-proj-${'Ab1'.repeat(10)}`],
  ['api_key', `hf_${'a'.repeat(34)}`],
  ['access_token', `eyJ${'a'.repeat(20)}.eyJ${'b'.repeat(20)}.c`],
  ['card_number', '4111 1111 1111 1111'],
  ['card_number', '5555555555554444'],
  ['card_number', '3782-822463-10005'],
  ['social_security_number', '123-45-6789'],
  ['email', 'first.last+tag@mail.example.org'],
  ['phone', '+44 20 7946 0958'],
  ['phone', '(415) 555-0132'],
  ['phone', '415-555-0132'],
])('finds a %s in %s', (kind, text) => {
  expect(findSensitive(`It is ${text}, they said.`)).toEqual([kind]);
});

it.each([
  '4111 1111 1111 1112',
  '2031-04-09T08:15:00.000+02:00',
  'note 202304091200 at 1700000000000',
  '0.4111111111111111',
  '000-12-3456',
  'cup@2x.png, @someone, pkg@1.2.3',
  'https://example.com/status/4111111111111111',
  'a task-list-for-the-coming-week and sk-learn-style-estimators-here',
  'version 10.200.300.4000',
])('finds nothing in %s', (text) => {
  expect(findSensitive(text)).toEqual([]);
});

it('gets to the end of texts made to send a pattern back and forth', () => {
  for (const piece of ['a', '4', '4 ', 'a@a.', 'eyJ', '-eyJaaaaaaaa.', 'sk-', '+1(', '-----BEGIN ']) {
    expect(findSensitive(`${piece.repeat(300_000)} ; 123-45-6789`)).toContain('social_security_number');
  }
});
