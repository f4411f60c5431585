export default `
ALTER TABLE tokens ADD COLUMN policy TEXT; -- JSON
`;
