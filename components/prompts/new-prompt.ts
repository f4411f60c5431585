import { createNumbered, openToEdit, putNew } from '../files/create';
import { attempt } from '../ui/toasts';

const STARTER = `---
description: Summarise a note
arguments:
  - name: note
    type: note
  - name: sentences
    type: integer
    default: 3
---
Summarise this in {{sentences}} sentences:

![[{{note}}]]
`;

export function newPrompt(name = 'Untitled prompt', content = STARTER): Promise<void> {
  return attempt(async () => {
    openToEdit(await createNumbered(`Prompts/${name}.md`, (path) => putNew(path, content)), { newTab: true });
  });
}
