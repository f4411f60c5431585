import type { ReactNode } from 'react';
import { CommandPalette } from '../commands/command-palette';
import { QuickSwitcher } from '../search/quick-switcher';
import { ImportReportDialog } from '../settings/import-report';
import { TemplatePicker } from '../templates/template-picker';
import { MovePicker } from '../tree/move-picker';
import { Menu } from '../ui/menu';
import { QuestionDialog } from '../ui/question-dialog';
import type { Overlay } from '../workspace/overlays';

export function OverlayView({ overlay }: { overlay: Overlay }): ReactNode {
  switch (overlay.kind) {
    case 'switcher':
      return <QuickSwitcher />;
    case 'commands':
      return <CommandPalette />;
    case 'templates':
      return <TemplatePicker />;
    case 'move':
      return <MovePicker path={overlay.path} />;
    case 'import-report':
      return <ImportReportDialog report={overlay.report} />;
    case 'question':
      return <QuestionDialog {...overlay} />;
    case 'menu':
      return <Menu {...overlay} />;
  }
}
