import clsx from 'clsx';
import { useMemo, type ReactNode } from 'react';
import { unifiedDiff } from '@/lib/markdown/diff';
import { diffBlocks, type DiffBlock, type Words } from './diff-blocks';

const FRAME = 'max-h-[28rem] overflow-auto rounded-lg border border-line bg-page py-1 font-mono text-xs/5';
const LINES = 'min-h-5 min-w-0 px-3 whitespace-pre-wrap wrap-anywhere';
const SIDES = {
  before: { Mark: 'del', lines: 'border-danger bg-danger/8', words: 'bg-danger/22' },
  after: { Mark: 'ins', lines: 'border-success bg-success/8', words: 'bg-success/25' },
} as const;

function Side({ side, words }: { side: keyof typeof SIDES; words: Words[] }): ReactNode {
  const { Mark, ...look } = SIDES[side];
  return (
    <div className={clsx(LINES, 'border-l-2 pl-2.5', look.lines)}>
      {words.map(({ text, isChanged }, index) =>
        isChanged ? (
          <Mark
            key={index}
            className={clsx(
              'rounded-xs',
              words.length > 1 && look.words,
              (side === 'after' || words.length === 1) && 'no-underline',
            )}
          >
            {text}
          </Mark>
        ) : (
          text
        ),
      )}
      {/* A last line that is empty would otherwise have no height. */}
      {'\n'}
    </div>
  );
}

function Unchanged({ type, text }: Extract<DiffBlock, { text: string }>): ReactNode {
  if (type === 'gap') return <hr className="col-span-full my-1 border-dashed border-line-strong" />;
  return <div className={clsx(LINES, 'text-muted', type === 'remark' && 'italic')}>{`${text}\n`}</div>;
}

/** A unified diff, word by word. */
export function DiffView({ diff }: { diff: string }): ReactNode {
  const blocks = useMemo(() => diffBlocks(diff), [diff]);
  if (blocks.length === 0) return null;
  return (
    <div role="group" aria-label="Changes" tabIndex={0} className={FRAME}>
      {blocks.map((block, index) =>
        block.type === 'change' ? (
          <div key={index}>
            {block.before && <Side side="before" words={block.before} />}
            {block.after && <Side side="after" words={block.after} />}
          </div>
        ) : (
          <Unchanged key={index} {...block} />
        ),
      )}
    </div>
  );
}

export function SideBySide({
  left,
  right,
  titles,
}: {
  left: string;
  right: string;
  titles: [string, string];
}): ReactNode {
  const blocks = useMemo(() => diffBlocks(unifiedDiff('', left, right)), [left, right]);
  return (
    <div
      role="group"
      aria-label="Both sides"
      tabIndex={0}
      className={clsx(FRAME, 'grid grid-cols-2 content-start gap-x-1')}
    >
      {titles.map((title) => (
        <p key={title} className="mb-1 border-b border-line px-3 pb-1 font-sans font-medium">
          {title}
        </p>
      ))}
      {blocks.map((block, index) => (
        <div key={index} className="contents">
          {block.type === 'change' ? (
            (['before', 'after'] as const).map((side) => {
              const words = block[side];
              return words ? <Side key={side} side={side} words={words} /> : <div key={side} />;
            })
          ) : (
            <>
              <Unchanged {...block} />
              {block.type !== 'gap' && <Unchanged {...block} />}
            </>
          )}
        </div>
      ))}
    </div>
  );
}
