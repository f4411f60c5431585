import { EditorView } from '@codemirror/view';
import { showOverlay } from '../../workspace/overlays';
import { positionInCell } from '../tables/table-view';
import { clipboardMenu, formattingMenu } from './menus';

/** Shift+right-click and a long press keep the browser's own menu, which has the spelling suggestions. */
export const contextMenu = EditorView.domEventHandlers({
  contextmenu(event, view) {
    const isByMouse = event.button === 2;
    const isTouch = event instanceof PointerEvent && event.pointerType === 'touch';
    if (isTouch || (isByMouse && event.shiftKey) || (event.target as Element).closest('a[href^="http"]'))
      return false;
    const clicked = isByMouse ? (positionInCell(view, event) ?? view.posAtCoords(event, false)) : undefined;
    const { ranges, main } = view.state.selection;
    if (clicked !== undefined && !ranges.some(({ from, to }) => from <= clicked && clicked <= to))
      view.dispatch({ selection: { anchor: clicked }, userEvent: 'select.pointer' });
    view.focus();
    const cursor = isByMouse ? null : view.coordsAtPos(main.head);
    const [x, y] = cursor ? [cursor.left, cursor.bottom] : [event.clientX, event.clientY];
    const footer = 'Shift+right-click for spelling';
    showOverlay({ kind: 'menu', x, y, groups: [formattingMenu(view), clipboardMenu(view)], footer });
    return true;
  },
});
