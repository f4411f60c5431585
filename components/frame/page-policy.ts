import { DIAGRAM_PAGE } from '../markdown/diagram-protocol';

/** Passes the requested path to the layout, since Next does not give it to layouts. */
export const ADDRESS_HEADER = 'x-tephra-address';

export function contentSecurityPolicy(pathname: string, nonce: string, isDevelopment: boolean): string {
  const everyPage = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}' 'strict-dynamic'${isDevelopment ? " 'unsafe-eval'" : ''}`,
    // MathJax, Mermaid and CodeMirror write inline styles. A note's own are filtered by the sanitiser.
    "style-src 'self' 'unsafe-inline'",
    "font-src 'self'",
    "base-uri 'none'",
    // The consent form's answer redirects to the client, which `form-action` would block.
    ...(pathname === '/oauth/consent'
      ? ["frame-ancestors 'none'"]
      : ["form-action 'self'", "frame-ancestors 'self' https://huggingface.co"]),
  ];
  const workspace = [
    "connect-src 'self'",
    "worker-src 'self' blob:",
    // Remote media is allowed here, but loaded only after a click or with "Always load remote images".
    "img-src 'self' data: https: http:",
    "media-src 'self' https: http:",
    "frame-src 'self' https: http:",
  ];
  return [...everyPage, ...(pathname === DIAGRAM_PAGE ? ['img-src data:'] : workspace)].join('; ');
}
