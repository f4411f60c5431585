/** What operating systems add to folders and zips by themselves. */
export const CLUTTER = /(^|\/)(__MACOSX(\/|$)|(\.DS_Store|Thumbs\.db|desktop\.ini|\._[^/]*)$)/i;
