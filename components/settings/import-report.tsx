import type { ReactNode } from 'react';
import type { ImportReport } from '@/lib/shapes/vault';
import { describeImport } from '../files/import';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { closeOverlay } from '../workspace/overlays';
import { SkippedFiles } from './skipped-files';

export function ImportReportDialog({ report }: { report: ImportReport }): ReactNode {
  return (
    <Dialog title="Import finished" description={describeImport(report)}>
      <SkippedFiles title="Left out" files={report.skipped} />
      <SkippedFiles title="Imported with a warning" files={report.warnings} />
      <Button className="mt-2 self-end" onClick={() => closeOverlay()}>
        Close
      </Button>
    </Dialog>
  );
}
