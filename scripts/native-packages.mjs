/** These load files of their own at run time, so they cannot be bundled. */
export const NATIVE_PACKAGES = ['better-sqlite3', 'piscina'];
