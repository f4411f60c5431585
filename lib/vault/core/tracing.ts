import { ROOT_CONTEXT, SpanKind, SpanStatusCode, type Tracer } from '@opentelemetry/api';
import type { Caller } from '../../access/caller';
import type { Config } from '../../config';
import type { CallEntry } from '../../store/contract/activity-types';
import { VERSION } from '../../version';

/** W3C trace context, as the client sent it. */
export interface TraceParent {
  traceparent?: string;
  tracestate?: string;
}

/** From a request's headers, or from an MCP message's `_meta`, which wins. */
export function traceParentOf(headers?: Headers, meta: Record<string, unknown> = {}): TraceParent {
  const read = (name: string): string | undefined => {
    const value = typeof meta.traceparent === 'string' ? meta[name] : headers?.get(name);
    return typeof value === 'string' ? value : undefined;
  };
  return { traceparent: read('traceparent'), tracestate: read('tracestate') };
}

export interface Tracing {
  report(caller: Caller, call: CallEntry, parent: TraceParent): void;
  close(): Promise<void>;
}

function attributesOf(
  { userId, actor, access }: Caller,
  { tool, outcome, error, detail }: CallEntry,
): Parameters<Tracer['startSpan']>[1] {
  const { decision, notes, input_findings, output_findings } = detail.policy;
  return {
    attributes: {
      'gen_ai.tool.name': tool,
      'user.id': userId,
      'error.type': error,
      'tephra.door': detail.door,
      'tephra.actor.kind': actor.kind,
      'tephra.actor.id': actor.id,
      'tephra.actor.name': actor.name,
      'tephra.access': access,
      'tephra.outcome': outcome,
      'tephra.policy.decision': decision,
      'tephra.policy.notes': notes,
      'tephra.findings.input': input_findings,
      'tephra.findings.output': output_findings,
    },
  };
}

/** The provider is not registered globally: Next would then trace every request, with notes' paths in the URLs. */
export async function startTracing(protocol: NonNullable<Config['traceProtocol']>): Promise<Tracing> {
  const [
    { BasicTracerProvider, BatchSpanProcessor },
    { W3CTraceContextPropagator },
    resources,
    { OTLPTraceExporter },
  ] = await Promise.all([
    import('@opentelemetry/sdk-trace-base'),
    import('@opentelemetry/core'),
    import('@opentelemetry/resources'),
    protocol === 'http/json'
      ? import('@opentelemetry/exporter-trace-otlp-http')
      : import('@opentelemetry/exporter-trace-otlp-proto'),
  ]);
  const resource = resources
    .defaultResource()
    .merge(resources.resourceFromAttributes({ 'service.name': 'tephra', 'service.version': VERSION }))
    .merge(resources.detectResources({ detectors: [resources.envDetector] }));
  const provider = new BasicTracerProvider({
    resource,
    spanProcessors: [new BatchSpanProcessor(new OTLPTraceExporter())],
  });
  const [tracer, propagator] = [provider.getTracer('tephra', VERSION), new W3CTraceContextPropagator()];
  const getter = {
    keys: Object.keys,
    get: (parent: TraceParent, key: string) => parent[key as keyof TraceParent],
  };

  return {
    report(caller, call, parent) {
      const options = { ...attributesOf(caller, call), kind: SpanKind.SERVER, startTime: new Date(call.at) };
      const span = tracer.startSpan(call.tool, options, propagator.extract(ROOT_CONTEXT, parent, getter));
      if (call.error) span.setStatus({ code: SpanStatusCode.ERROR, message: call.error });
      span.end(call.at + call.detail.duration_ms);
    },
    close: () => provider.shutdown(),
  };
}
