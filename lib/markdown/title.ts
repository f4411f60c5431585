import type { SyntaxNode } from '@lezer/common';
import type { BodyTree } from './parse-tree';
import { plainText } from './plain-text';
import { isOnlyPreamble, isPluginHeading } from './title-rules';
import type { Metadata } from './yaml/read-yaml';

/** The words of the level-1 heading that opens the body at `from`; `''` if there is none. */
export function openingHeading({ tree, source }: BodyTree, from: number, metadata: Metadata): string {
  for (let node: SyntaxNode | null = tree.topNode.childAfter(from); node; node = node.nextSibling) {
    if (node.name.endsWith('Heading1')) {
      const words = plainText(source, node);
      if (words) return isPluginHeading(words, 'excalidraw-plugin' in metadata) ? '' : words;
    } else if (node.name === 'CodeBlock' || !isOnlyPreamble(source.slice(node.from, node.to))) break;
  }
  return '';
}
