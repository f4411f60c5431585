import type { Api } from './user';

/** Opens `/api/events` and collects what arrives. */
export async function listen(api: Api, headers?: Record<string, string>) {
  const response = await api.fetch('GET', '/api/events', { headers });
  const reader = (response.body as ReadableStream<BufferSource>)
    .pipeThrough(new TextDecoderStream())
    .getReader();
  let text = (await reader.read()).value ?? '';
  const ended = (async () => {
    for (let chunk; !(chunk = await reader.read()).done;) text += chunk.value;
  })().catch(() => undefined);
  return {
    ended,
    events: () => [...text.matchAll(/^data: (.*)\n/gm)].map(([, data]) => JSON.parse(data)),
    lastId: () => [...text.matchAll(/^id: (\w+)\n/gm)].at(-1)?.[1] ?? '',
    close: () => reader.cancel(),
  };
}
