export const WELCOME_NOTES: Record<string, string> = {
  'Welcome.md': `---
tags: [guide]
---
# Welcome

This is your vault: a folder of plain Markdown files that you and your AI agents share. Obsidian opens the same folder as it is.

> [!tip] Nothing is lost
> Every change keeps the version before it, with who made it and why.

## Start here

- [ ] [[Connect an agent]] and ask it to write you a note
- [ ] Try what notes can do in [[Writing notes]]
- [ ] Learn the quick ways around in [[Finding things]]
- [ ] Follow [[My first note]], which does not exist yet, to create it

## Bring your own notes

Drop a zip or some files on the file tree. Nothing is overwritten, and **Settings** exports everything again, byte for byte.

These notes are yours too: change them or delete them.
`,

  'Guides/Connect an agent.md': `---
tags: [guide/agents]
---
# Connect an agent

Agents reach this vault over the Model Context Protocol (MCP), each with access that you give it.

1. Open **Settings**, and paste the address there into your client. Or create a token, and copy the set-up that comes with it.
2. Choose what the agent may do, and limit it to some folders if you like.

Then ask for something, such as:

> Search my notes for what I know about linking, and write a summary that links to its sources.

Revoking a token stops it at its next call.

## Stay in charge

**Activity** shows all that each agent did, and undoes a whole run while keeping what you wrote since. An agent that may only propose leaves its changes in your **Inbox**. Each note has its **History**, and deleted ones wait in the **Trash**.

## House rules

Create a note named \`AGENTS.md\` at the top of the vault to tell agents how you like things kept. Each is pointed to it when it connects.

Agents write the same Markdown as you: see [[Writing notes]], or go back to [[Welcome]].
`,

  'Guides/Writing notes.md': `---
tags: [guide/writing]
aliases: [Markdown]
---
# Writing notes

Edit this note to see how each part is typed. Changes save as you go.

## Links and tags

Two square brackets make a link: [[Welcome]], [[Finding things#Search|a heading with a label]]. The linked note lists this one under its backlinks, and renaming a note mends every link to it.

A hash makes a tag, and a slash nests it: #guide/writing.

## Formatting

**Bold**, *italic*, ==highlighted== and \`code\`, with footnotes[^1] and math such as $e^{i\\pi} = -1$.

| Type | To get |
| --- | --- |
| \`- [ ]\` | A task |
| \`> [!note]\` | A callout |
| \`![[picture.png]]\` | An image |

## Embeds

An exclamation mark before a link shows the note, or a part of it, in place:

![[Finding things#Keys]]

[^1]: Like this one.
`,

  'Guides/Finding things.md': `---
tags: [guide/search]
---
# Finding things

## Search

Type a word or a whole question, and the best matches come first. Operators narrow it down:

| Query | Finds |
| --- | --- |
| \`"plain Markdown"\` | That phrase |
| \`tag:guide -agent\` | Notes with a tag and without a word |
| \`path:Guides\` | Notes in a folder |
| \`task-todo:agent\` | Open tasks, like those in [[Welcome]] |

## Keys

- **Ctrl+O** opens a note by name.
- **Ctrl+P** lists every command.
- **Ctrl+E** switches between reading and editing.

On a Mac, use Cmd.

## Backlinks

The right pane shows which notes link to the open one. [[Writing notes]] is there now.
`,
};
