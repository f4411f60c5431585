import type { Tool } from '../tool';
import deleteNote from './delete-note';
import editNote from './edit-note';
import fetch from './fetch';
import getBacklinks from './get-backlinks';
import getHistory from './get-history';
import getLinks from './get-links';
import getOutline from './get-outline';
import getProposal from './get-proposal';
import getTags from './get-tags';
import listAttachments from './list-attachments';
import listNotes from './list-notes';
import moveNote from './move-note';
import readAttachment from './read-attachment';
import readNote from './read-note';
import readNotes from './read-notes';
import rebuildIndex from './rebuild-index';
import restoreNote from './restore-note';
import search from './search';
import searchNotes from './search-notes';
import viewAttachment from './view-attachment';
import writeAttachment from './write-attachment';
import writeNote from './write-note';

export const TOOLS: readonly Tool[] = [
  searchNotes,
  listNotes,
  readNote,
  readNotes,
  getOutline,
  getBacklinks,
  getLinks,
  getTags,
  getHistory,
  writeNote,
  editNote,
  moveNote,
  deleteNote,
  restoreNote,
  getProposal,
  listAttachments,
  readAttachment,
  viewAttachment,
  writeAttachment,
  rebuildIndex,
  search,
  fetch,
];

const BY_NAME = new Map(TOOLS.map((tool) => [tool.name, tool]));

export function toolNamed(name: string): Tool | undefined {
  return BY_NAME.get(name);
}
