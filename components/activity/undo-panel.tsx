import { useMutation, useQuery } from '@tanstack/react-query';
import { GitMerge } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { UndoConflict, UndoResult } from '@/lib/shapes/activity';
import { refetch } from '../api/queries';
import { messageOf, request } from '../api/request';
import { ChangedFile } from '../diff/changed-file';
import { SideBySide } from '../diff/diff-view';
import { TextEdit } from '../diff/text-edit';
import { saveAll } from '../document/documents';
import { Button } from '../ui/button';
import { counted } from '../ui/format';
import { keep, useKept } from '../ui/kept';
import { Pending } from '../ui/states';
import { attempt, toast, toastWarnings } from '../ui/toasts';

const FILES_SHOWN = 100;

type Settlement = Pick<UndoConflict, 'file_id' | 'version'> & { choice: 'keep' | 'undo'; content?: string };

const FORCED: Record<UndoConflict['kind'], string | undefined> = {
  edited: 'Undo it anyway',
  deleted: 'Bring back the earlier version',
  moved: 'Undo it anyway',
  path_taken: 'Put it back under another name',
  history_gone: undefined,
};

export function refetchRecords(): Promise<unknown> {
  return Promise.all(['runs', 'history', 'diff', 'trash', 'undo'].map((key) => refetch(key)));
}

/** Saves open notes first, so that the undo also preserves what was just typed. */
export async function postUndo(url: string, body: object): Promise<UndoResult> {
  await saveAll();
  return request('POST', url, body);
}

export function announce({ reverted, run_id }: UndoResult): void {
  const redo = (): Promise<void> =>
    attempt(async () => {
      const { conflicts } = await postUndo(`/api/runs/${run_id}/undo`, {});
      if (conflicts.length > 0)
        toast(`${counted(conflicts.length, 'file')} could not be undone because of later changes.`);
      await refetchRecords();
    });
  if (run_id)
    toast(`Undid the changes to ${counted(reverted.length, 'file')}.`, {
      action: { label: 'Redo', run: redo },
    });
}

function Conflict({
  conflict,
  settle,
}: {
  conflict: UndoConflict;
  settle?: (answer: Settlement) => void;
}): ReactNode {
  const { path, file_id, version, kind, message, current, wanted } = conflict;
  const [typed, setTyped] = useKept<string>(`undo:${file_id}`);
  const isEditing = typed !== undefined;
  const titles: [string, string] = [
    current === undefined ? 'Now: deleted' : 'Now',
    wanted === undefined ? 'If undone: deleted' : 'If undone',
  ];
  return (
    <section aria-label={`Conflict in ${path}`} className="flex flex-col gap-2 rounded-lg bg-caution p-3">
      <p className="flex gap-2 wrap-anywhere">
        <GitMerge className="mt-0.5 text-warning" />
        <span>
          <span className="font-medium">{path}</span> is left as it is. {message}
        </span>
      </p>
      {current !== wanted && kind !== 'history_gone' && (
        <SideBySide left={current ?? ''} right={wanted ?? ''} titles={titles} />
      )}
      {settle && isEditing && (
        <TextEdit
          text={typed}
          onChange={setTyped}
          action="Save"
          onSave={(content) => settle({ file_id, version, choice: 'undo', content })}
          onCancel={() => setTyped(undefined)}
        />
      )}
      {settle && !isEditing && (
        <div className="flex flex-wrap gap-2">
          <Button onClick={() => settle({ file_id, version, choice: 'keep' })}>Keep it as it is</Button>
          {FORCED[kind] && (
            <Button onClick={() => settle({ file_id, version, choice: 'undo' })}>{FORCED[kind]}</Button>
          )}
          {kind === 'edited' && current !== undefined && (
            <Button onClick={() => setTyped(current)}>Write my own</Button>
          )}
        </div>
      )}
    </section>
  );
}

/** Previews an undo, runs it, and then lets the user resolve each conflict. */
export function UndoPanel({ url, onClose }: { url: string; onClose: () => void }): ReactNode {
  const preview = useQuery({
    queryKey: ['undo', url],
    queryFn: () => postUndo(url, { dry_run: true }),
    gcTime: 0,
  });
  const { mutate, isPending } = useMutation({
    networkMode: 'always',
    mutationFn: (settle: Settlement[]) => postUndo(url, { settle }),
    onError: (error) => toast(messageOf(error), { isError: true }),
    onSuccess(result, settled) {
      for (const { file_id } of settled) {
        if (!result.conflict_details.some((left) => left.file_id === file_id))
          keep(`undo:${file_id}`, undefined);
      }
      announce(result);
      toastWarnings(result);
      if (result.conflicts.length === 0) onClose();
    },
    onSettled: refetchRecords,
  });
  const { files = [], conflict_details: conflicts = [], folder_count = 0 } = preview.data ?? {};
  const hasWork = files.length > 0 || (folder_count > 0 && conflicts.length === 0);
  const title = hasWork
    ? `This undoes changes to ${files.length > 0 ? counted(files.length, 'file') : counted(folder_count, 'folder')}. Later edits by others are kept.`
    : conflicts.length > 0
      ? `${counted(conflicts.length, 'conflict')} to settle`
      : 'There is nothing left to undo.';

  return (
    <section
      aria-label="Undo"
      className="flex flex-col gap-4 rounded-xl border border-line-strong bg-side p-4"
    >
      {preview.data ? (
        <div className="flex flex-wrap items-center gap-2">
          <p className="min-w-48 flex-1 font-medium">{title}</p>
          {hasWork && (
            <Button look="primary" disabled={isPending} onClick={() => mutate([])}>
              Undo now
            </Button>
          )}
          <Button onClick={onClose}>{hasWork ? 'Cancel' : 'Close'}</Button>
        </div>
      ) : (
        <Pending query={preview} label="the preview" />
      )}
      {conflicts.map((conflict) => (
        <Conflict
          key={conflict.file_id}
          conflict={conflict}
          settle={hasWork ? undefined : (answer) => mutate([answer])}
        />
      ))}
      {files.slice(0, FILES_SHOWN).map((file, index) => (
        <ChangedFile key={index} file={file} tense="planned" />
      ))}
      {files.length > FILES_SHOWN && (
        <p className="text-muted">And {counted(files.length - FILES_SHOWN, 'more file')}.</p>
      )}
    </section>
  );
}

export function UndoChange({ id }: { id: number }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  if (isOpen) return <UndoPanel url={`/api/changes/${id}/undo`} onClose={() => setOpen(false)} />;
  return (
    <button type="button" className="link self-start text-xs" onClick={() => setOpen(true)}>
      Undo this change
    </button>
  );
}
