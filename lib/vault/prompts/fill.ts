import { buffer } from 'node:stream/consumers';
import { canReach } from '../../access/caller';
import { isTephraError, TephraError } from '../../errors';
import { decodeNote } from '../../markdown/encoding';
import { extensionOf } from '../../markdown/paths';
import { fillPlaceholders } from '../../markdown/prompt/placeholders';
import { type Embed, readTemplate, type Template, type Turn } from '../../markdown/prompt/template';
import { linkKeys, resolveLink } from '../../markdown/resolve-link';
import { embeddedText } from '../../markdown/sections';
import { abbreviate } from '../../markdown/text';
import type { Warning } from '../../shapes/notes';
import type { EmbeddedFile, FilledPrompt, PromptMessage, PromptRole } from '../../shapes/prompts';
import type { FileEntry } from '../../store/contract/common-types';
import type { VaultPath } from '../../store/contract/vault-path';
import { isHeavy, workOf } from '../../workers/thresholds';
import type { Context } from '../core/operation';

const MOST_DEPTH = 8;
const MOST_EMBEDS = 100;
const MOST_OPEN_WARNINGS = 10;
/** Room for the text that follows an image. */
const SPARE_BYTES = 2000;

const IMAGE_TYPES = new Map([
  ['png', 'image/png'],
  ['jpg', 'image/jpeg'],
  ['jpeg', 'image/jpeg'],
  ['gif', 'image/gif'],
  ['webp', 'image/webp'],
]);

export function promptTooLarge(maxBytes: number): TephraError {
  const limit = maxBytes.toLocaleString('en');
  return new TephraError(
    'too_large',
    `The filled prompt is larger than ${limit} bytes. Pass shorter arguments, embed a section in place of a whole note, or raise TEPHRA_MAX_RESULT_BYTES_PROMPTS.`,
  );
}

/** Where a template comes from, and the embeds that led there. */
interface Place {
  path: string;
  trail: readonly string[];
}

/** Builds a prompt's messages. Argument values and embedded notes are plain text, and cannot start a new message. */
class Filler {
  readonly messages: PromptMessage[] = [];
  readonly embeds = new Map<string, EmbeddedFile>();
  readonly warnings = new Map<string, Warning>();
  private role: PromptRole = 'user';
  private text = '';
  private readonly maxBytes: number;
  private used = 0;
  private work = 0;
  private embedCount = 0;

  constructor(
    private readonly context: Context,
    private readonly values: ReadonlyMap<string, string | undefined>,
  ) {
    this.maxBytes = context.maxBytes === Infinity ? context.limits.noteBytes : context.maxBytes;
  }

  async addTurn({ role, template }: Turn, path: string): Promise<void> {
    this.role = role;
    await this.add(template, { path, trail: [`${path}#`] });
    this.endMessage();
  }

  private async add(template: Template, place: Place): Promise<void> {
    for (const part of template) {
      const obstacle = typeof part === 'string' ? undefined : await this.expand(part, place);
      if (typeof part !== 'string' && !obstacle) continue;
      const text = this.fill(typeof part === 'string' ? part : part.written);
      this.spend(Buffer.byteLength(text));
      this.text += text;
      if (!obstacle) continue;
      const message = `${abbreviate(text, 200)} is left as written: ${obstacle}.`;
      this.warnings.set(message, { code: 'embed_not_expanded', message });
    }
  }

  /** Checks the size while filling, since many placeholders with a long value could exhaust memory. */
  private fill(text: string): string {
    let length = 0;
    return fillPlaceholders(text, (name) => {
      if (!this.values.has(name) && this.warnings.size < MOST_OPEN_WARNINGS) {
        const message = `{{${name}}} in an embedded note is left as written. To fill it in, add it to the prompt's arguments.`;
        this.warnings.set(message, { code: 'placeholder_not_filled', message });
      }
      const value = this.values.get(name);
      if ((length += value?.length ?? 0) > this.maxBytes) throw promptTooLarge(this.maxBytes);
      return value;
    });
  }

  private spend(bytes: number): void {
    if ((this.used += bytes) > this.maxBytes) throw promptTooLarge(this.maxBytes);
  }

  private endMessage(): void {
    if (this.text.trim()) this.messages.push({ role: this.role, text: this.text });
    this.text = '';
  }

  /** Returns the reason if the embed cannot be expanded. A file outside the caller's folders counts as missing. */
  private async expand(embed: Embed, { path, trail }: Place): Promise<string | undefined> {
    if (++this.embedCount > MOST_EMBEDS) return `a prompt expands at most ${MOST_EMBEDS} embeds`;
    if (trail.length > MOST_DEPTH) return `embeds nest at most ${MOST_DEPTH} deep`;
    const file = await this.find(embed.target === '' ? `/${path}` : this.fill(embed.target), path);
    if (!file) return 'no such file was found';
    const anchor = this.fill(embed.anchor ?? '');
    const step = `${file.path}#${anchor}`;
    if (trail.includes(step)) return 'it would embed itself';

    const obstacle =
      file.kind === 'note'
        ? await this.addNote(file, anchor, { path: file.path, trail: [...trail, step] })
        : await this.addImage(file);
    if (!obstacle) this.embeds.set(file.path, { path: file.path, version: file.version, sha256: file.hash });
    return obstacle;
  }

  private async find(target: string, from: string): Promise<FileEntry | undefined> {
    const { vault, caller } = this.context;
    const candidates = (await vault.links.filesFor(linkKeys(target))).filter(({ path }) =>
      canReach(caller, path),
    );
    const found = resolveLink(target, from, candidates);
    return found && vault.find(found.path as VaultPath);
  }

  private async addNote(file: FileEntry, anchor: string, place: Place): Promise<string | undefined> {
    this.context.restartOnWorkerIf(isHeavy(this.work + file.size));
    const note = await this.context.vault.readNote(file.path).catch((error: unknown) => {
      if (!isTephraError(error, 'too_large')) throw error;
    });
    if (!note) return 'the note cannot be read';
    this.context.restartOnWorkerIf(isHeavy((this.work += workOf(note.bytes))));
    const text = embeddedText(decodeNote(note.bytes).text, anchor);
    if (text === undefined) return 'the note has no such section';
    await this.add(readTemplate(text), place);
    return undefined;
  }

  private async addImage({ path, size }: FileEntry): Promise<string | undefined> {
    const mime_type = IMAGE_TYPES.get(extensionOf(path));
    if (!mime_type) return 'only notes and images can be embedded';
    if (this.used + (size * 4) / 3 + SPARE_BYTES > this.maxBytes)
      return 'the image is too large for one result';
    const base64 = (await buffer(await this.context.vault.raw.stream(path))).toString('base64');
    this.spend(base64.length);
    this.endMessage();
    this.messages.push({ role: this.role, image: { path, mime_type, base64 } });
    return undefined;
  }
}

export async function fillTurns(
  context: Context,
  path: string,
  turns: readonly Turn[],
  values: ReadonlyMap<string, string | undefined>,
): Promise<Pick<FilledPrompt, 'messages' | 'embeds' | 'warnings'>> {
  const filler = new Filler(context, values);
  for (const turn of turns) await filler.addTurn(turn, path);
  return {
    messages: filler.messages,
    embeds: [...filler.embeds.values()],
    warnings: [...filler.warnings.values()],
  };
}
