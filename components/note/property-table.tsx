import type { ReactNode } from 'react';
import { PropertyValue } from './property-value';

export function PropertyTable({
  metadata,
  path,
}: {
  metadata: Record<string, unknown>;
  path: string;
}): ReactNode {
  const entries = Object.entries(metadata);
  if (entries.length === 0) return null;
  return (
    <div className="properties">
      <table aria-label="Properties">
        <tbody>
          {entries.map(([name, value]) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td>
                <PropertyValue name={name} value={value} path={path} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
