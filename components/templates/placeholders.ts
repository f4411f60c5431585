import moment from 'moment';
import type { VaultSettings } from '@/lib/shapes/vault';

/** Obsidian's settings and templates hold Moment formats. Import this file on demand, as Moment is large. */
export function formatMoment(date: Date, format: string): string {
  return moment(date).format(format);
}

export function fillTemplate(
  template: string,
  title: string,
  date: Date,
  formats: Pick<VaultSettings['templates'], 'date_format' | 'time_format'>,
): string {
  return template.replace(
    /\{\{\s*(title|date|time)\s*(?::([^{}\n]+))?\}\}/gi,
    (_, written: string, format?: string) => {
      const name = written.toLowerCase();
      if (name === 'title') return title;
      return formatMoment(
        date,
        format?.trim() ?? (name === 'date' ? formats.date_format : formats.time_format),
      );
    },
  );
}
