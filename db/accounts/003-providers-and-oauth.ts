export default `
-- Who a provider says the user is. Both are null for a user made on the command line.
ALTER TABLE users ADD COLUMN issuer TEXT;
ALTER TABLE users ADD COLUMN subject TEXT;
ALTER TABLE users ADD COLUMN disabled INTEGER;
-- JSON: what the rules for joining ask about, as the provider gave it at the last sign-in.
ALTER TABLE users ADD COLUMN profile TEXT;

ALTER TABLE tokens ADD COLUMN link INTEGER NOT NULL DEFAULT 0;
-- An OAuth grant is a token record with a client.
ALTER TABLE tokens ADD COLUMN client TEXT; -- JSON

CREATE INDEX browser_sessions_by_user ON browser_sessions (user_id);

CREATE TABLE oauth_clients (
  id TEXT PRIMARY KEY,
  name TEXT NOT NULL,
  redirect_uris TEXT NOT NULL, -- JSON
  secret_hash TEXT,
  -- Null once someone has allowed the client: it is then kept.
  expires INTEGER
) STRICT;
CREATE INDEX oauth_clients_by_expiry ON oauth_clients (expires);

-- Authorization codes and refresh tokens. A used one stays until it expires, so that reuse is noticed.
CREATE TABLE oauth_tickets (
  hash TEXT PRIMARY KEY,
  user_id TEXT NOT NULL REFERENCES users ON DELETE CASCADE,
  grant_id TEXT NOT NULL,
  client_id TEXT NOT NULL,
  resource TEXT NOT NULL,
  consent TEXT, -- JSON, of a code only
  expires INTEGER NOT NULL,
  used INTEGER
) STRICT;
CREATE INDEX oauth_tickets_by_expiry ON oauth_tickets (expires);
CREATE INDEX oauth_tickets_by_user ON oauth_tickets (user_id);
`;
