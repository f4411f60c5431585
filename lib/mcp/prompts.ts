import type {
  GetPromptRequest,
  GetPromptResult,
  ListPromptsResult,
  Prompt as ListedPrompt,
  PromptMessage as McpMessage,
} from '@modelcontextprotocol/server';
import type { PromptArgument, PromptMessage, PromptSummary } from '../shapes/prompts';
import { jsonBytes } from '../vault/core/paging';
import { getPrompt } from '../vault/prompts/get-prompt';
import { listPrompts } from '../vault/prompts/list-prompts';
import { type Peer, performFor } from './peer';
import { resultLimit } from './size';

/** No declared argument can start with an underscore. */
export const VERSION_ARGUMENT = '_version';
const META_KEY = 'tephra/prompt';

/** MCP's arguments have no types, so the description tells what is wanted. */
function describe({ type, description, options, default: fallback }: PromptArgument): string | undefined {
  const kind = {
    string: '',
    number: 'a number',
    integer: 'a whole number',
    boolean: 'true or false',
    note: "a note's path",
  };
  const hints = [
    options ? `one of ${options.join(', ')}` : kind[type],
    fallback === undefined ? '' : `default: ${fallback}`,
  ].filter(Boolean);
  const hint = hints.join('; ');
  return (description && hint ? `${description} (${hint})` : description || hint) || undefined;
}

function listingOf(prompt: PromptSummary, maxBytes: number): ListedPrompt {
  const { name, title, path, version, labels, tags, model } = prompt;
  const listed = prompt.arguments.map((argument) => ({
    name: argument.name,
    description: describe(argument),
    required: argument.required,
  }));
  if (Object.keys(labels).length > 0) {
    const description = `${[...Object.keys(labels), 'latest'].join(', ')}, a version number or a range`;
    listed.push({ name: VERSION_ARGUMENT, description, required: false });
  }
  const description = prompt.description ?? title;
  const listing = {
    name,
    title,
    description,
    arguments: listed,
    _meta: { [META_KEY]: { path, version, labels, tags, model } },
  };
  // A page holds at least one prompt, so a long listing is shortened to fit on its own.
  return jsonBytes(listing) < maxBytes / 2
    ? listing
    : { name, title, arguments: listed.map(({ name, required }) => ({ name, required })) };
}

export async function listMcpPrompts(peer: Peer, cursor: string | undefined): Promise<ListPromptsResult> {
  const maxBytes = resultLimit(peer.services.config, 'prompts');
  // Ask for half the limit, since an MCP listing repeats parts of each summary.
  const { prompts, next_cursor } = await performFor(
    peer,
    listPrompts,
    { status: 'active', cursor },
    maxBytes / 2,
  );
  return {
    prompts: prompts.map((prompt) => listingOf(prompt, maxBytes)),
    ...(next_cursor && { nextCursor: next_cursor }),
  };
}

/**
 * MCP has no system role, so a system message is sent as the user's. `roles` in the result's `_meta` has the
 * real ones.
 */
function toMcpMessage(message: PromptMessage): McpMessage {
  return {
    role: message.role === 'assistant' ? 'assistant' : 'user',
    content:
      'text' in message
        ? { type: 'text', text: message.text }
        : { type: 'image', mimeType: message.image.mime_type, data: message.image.base64 },
  };
}

export async function getMcpPrompt(peer: Peer, params: GetPromptRequest['params']): Promise<GetPromptResult> {
  const { [VERSION_ARGUMENT]: version, ...values } = params.arguments ?? {};
  const input = { name: params.name, version, arguments: values };
  const { description, messages, ...facts } = await performFor(
    peer,
    getPrompt,
    input,
    resultLimit(peer.services.config, 'prompts'),
  );
  return {
    description,
    messages: messages.map(toMcpMessage),
    _meta: { [META_KEY]: { ...facts, roles: messages.map(({ role }) => role) } },
  };
}
