import { serveMcp } from '@/lib/mcp/http';

// The same endpoint as /api/mcp. Some clients choose the 2024 SSE transport when the URL ends in /sse.
export { serveMcp as GET, serveMcp as OPTIONS };
