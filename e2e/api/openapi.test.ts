import { Validator } from '@seriousme/openapi-schema-validator';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { sharedServer } from '../support/shared-server';
import { Api } from '../support/user';
import { ROUTES } from './access-table';

const server = sharedServer();
const description = () => new Api(server.url).ok('GET', '/api/openapi.json');
const endpointsOf = ({ paths }) =>
  Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, about]) => ({ method: method.toUpperCase(), path, ...about })),
  );

it('is valid OpenAPI that names each REST route, and who may call it', async () => {
  const api = await description();
  expect(await new Validator().validate(api)).toEqual({ valid: true });
  const routes = Object.entries(ROUTES)
    .filter(([route]) => /\/api\/(?!mcp|auth|oauth|\[)/.test(route))
    .map(
      ([route, [needs]]) => `${route.replace(/\[\.*(\w+)\]/, '{$1}')} ${{ open: 0, person: 1 }[needs] ?? 2}`,
    );
  expect(
    endpointsOf(api)
      .map(({ method, path, security }) => `${method} ${path} ${security.length}`)
      .sort(),
  ).toEqual(routes.sort());
});

it('describes what each route that reads really answers', async () => {
  const user = await server.user({
    'Prompts/A.md': '# A\n[[B]] #tag {{x}}',
    'B.md': 'Prompts [[A]]',
    'C.md': '',
    'cup.png': '',
  });
  const person = await user.person();
  await person.ok('DELETE', '/api/notes/C');
  const { proposal_id } = await (await user.agent({ access: 'propose' })).call('delete_note', { path: 'B' });
  const { runs } = await person.ok('GET', '/api/runs');

  const reads = endpointsOf(await description()).filter(
    ({ method, responses }) => method === 'GET' && responses[200].content['application/json'],
  );
  expect(reads.length).toBeGreaterThan(20);
  for (const { path, parameters, responses } of reads) {
    const query = parameters
      .filter((each) => each.in === 'query' && each.required)
      .map(({ name }) => `${name}=1`);
    const url = path
      .replace('{path}', 'Prompts/A')
      .replace('{id}', path.includes('runs') ? runs[0].id : proposal_id);
    const { error } = z
      .fromJSONSchema(responses[200].content['application/json'].schema)
      .safeParse(await person.ok('GET', `${url}?${query.join('&')}`));
    expect(error, path).toBeUndefined();
  }
});
