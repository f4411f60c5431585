import dayjs, { type Dayjs } from 'dayjs';
import advancedFormat from 'dayjs/plugin/advancedFormat';
import dayOfYear from 'dayjs/plugin/dayOfYear';
import isoWeek from 'dayjs/plugin/isoWeek';
import localizedFormat from 'dayjs/plugin/localizedFormat';
import weekOfYear from 'dayjs/plugin/weekOfYear';
import weekYear from 'dayjs/plugin/weekYear';
import type { VaultSettings } from '@/lib/shapes/vault';

for (const plugin of [advancedFormat, dayOfYear, isoWeek, localizedFormat, weekOfYear, weekYear])
  dayjs.extend(plugin);

/** Moment's tokens that Day.js lacks. */
const EXTRA_TOKENS: Record<string, (time: Dayjs) => string | number> = {
  DDDD: (time) => String(time.dayOfYear()).padStart(3, '0'),
  DDD: (time) => time.dayOfYear(),
  E: (time) => time.isoWeekday(),
  e: (time) => time.day(),
};

/** Obsidian's settings and templates hold Moment formats. */
export function formatMoment(date: Date, format: string): string {
  const time = dayjs(date);
  return time.format(
    format.replace(/\[[^\]]*\]|DDDD?|[Ee]/g, (token) =>
      token in EXTRA_TOKENS ? `[${EXTRA_TOKENS[token]?.(time)}]` : token,
    ),
  );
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
