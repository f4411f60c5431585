import * as z from 'zod';
import { policy } from './policy';

export const accessLevel = z.enum(['read', 'propose', 'write']);
export type AccessLevel = z.infer<typeof accessLevel>;

export const me = z.object({
  user_id: z.string(),
  profile: z.object({ name: z.string(), created: z.string() }),
  access: accessLevel,
  /** Empty for the whole vault. */
  folders: z.array(z.string()),
  mcp_url: z.string(),
  /** How to start `tephra mcp` on this server's data. Only the user `local` gets it, in the browser. */
  stdio: z
    .object({
      command: z.string(),
      args: z.array(z.string()),
      env: z.record(z.string(), z.string()).optional(),
    })
    .optional(),
});
export type Me = z.infer<typeof me>;

export const tokenRecord = z.object({
  id: z.string(),
  name: z.string(),
  access: accessLevel,
  folders: z.array(z.string()),
  policy: policy.optional(),
  /** The token goes in the MCP endpoint's URL, and works nowhere else. */
  link: z.boolean(),
  /** For an OAuth grant: the client, and the host of its redirect URI. */
  client: z.object({ id: z.string(), host: z.string() }).optional(),
  created: z.string(),
  expires: z.string(),
  last_used: z.string().nullable(),
});
export type TokenRecord = z.infer<typeof tokenRecord>;

export const tokenList = z.object({ tokens: z.array(tokenRecord) });
export type TokenList = z.infer<typeof tokenList>;

export const issuedToken = tokenRecord.extend({ token: z.string(), url: z.string().optional() });
export type IssuedToken = z.infer<typeof issuedToken>;
