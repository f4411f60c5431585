import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { expect, it } from 'vitest';
import * as z from 'zod';
import { describedRoutes } from '../http/openapi/describe-api';
import { argumentIn, ROUTE_GROUPS } from '../vault/core/operation';
import { toolNamed } from './tools';

const PAGE = fileURLToPath(new URL('../../docs/routes.md', import.meta.url));

const INTRODUCTION = `# Routes

Look up a REST route's arguments and answer. [REST API](api.md) explains signing in, paging and errors, and \`GET /api/openapi.json\` has the full schemas. \`?\` marks an optional field.

This page is generated from the operations: \`npx vitest run reference --update\` writes it.`;

const NEEDS = {
  nothing: 'no sign-in',
  read: 'any access',
  write: 'write or propose access',
  maintain: 'write access',
  owner: "the vault's owner, in the browser",
  person: 'a person, in the browser',
};

const code = (value) => `\`${value}\``;

function fieldsOf(schema, without) {
  const { properties = {}, required = [] } = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
  return Object.entries(properties)
    .filter(([name]) => name !== without)
    .map(([name, field]) => {
      const choices = field.enum ? ` (${field.enum.map(code).join(', ')})` : '';
      return code(required.includes(name) ? name : `${name}?`) + choices;
    });
}

function describeRoute(route) {
  const takes = route.input ? fieldsOf(route.input, argumentIn(route)) : [];
  if (route.bodyType) takes.unshift(`a body of ${code(route.bodyType)}`);
  const gives = route.answerType ? [code(route.answerType)] : fieldsOf(route.output);
  const tool = toolNamed(route.name) ? ` Tool: [${code(route.name)}](tools.md#${route.name}).` : '';
  const lists = Object.entries({ Takes: takes, Gives: gives }).filter(([, fields]) => fields.length > 0);
  return [
    `### ${code(route.address)}`,
    `${route.summary}. Needs ${NEEDS[route.requires]}.${tool}`,
    lists.map(([label, fields]) => `- ${label} ${fields.join(', ')}`).join('\n'),
  ].join('\n\n');
}

it('is current', async () => {
  const sections = ROUTE_GROUPS.flatMap((group) => [
    `## ${group}`,
    ...describedRoutes()
      .filter((route) => route.group === group)
      .map(describeRoute),
  ]);
  const page = [INTRODUCTION, ...sections].join('\n\n');
  await expect(await format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE })).toMatchFileSnapshot(
    PAGE,
  );
});
