import { publicOrigin } from '@/lib/config';
import { describeApi } from '@/lib/http/openapi/describe-api';
import { json } from '@/lib/http/responses';
import { openRoute } from '@/lib/http/route';

export const GET = openRoute(async (_, { config }) => json(describeApi(publicOrigin(config))));
