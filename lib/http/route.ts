import type * as z from 'zod';
import { authorize, type Caller, type Requirement } from '../access/caller';
import { MCP_PATHS } from '../access/oauth/resource';
import { perProcess } from '../per-process';
import type { Via } from '../vault/core/call';
import { argumentIn, type Operation } from '../vault/core/operation';
import { type CallOptions, perform, refuse } from '../vault/core/perform';
import type { Services } from '../vault/core/services';
import { traceParentOf } from '../vault/core/tracing';
import { authenticate } from './authenticate';
import { readJsonObject } from './body';
import { releaseRoom } from './json-bounds';
import { errorResponse, json } from './responses';
import { runtime } from './runtime';

export type Handler = (request: Request) => Promise<Response>;

/** In mirror mode, the requests that only worked on a vault, and so need not wait for the mirror. */
export const vaultCalls = perProcess('vault-calls', () => new WeakSet<Request>());

/** One authenticated request. */
export class Call {
  readonly url: URL;
  /** Until this is set, the route must count and record a refusal itself. */
  hasReachedOperation = false;

  constructor(
    readonly request: Request,
    readonly services: Services,
    readonly caller: Caller,
  ) {
    this.url = new URL(request.url);
  }

  /** What follows `/api/NAME/`, decoded exactly once. */
  get tail(): string {
    return decodeURIComponent(this.url.pathname.split('/').slice(3).join('/'));
  }

  get via(): Via {
    return { door: 'rest', ...traceParentOf(this.request.headers) };
  }

  get query(): Record<string, string> {
    return Object.fromEntries(this.url.searchParams);
  }

  /** The query string and the JSON body together. */
  async input(): Promise<Record<string, unknown>> {
    const hasBody = !['GET', 'HEAD'].includes(this.request.method);
    const body = hasBody ? await readJsonObject(this.request, this.services.config.limits) : {};
    return { ...this.query, ...body };
  }

  perform<Input extends z.ZodObject, Output>(
    operation: Operation<Input, Output>,
    input: unknown,
    options?: CallOptions,
  ): Promise<Output> {
    this.hasReachedOperation = true;
    if (this.services.mirror) vaultCalls.add(this.request);
    return perform(this.services, operation, this.caller, input, { ...options, via: this.via });
  }
}

/** A route that needs no sign-in. */
export function openRoute(handle: (request: Request, services: Services) => Promise<Response>): Handler {
  return async (request) => {
    try {
      const { services } = runtime();
      // MCP uses POST for reads too, so its changes are checked later, call by call.
      if (
        services.mirror &&
        !['GET', 'HEAD'].includes(request.method) &&
        !MCP_PATHS.includes(new URL(request.url).pathname)
      )
        services.mirror.assertInCharge();
      const response = await handle(request, services);
      // Copy the accounts to the mirror before answering, so that a revocation survives a crash.
      if (services.mirror && !vaultCalls.has(request)) await services.mirror.accountsCopied();
      return response;
    } catch (error) {
      return errorResponse(error, request);
    } finally {
      releaseRoom(request);
    }
  };
}

/** The caller is checked before any of the body is read. */
export function route(
  requirement: Requirement,
  handle: (call: Call) => Promise<Response>,
  name?: string,
): Handler {
  return openRoute(async (request, services) => {
    const caller = await authenticate(services, request);
    const call = new Call(request, services, caller);
    try {
      authorize(caller, requirement);
      return await handle(call);
    } catch (error) {
      if (call.hasReachedOperation || caller.actor.kind !== 'token') throw error;
      const area = /^\/api\/[a-z]{1,20}\b/.exec(call.url.pathname)?.[0] ?? '/api';
      return refuse(services, caller, { name: name ?? `${request.method} ${area}`, via: call.via }, error);
    }
  });
}

/** A route that only runs an operation. In its address, `{path}` may hold slashes; any other argument is one segment. */
export function operationRoute(operation: Operation): Handler {
  const argument = operation.route && argumentIn(operation.route);
  return route(
    operation.requires,
    async (call) => {
      const named = argument ? { [argument]: argument === 'path' ? call.tail : call.tail.split('/')[0] } : {};
      return json(await call.perform(operation, { ...(await call.input()), ...named }));
    },
    operation.name,
  );
}
