export type Palette = Record<'node' | 'edge' | 'accent' | 'label' | 'background', string>;

/** The theme's colours as plain `rgb()`, since WebGL cannot read CSS variables. */
export function readPalette(container: HTMLElement): Palette {
  const probe = container.appendChild(document.createElement('span'));
  function colour(name: string): string {
    probe.style.color = `var(--color-${name})`;
    return getComputedStyle(probe).color;
  }
  const palette = {
    node: colour('node'),
    edge: colour('edge'),
    accent: colour('accent'),
    label: colour('ink'),
    background: colour('page'),
  };
  probe.remove();
  return palette;
}
