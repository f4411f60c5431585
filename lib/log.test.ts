import { expect, it } from 'vitest';
import { describeError } from './log';

it('describes an error without the credentials and text that it quotes', () => {
  const errors = [
    Object.assign(new Error('GET /api/mcp?token=quince failed for Bearer quince'), { body: 'quince' }),
    new Error('Bad key eyJquince.quince.quince'),
    new SyntaxError('Unexpected token in "quince\n    at quince"'),
  ];
  for (const error of errors) expect(JSON.stringify(describeError(error))).not.toContain('quince');
  expect(describeError(errors[1])).toMatchObject({ message: 'Bad key [hidden]', stack: expect.any(Array) });
});
