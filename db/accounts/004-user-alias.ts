export default `
ALTER TABLE users ADD COLUMN alias TEXT; -- what company tokens call the user, where that is not the subject
CREATE UNIQUE INDEX users_by_alias ON users (issuer, alias) WHERE alias IS NOT NULL;
`;
