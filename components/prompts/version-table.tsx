import type { ReactNode } from 'react';
import type { PromptVersion } from '@/lib/shapes/prompts';
import { formatTime } from '../ui/format';

const CELL = 'px-4 py-2 align-top';
const SHORT_HASH = 8;

function Row({ entry }: { entry: PromptVersion }): ReactNode {
  const { version, labels, at, actor, reason, problem, sha256, uses, last_used } = entry;
  return (
    <tr>
      <th scope="row" className={`${CELL} font-medium`}>
        <span className="flex flex-wrap items-baseline gap-1.5">
          {version}
          {labels.map((label) => (
            <span key={label} className="chip font-normal">
              {label}
            </span>
          ))}
        </span>
      </th>
      <td className={`${CELL} min-w-44 wrap-anywhere`}>
        {formatTime(at)}
        <p className="text-muted">{reason ? `${actor}: ${reason}` : actor}</p>
        {problem && <p className="text-danger">{problem}</p>}
      </td>
      <td title={sha256} className={`${CELL} font-mono text-xs @max-md:hidden leading-5 text-muted`}>
        {sha256.slice(0, SHORT_HASH)}
      </td>
      <td
        title={last_used && `Last used ${formatTime(last_used)}`}
        className={`${CELL} text-right tabular-nums`}
      >
        {uses.toLocaleString('en')}
      </td>
    </tr>
  );
}

export function VersionTable({ versions }: { versions: PromptVersion[] }): ReactNode {
  return (
    <div tabIndex={0} className="max-h-[60dvh] overflow-auto rounded-xl">
      <table className="w-full text-left">
        <thead className="border-b border-line text-xs whitespace-nowrap text-muted">
          <tr>
            {['Version', 'Saved', 'SHA-256', 'Uses'].map((heading) => (
              <th
                key={heading}
                scope="col"
                className={`${CELL} font-medium last:text-right @max-md:nth-3:hidden`}
              >
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody className="divide-y divide-line">
          {versions.map((entry) => (
            <Row key={entry.version} entry={entry} />
          ))}
        </tbody>
      </table>
    </div>
  );
}
