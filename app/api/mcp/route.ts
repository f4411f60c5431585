import { serveMcp } from '@/lib/mcp/http';

export { serveMcp as DELETE, serveMcp as GET, serveMcp as OPTIONS, serveMcp as POST };
