import { NATIVE_PACKAGES } from './scripts/native-packages.mjs';

const BROWSER_ENTITIES = { browser: './components/markdown/browser-entities.ts' };

/** @type {import('next').NextConfig} */
export default {
  output: 'standalone',
  // Otherwise a lockfile in any folder above makes Next lay the build out from there.
  outputFileTracingRoot: import.meta.dirname,
  poweredByHeader: false,
  // Otherwise Next rewrites 127.0.0.1 to localhost, and a sign-in ends on a host that lacks its cookie.
  skipProxyUrlNormalize: true,
  serverExternalPackages: NATIVE_PACKAGES,
  // A checkout doubles as a data folder, and nobody's notes or secrets belong in a build.
  outputFileTracingExcludes: { '*': ['./vaults/**', './state/**'] },
  headers: async () => [
    {
      source: '/:path*',
      headers: [
        { key: 'X-Content-Type-Options', value: 'nosniff' },
        { key: 'Referrer-Policy', value: 'same-origin' },
      ],
    },
  ],
  turbopack: {
    resolveAlias: {
      entities: BROWSER_ENTITIES,
      'entities/decode': BROWSER_ENTITIES,
      // Otherwise MathJax brings its own default font too, which is larger and not Obsidian's.
      '#default-font/svg/default.js': '@mathjax/mathjax-tex-font/js/svg/default.js',
    },
  },
  // Loading every route at once would hold up the first request.
  experimental: { preloadEntriesOnStart: false },
  images: { unoptimized: true },
  // `npm run typecheck` does this; a user's first start should not wait for it.
  typescript: { ignoreBuildErrors: true },
};
