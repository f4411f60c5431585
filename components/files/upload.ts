import type { ErrorBody } from '@/lib/errors';
import type { Written } from '@/lib/shapes/notes';
import type { ImportReport, Progress } from '@/lib/shapes/vault';
import { refusal, RequestError, routeTo, send, unreachable } from '../api/request';

type ImportLine = { progress: Progress } | { report: ImportReport } | ErrorBody;

export async function uploadNew(path: string, file: Blob): Promise<Written> {
  const headers = { 'If-None-Match': '*' };
  const response = await send(routeTo('files', path), { method: 'PUT', body: file, headers });
  return (await response.json()) as Written;
}

/** The last complete line of the answer so far. */
function lastLine(text: string): ImportLine | undefined {
  const end = text.lastIndexOf('\n');
  return end > 0
    ? (JSON.parse(text.slice(text.lastIndexOf('\n', end - 1) + 1, end)) as ImportLine)
    : undefined;
}

/** Uses XMLHttpRequest, since `fetch` cannot tell how much of a body has been sent. */
export function uploadZip(
  zip: File,
  folder: string,
  onProgress: (stage: 'Uploading' | 'Importing', progress: Progress) => void,
): Promise<ImportReport> {
  return new Promise((resolve, reject) => {
    const upload = new XMLHttpRequest();
    upload.open('POST', `/api/import${folder && `?folder=${encodeURIComponent(folder)}`}`);
    upload.setRequestHeader('Accept', 'application/x-ndjson');
    upload.setRequestHeader('Content-Type', 'application/zip');
    upload.upload.onprogress = ({ loaded, total }) => onProgress('Uploading', { done: loaded, total });
    upload.onprogress = () => {
      const line = upload.status === 200 ? lastLine(upload.responseText) : undefined;
      if (line && !('error' in line) && 'progress' in line) onProgress('Importing', line.progress);
    };
    upload.onerror = () => reject(unreachable());
    upload.onload = () => {
      if (upload.status !== 200) return reject(refusal(upload.status, upload.responseText));
      const line = lastLine(upload.responseText);
      if (line && 'error' in line) reject(new RequestError(line.error, line.message));
      else if (line && 'report' in line) resolve(line.report);
      else reject(unreachable());
    };
    upload.send(zip);
  });
}
