import { NextResponse, type NextRequest } from 'next/server';
import { ADDRESS_HEADER, contentSecurityPolicy } from '@/components/frame/page-policy';

export function proxy(request: NextRequest): NextResponse {
  const { pathname } = request.nextUrl;
  const policy = contentSecurityPolicy(
    pathname,
    btoa(crypto.randomUUID()),
    process.env.NODE_ENV === 'development',
  );

  // Next reads the nonce from the request's policy and puts it on its scripts.
  const headers = new Headers(request.headers);
  headers.set('Content-Security-Policy', policy);
  headers.set(ADDRESS_HEADER, pathname);

  const response = NextResponse.next({ request: { headers } });
  response.headers.set('Content-Security-Policy', policy);
  response.headers.set('Referrer-Policy', 'same-origin');
  response.headers.set('X-Content-Type-Options', 'nosniff');
  // A DNS lookup for a link in a note would already leak data to whoever runs that domain.
  response.headers.set('X-DNS-Prefetch-Control', 'off');
  return response;
}

/** `/api` is excluded, because Next's proxy buffers request bodies and cuts off large ones. */
export const config = { matcher: '/((?!api/|_next/static/|icon\\.svg).*)' };
