import mermaid from 'mermaid';
import type { DiagramLink, DiagramRequest, Drawing } from './diagram-protocol';

let count = 0;

function linksOf(picture: SVGSVGElement): DiagramLink[] {
  const whole = picture.getBoundingClientRect();
  const percent = (part: number, total: number): string => `${(100 * part) / total}%`;
  return [...picture.querySelectorAll('.node.internal-link')].map((node) => {
    const { left, top, width, height } = node.getBoundingClientRect();
    const box = {
      left: percent(left - whole.left, whole.width),
      top: percent(top - whole.top, whole.height),
      width: percent(width, whole.width),
      height: percent(height, whole.height),
    };
    return { label: node.textContent.trim(), box };
  });
}

export async function drawDiagram({ source, dark }: DiagramRequest): Promise<Drawing> {
  mermaid.initialize({
    startOnLoad: false,
    securityLevel: 'strict',
    suppressErrorRendering: true,
    theme: dark ? 'dark' : 'neutral',
    // An SVG in an `<img>` cannot use the page's web fonts.
    fontFamily: 'system-ui, sans-serif',
  });
  const stage = document.body.appendChild(document.createElement('div'));
  try {
    stage.innerHTML = (await mermaid.render(`diagram-${count++}`, source)).svg;
    const picture = stage.querySelector('svg');
    if (!picture) throw new Error('The diagram is empty.');
    const { width, height } = picture.viewBox.baseVal.width
      ? picture.viewBox.baseVal
      : picture.getBoundingClientRect();
    picture.setAttribute('width', String(width));
    picture.setAttribute('height', String(height));
    return { svg: new XMLSerializer().serializeToString(picture), width, links: linksOf(picture) };
  } finally {
    stage.remove();
  }
}
