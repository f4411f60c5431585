import type { z } from 'zod';
import { authorize, type Caller, type Requirement } from '../access/caller';
import type { Operation } from '../vault/core/operation';
import { type CallOptions, perform } from '../vault/core/perform';
import type { Services } from '../vault/core/services';
import { authenticate } from './authenticate';
import { readJsonObject } from './body';
import { errorResponse, json } from './responses';
import { runtime } from './runtime';

export type Handler = (request: Request) => Promise<Response>;

/** One authenticated request. */
export class Call {
  readonly url: URL;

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
    return perform(this.services, operation, this.caller, input, options);
  }
}

/** A route that needs no sign-in. */
export function openRoute(handle: (request: Request, services: Services) => Promise<Response>): Handler {
  return async (request) => {
    try {
      return await handle(request, runtime().services);
    } catch (error) {
      return errorResponse(error);
    }
  };
}

/** The caller is checked before any of the body is read. */
export function route(requirement: Requirement, handle: (call: Call) => Promise<Response>): Handler {
  return openRoute(async (request, services) => {
    const caller = await authenticate(services, request);
    authorize(caller, requirement);
    return handle(new Call(request, services, caller));
  });
}

/** A route that is one operation and nothing more. `tail` names the argument that the URL's end gives. */
export function operationRoute(operation: Operation, { tail }: { tail?: string } = {}): Handler {
  return route(operation.requires, async (call) => {
    const input = { ...(await call.input()), ...(tail && { [tail]: call.tail }) };
    return json(await call.perform(operation, input));
  });
}
