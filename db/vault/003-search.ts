/** The full-text index. A row's id is its file's. */
export default `
CREATE VIRTUAL TABLE note_search USING fts5 (title, body, tokenize = 'porter unicode61 remove_diacritics 2');
`;
