import * as fs from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from './files';

const aside = (folder: string) => join(folder, '..', '.away');

function moveEntries(from: string, to: string) {
  fs.mkdirSync(to, { recursive: true });
  for (const name of fs.readdirSync(from)) fs.renameSync(join(from, name), join(to, name));
}

function leaveMountPoint(folder: string, files = {}, folders: string[] = []) {
  fs.renameSync(folder, aside(folder));
  writeFiles(folder, files);
  for (const name of folders) fs.mkdirSync(join(folder, name), { recursive: true });
}

/** Ways in which a vault's folder goes away. Each keeps its files aside for one of `RETURNS`. */
export const DEPARTURES: Record<string, (folder: string) => void> = {
  'is moved away': (folder) => fs.renameSync(folder, aside(folder)),
  'is removed': (folder) => {
    fs.cpSync(folder, aside(folder), { recursive: true });
    fs.rmSync(folder, { recursive: true });
  },
  'is emptied in place': (folder) => moveEntries(folder, aside(folder)),
  'leaves a bare mount point': (folder) => leaveMountPoint(folder),
  'leaves hidden files': (folder) =>
    leaveMountPoint(folder, { '.DS_Store': '', '.obsidian/workspace.json': '{}' }),
  "leaves the system's files": (folder) => leaveMountPoint(folder, { 'desktop.ini': '' }, ['lost+found']),
  'leaves empty folders': (folder) => leaveMountPoint(folder, {}, ['Inbox/Old']),
  'leaves a file in its place': (folder) => {
    fs.renameSync(folder, aside(folder));
    fs.writeFileSync(folder, '');
  },
};

export const RETURNS: Record<string, (folder: string) => void> = {
  'is moved back': (folder) => {
    fs.rmSync(folder, { recursive: true, force: true });
    fs.renameSync(aside(folder), folder);
  },
  'is copied back': (folder) => {
    fs.rmSync(folder, { recursive: true, force: true });
    fs.cpSync(aside(folder), folder, { recursive: true });
    fs.rmSync(aside(folder), { recursive: true });
  },
  'is filled again': (folder) => {
    if (fs.statSync(folder, { throwIfNoEntry: false })?.isFile()) fs.rmSync(folder);
    for (const name of fs.existsSync(folder) ? fs.readdirSync(folder) : [])
      fs.rmSync(join(folder, name), { recursive: true });
    moveEntries(aside(folder), folder);
    fs.rmdirSync(aside(folder));
  },
};

/** All that is at the folder's path, to show that nothing was made there. */
export function entriesAt(folder: string) {
  const stats = fs.statSync(folder, { throwIfNoEntry: false });
  return stats?.isDirectory() ? fs.readdirSync(folder, { recursive: true }).sort() : Boolean(stats);
}

export const UNAVAILABLE = { code: 'busy', details: { cause: 'folder_unavailable' } };
