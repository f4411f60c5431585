/**
 * The full-text index. A row's id is its file's. The text is already folded and split by
 * `indexableText`, so the tokenizer has only to know ASCII. The table keeps its own copy: without
 * one, FTS5 cannot take a deleted row out of its BM25 statistics.
 */
export default `
CREATE VIRTUAL TABLE note_search USING fts5 (names, properties, body, tokenize = 'porter ascii');
`;
