import type { Tool } from '../tool';
import deleteNote from './delete-note';
import editNote from './edit-note';
import getBacklinks from './get-backlinks';
import getHistory from './get-history';
import getLinks from './get-links';
import getOutline from './get-outline';
import getTags from './get-tags';
import listAttachments from './list-attachments';
import listNotes from './list-notes';
import moveNote from './move-note';
import readAttachment from './read-attachment';
import readNote from './read-note';
import readNotes from './read-notes';
import rebuildIndex from './rebuild-index';
import restoreNote from './restore-note';
import searchNotes from './search-notes';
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
  listAttachments,
  readAttachment,
  writeAttachment,
  rebuildIndex,
];
