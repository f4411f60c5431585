import type { ReactNode } from 'react';
import { closeOverlay, type Question } from '../workspace/overlays';
import { Button } from './button';
import { Dialog } from './dialog';

export function QuestionDialog({ title, text, action, danger, onConfirm }: Question): ReactNode {
  return (
    <Dialog title={title} description={text}>
      <div className="mt-5 flex flex-row-reverse gap-2">
        <Button look={danger ? 'danger' : 'primary'} onClick={() => closeOverlay(onConfirm)}>
          {action}
        </Button>
        <Button onClick={() => closeOverlay()}>Cancel</Button>
      </div>
    </Dialog>
  );
}
