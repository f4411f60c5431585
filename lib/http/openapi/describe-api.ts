import * as z from 'zod';
import { ERROR_STATUS } from '../../errors';
import { argumentIn, ROUTE_GROUPS } from '../../vault/core/operation';
import { OPERATIONS } from '../../vault/operations';
import { VERSION } from '../../version';
import { type DescribedRoute, OTHER_ROUTES } from './other-routes';

type Schema = z.core.JSONSchema.JSONSchema;

const PATH = "From the vault's root, with each name percent-encoded";

const refusal = z.looseObject({ error: z.enum(Object.keys(ERROR_STATUS)), message: z.string() });

function toSchema(schema: z.ZodType): Schema {
  // `io: 'input'` leaves objects open, so later versions can add members to an answer.
  const { $schema: _, ...rest } = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
  return rest;
}

function contentOf(shape: z.ZodType | string): object {
  return typeof shape === 'string' ? { [shape]: {} } : { 'application/json': { schema: toSchema(shape) } };
}

/** Every REST route, by group. */
export function describedRoutes(): DescribedRoute[] {
  const declared = OPERATIONS.flatMap(({ name, summary, requires, input, output, route }) =>
    route ? [{ name, summary, requires, input, output, ...route }] : [],
  );
  return [...declared, ...OTHER_ROUTES].sort(
    (a, b) => ROUTE_GROUPS.indexOf(a.group) - ROUTE_GROUPS.indexOf(b.group),
  );
}

function securityOf({ requires }: DescribedRoute): object[] {
  if (requires === 'nothing') return [];
  return requires === 'person' || requires === 'owner' ? [{ cookie: [] }] : [{ token: [] }, { cookie: [] }];
}

function describeRoute(route: DescribedRoute): object {
  const { input = z.object({}), output = z.object({}), bodyType: body } = route;
  const inPath = argumentIn(route);
  const rest = z.strictObject(
    Object.fromEntries(Object.entries<z.ZodType>(input.shape).filter(([key]) => key !== inPath)),
  );
  const { properties = {}, required = [] } = toSchema(rest);
  const hasJsonBody = !body && !/^(GET|DELETE)/.test(route.address) && Object.keys(properties).length > 0;

  const query = Object.entries(hasJsonBody ? {} : properties).map(([key, schema]) => ({
    name: key,
    in: 'query',
    required: required.includes(key),
    schema,
  }));
  const pathParameter = {
    name: inPath,
    in: 'path',
    required: true,
    schema: { type: 'string' },
    ...(inPath === 'path' && { description: PATH }),
  };
  return {
    operationId: route.name,
    summary: route.summary,
    tags: [route.group],
    security: securityOf(route),
    parameters: inPath ? [pathParameter, ...query] : query,
    ...((body || hasJsonBody) && {
      requestBody: { required: body !== undefined || required.length > 0, content: contentOf(body ?? rest) },
    }),
    responses: {
      200: { description: 'Done', content: contentOf(route.answerType ?? output) },
      default: { $ref: '#/components/responses/Refusal' },
    },
  };
}

let paths: Record<string, Record<string, object>> | undefined;

function describePaths(): NonNullable<typeof paths> {
  const described: typeof paths = {};
  for (const route of describedRoutes()) {
    const [method = '', path = ''] = route.address.split(' ');
    (described[path] ??= {})[method.toLowerCase()] = describeRoute(route);
  }
  return described;
}

/** The REST API in OpenAPI 3.1, from the schemas that the operations themselves use. */
export function describeApi(origin: string): object {
  return {
    openapi: '3.1.0',
    info: {
      title: 'Tephra',
      version: VERSION,
      description: 'Markdown notes that people and their AI agents share. MCP is served at /api/mcp.',
    },
    servers: [{ url: origin }],
    paths: (paths ??= describePaths()),
    components: {
      securitySchemes: {
        token: { type: 'http', scheme: 'bearer' },
        cookie: {
          type: 'apiKey',
          in: 'cookie',
          name: `${origin.startsWith('https:') ? '__Secure-' : ''}authjs.session-token`,
        },
      },
      responses: {
        Refusal: { description: 'The message says what to do next', content: contentOf(refusal) },
      },
    },
  };
}
