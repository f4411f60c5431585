/** @type {import('next').NextConfig} */
export default {
  output: 'standalone',
  poweredByHeader: false,
  // Both load files of their own at run time, so they cannot be bundled.
  serverExternalPackages: ['better-sqlite3', 'piscina'],
  // A checkout doubles as a data folder, and nobody's notes or secrets belong in a build.
  outputFileTracingExcludes: { '*': ['./vaults/**', './state/**'] },
  images: { unoptimized: true },
  // `npm run typecheck` does this; a user's first start should not wait for it.
  typescript: { ignoreBuildErrors: true },
};
