import {
  DIAGRAM_PAGE,
  DIAGRAM_READY,
  type DiagramAnswer,
  type DiagramRequest,
  type Drawing,
} from './diagram-protocol';

const START_TIMEOUT_MS = 30_000;
let frameWindow: Promise<Window> | undefined;

function startFrame(): Promise<Window> {
  const frame = Object.assign(document.createElement('iframe'), {
    src: DIAGRAM_PAGE,
    title: 'Diagram renderer',
  });
  // Mermaid measures text, so the frame must be laid out though it is never seen.
  frame.className = 'invisible fixed top-0 left-0 h-200 w-300';
  frame.inert = true;
  document.body.append(frame);
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      frameWindow = undefined;
      frame.remove();
      reject(new Error('The diagram renderer could not be loaded.'));
    }, START_TIMEOUT_MS);
    addEventListener('message', ({ source, data }) => {
      if (!frame.contentWindow || source !== frame.contentWindow || data !== DIAGRAM_READY) return;
      clearTimeout(timer);
      resolve(frame.contentWindow);
    });
  });
}

/**
 * Even in its strict mode, Mermaid fetches images that a diagram names while it draws.
 * So it runs in a frame whose policy forbids that, and only a finished picture comes back.
 */
export async function drawInFrame(request: DiagramRequest): Promise<Drawing> {
  const frame = await (frameWindow ??= startFrame());
  const { port1, port2 } = new MessageChannel();
  frame.postMessage(request, location.origin, [port2]);
  const answer = await new Promise<DiagramAnswer>((resolve) => {
    port1.onmessage = ({ data }: MessageEvent<DiagramAnswer>) => resolve(data);
  });
  port1.close();
  if ('error' in answer) throw new Error(answer.error);
  return answer;
}
