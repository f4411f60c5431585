import { hashOf } from '../../store/vault/content';

export interface BuiltIn {
  name: string;
  title: string;
  /** Raise it with any change to the text. */
  version: number;
  source: string;
  hash: string;
}

const ASK_VAULT = `---
description: Answer a question from your notes, with links to the ones that it rests on
arguments:
  - name: question
    description: What you want to know
---
Answer this question from my notes:

{{question}}

Search with search_notes, and try other wordings if the first finds little. Read the best matches, and follow their links and backlinks where they bear on the question.

Give the answer first. Cite each note that you rely on as [[Note name]]. Say where my notes disagree or are silent, and mark anything that comes from your own knowledge instead. Change nothing.
`;

const CAPTURE = `---
description: File what matters from this conversation in the right notes
arguments:
  - name: what
    description: What to keep
    default: the decisions, facts and open tasks of this conversation
---
Save this to my notes: {{what}}

1. Search for notes on the same subject, and look at get_tags for the tags that I use.
2. If a note fits, add to its right section with edit_note and leave the rest alone. Otherwise create one beside similar notes, in their style.
3. Write it so that it makes sense a year from now, without this conversation. Write tasks as "- [ ]", and link related notes as [[Note name]].
4. Give a reason with each change, and end by listing the notes that you changed.
`;

const WEEKLY_REVIEW = `---
description: Sum up what changed lately, what is still open and what to do next
arguments:
  - name: days
    type: integer
    description: How many days to look back
    default: 7
---
Review my notes of the last {{days}} days.

Call list_notes with sort "modified" until you pass that date, and read those notes with read_notes. Find open tasks by searching for task-todo:"".

Then tell me, linking each note as [[Note name]]:

- what moved forward, grouped by project or theme;
- what was decided;
- which tasks are open, overdue ones first;
- the three things that most deserve my time next.

Change nothing, but offer to save the review as a note.
`;

/** Built-in prompts are written as notes, so a copy in the vault behaves the same. */
export const BUILT_INS: readonly BuiltIn[] = [
  { name: 'ask-vault', title: 'Ask the vault', version: 1, source: ASK_VAULT },
  { name: 'capture', title: 'Capture', version: 1, source: CAPTURE },
  { name: 'weekly-review', title: 'Weekly review', version: 1, source: WEEKLY_REVIEW },
].map((prompt) => ({ ...prompt, hash: hashOf(Buffer.from(prompt.source)) }));
