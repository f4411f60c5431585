import { serveMcp } from '@/lib/mcp/http';

// The same endpoint. Some clients choose the transport of 2024 by this ending.
export { serveMcp as GET, serveMcp as OPTIONS };
