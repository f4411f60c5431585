/** One value for the whole process, although the server loads this code in several bundles. */
export function perProcess<T>(name: string, create: () => T): T {
  const registry = globalThis as Record<symbol, T | undefined>;
  return (registry[Symbol.for(`tephra.${name}`)] ??= create());
}
