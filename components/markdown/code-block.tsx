import { useEffect, useState, type ReactNode } from 'react';
import { CopyButton } from '../ui/copy-button';
import type { Token } from './highlight';

export function CodeBlock({ code, language }: { code: string; language: string }): ReactNode {
  const [highlighted, setHighlighted] = useState<{ code: string; tokens?: Token[] }>();

  useEffect(() => {
    if (!language) return;
    import('./highlight')
      .then(async ({ highlight }) => setHighlighted({ code, tokens: await highlight(code, language) }))
      // If the highlighter fails to load, show the code without colours.
      .catch(() => setHighlighted(undefined));
  }, [code, language]);

  const tokens = highlighted?.code === code ? highlighted.tokens : undefined;
  return (
    <div className="code-block">
      <pre tabIndex={0}>
        <code>
          {tokens?.map(({ text, classes }, index) =>
            classes ? (
              <span key={index} className={classes}>
                {text}
              </span>
            ) : (
              text
            ),
          ) ?? code}
        </code>
      </pre>
      <CopyButton text={code} label="Copy code" />
    </div>
  );
}
