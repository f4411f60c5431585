import type { MarkdownIt, StateCore } from 'markdown-it';
import { TASK_MARKER } from '../syntax/task';
import { htmlToken, renderEnv, setAttributes } from './context';

export function tasks(md: MarkdownIt): void {
  md.core.ruler.before('inline', 'tasks', addCheckboxes);
}

function addCheckboxes(state: StateCore): void {
  state.tokens.forEach((inline, index) => {
    const [item, paragraph] = [state.tokens[index - 2], state.tokens[index - 1]];
    if (item?.type !== 'list_item_open' || paragraph?.type !== 'paragraph_open') return;
    const [marker, status] = TASK_MARKER.exec(inline.content) ?? [];
    if (!marker) return;
    setAttributes(item, { class: 'task-list-item', 'data-task': status });
    inline.content = inline.content.slice(marker.length);
    const line = renderEnv(state.env).sourceLine(inline.map?.[0] ?? 0);
    const label = state.md.utils.escapeHtml(
      inline.content
        .trim()
        .split('\n', 1)[0]
        ?.replace(/%%.*| \^[\w-]+$/, '')
        .slice(0, 100) || 'Task',
    );
    const checked = status === ' ' ? '' : ' checked';
    // Inline parsing adds its tokens after this one.
    inline.children = [
      htmlToken(
        state,
        `<input type="checkbox" class="task-checkbox" data-line="${line}" aria-label="${label}"${checked}>`,
      ),
    ];
  });
}
