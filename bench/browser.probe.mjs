/** Runs in the page before the app, and times things from inside it, up to the end of a painted frame. */
export function installProbe() {
  /** A message posted from an animation frame arrives just after that frame is painted. */
  const painted = () =>
    new Promise((resolve) =>
      requestAnimationFrame(() => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => resolve(performance.now());
        port2.postMessage(null);
      }),
    );

  async function shown(isShown) {
    if (!isShown()) {
      await new Promise((resolve) => {
        const observer = new MutationObserver(() => {
          if (!isShown()) return;
          observer.disconnect();
          resolve();
        });
        observer.observe(document, { childList: true, subtree: true, attributes: true, characterData: true });
      });
    }
    return painted();
  }

  async function timed(act, isShown) {
    const start = performance.now();
    act();
    return (await shown(isShown)) - start;
  }

  const rows = () => document.querySelectorAll('[role="treeitem"]');
  const row = (path) => document.querySelector(`[role="treeitem"][data-path="${CSS.escape(path)}"]`);
  const note = (path) => document.querySelector(`main article > [data-note="${CSS.escape(path)}"] > *`);
  const resources = () => performance.getEntriesByType('resource');
  const treeShown = shown(() => rows().length > 0);
  const noteShown = shown(() => document.querySelector('main article > [data-note] > *'));
  const keys = [];
  addEventListener('keydown', async ({ timeStamp }) => keys.push((await painted()) - timeStamp), true);

  window.probe = {
    keys,
    rowCount: () => rows().length,
    treePaint: async () =>
      (await treeShown) - resources().find(({ name }) => name.endsWith('/api/tree')).responseEnd,
    async scriptsBeforeNote() {
      const time = await noteShown;
      return resources()
        .filter(({ name, startTime }) => startTime < time && new URL(name).pathname.endsWith('.js'))
        .map(({ name }) => name);
    },
    expand: (path) =>
      timed(
        () => row(path).click(),
        () => row(path).ariaExpanded === 'true',
      ),
    open: (path) =>
      timed(
        () => row(path).click(),
        () => note(path),
      ),
    /** Until the end of a long note is drawn too. */
    openWhole: (path) =>
      timed(
        () => row(path).click(),
        () => note(path)?.closest('[aria-busy="false"]'),
      ),
    filter(text) {
      const input = document.querySelector('[aria-label="Filter files"]');
      // React ignores a value set through the element's own property.
      Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set.call(input, text);
      return timed(
        () => input.dispatchEvent(new Event('input', { bubbles: true })),
        () => input.getAttribute('value') === text,
      );
    },
    /** The wall-clock time at which a text first shows inside an element. */
    async whenText(selector, text) {
      await shown(() => document.querySelector(selector)?.textContent.includes(text));
      return Date.now();
    },
  };
}
