import type { VaultStore } from '../vault-store';
import type { Step, VaultWriter } from '../writer-types';
import type { Backend } from './backend';

type Part = {
  [Key in keyof VaultStore]: VaultStore[Key] extends CallableFunction ? never : Key;
}[keyof VaultStore];

type Member =
  | `store.${Exclude<keyof VaultStore, Part>}`
  | { [Key in Part]: `${Key}.${keyof VaultStore[Key] & string}` }[Part]
  | `writer.${keyof VaultWriter}`
  | `step.${Step['type']}`;

/** Compiles only if the list names every member of the interface, and nothing else. */
function everyMember<const List extends readonly Member[]>(
  list: List,
  ..._missing: [Member] extends [List[number]] ? [] : [missing: Exclude<Member, List[number]>]
): readonly Member[] {
  return list;
}

const MEMBERS = everyMember([
  'store.spell',
  'store.find',
  'store.findFolder',
  'store.readNote',
  'store.write',
  'store.assertAvailable',
  'store.confirmEmpty',
  'store.indexed',
  'store.health',
  'store.oversizedNotes',
  'store.rebuild',
  'store.prune',
  'store.purge',
  'store.freeBytes',
  'store.close',
  'writer.find',
  'writer.known',
  'writer.bytesOf',
  'writer.contentsOf',
  'writer.isHeavy',
  'writer.commit',
  'writer.propose',
  'writer.decide',
  'writer.writeHidden',
  'step.write',
  'step.delete',
  'step.move',
  'step.lift',
  'step.setDown',
  'step.moveUnlisted',
  'step.moveFolder',
  'step.createFolder',
  'step.deleteFolder',
  'index.notes',
  'index.attachments',
  'index.tags',
  'index.properties',
  'index.propertyValues',
  'index.canvases',
  'index.tree',
  'index.paths',
  'index.matching',
  'index.search',
  'index.mentions',
  'links.backlinks',
  'links.linksFrom',
  'links.unresolved',
  'links.graph',
  'links.sourcesFor',
  'links.filesFor',
  'history.fileId',
  'history.file',
  'history.revisions',
  'history.revision',
  'history.nextRevision',
  'history.firstSince',
  'history.firstInRun',
  'history.linkRewritesAfter',
  'history.content',
  'history.pathHolding',
  'history.isEmpty',
  'history.change',
  'history.changesOf',
  'history.folderChangesSince',
  'history.hasMovesAfter',
  'history.placementsAfter',
  'history.revisionsOf',
  'history.tally',
  'history.isUndone',
  'history.runsThatChanged',
  'history.trash',
  'history.trashOf',
  'history.trashEntry',
  'proposals.get',
  'proposals.list',
  'proposals.pendingIn',
  'proposals.summary',
  'activity.add',
  'activity.note',
  'activity.finish',
  'activity.runs',
  'activity.run',
  'activity.actors',
  'activity.calls',
  'events.subscribe',
  'raw.temporaryDir',
  'raw.list',
  'raw.isEmpty',
  'raw.read',
  'raw.isInTheWay',
  'raw.stream',
  'prompts.notesBelow',
  'prompts.setLabel',
  'prompts.countUse',
  'prompts.uses',
]);

const PARTS = new Set(MEMBERS.map((member) => member.split('.')[0]));

/** Records which members of the interface the suites use. A store's calls to itself are not counted. */
export class Coverage {
  private readonly used = new Set<string>();

  unused(): Member[] {
    return MEMBERS.filter((member) => !this.used.has(member));
  }

  watch(backend: Backend): Backend {
    return async (settings) => {
      const { open, outside } = await backend(settings);
      return { outside, open: async () => this.record('store', await open()) };
    };
  }

  private record<T extends object>(part: string, target: T): T {
    return new Proxy(target, {
      get: (_, key) => {
        const [name, value]: [string, unknown] = [String(key), Reflect.get(target, key)];
        if (part === 'store' && PARTS.has(name)) return this.record(name, value as object);
        const member = `${part}.${name}`;
        if (typeof value !== 'function') {
          this.used.add(member);
          return value;
        }
        return (...args: unknown[]): unknown => {
          this.used.add(member);
          if (member === 'writer.commit')
            for (const { type } of args[0] as Step[]) this.used.add(`step.${type}`);
          if (member !== 'store.write') return Reflect.apply(value, target, args);
          const work = args[0] as (writer: VaultWriter) => unknown;
          return Reflect.apply(value, target, [(writer: VaultWriter) => work(this.record('writer', writer))]);
        };
      },
    });
  }
}
