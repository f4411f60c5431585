import { readBytes, jsonLimit } from '@/lib/http/body';
import { nextStep } from '@/lib/http/consent';
import { redirect } from '@/lib/http/responses';
import { route } from '@/lib/http/route';

export const POST = route('person', async ({ request, services, caller }) => {
  const form = new URLSearchParams(String(await readBytes(request, jsonLimit(services.config.limits))));
  return redirect(await nextStep(services, caller, form.get('request') ?? '', form));
});
