/** The TeX commands whose effect outlasts their formula. */
export const DEFINITION =
  /\\(?:(?:re)?new(?:command|environment|tagform|extarrow|columntype)|Newextarrow|[gex]?def|let|Declare[A-Za-z]+|definecolor|usetagform|mathtoolsset|require|usepackage)(?![A-Za-z])/;

export function definesMacros(tex: string): boolean {
  return DEFINITION.test(tex);
}
