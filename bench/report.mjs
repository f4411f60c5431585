import { median, percentile } from './stats.mjs';

/** The longest wait that still counts as usable while the server does heavy work. */
export const USABLE_MS = 500;

const figure = (value) =>
  value.toLocaleString('en', value < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 });

function describe(samples) {
  if (samples.length === 1) return `${figure(samples[0])} ms`;
  return `${figure(median(samples))} ms (p95 ${figure(percentile(samples, 0.95))})`;
}

/** The results as a Markdown table, printed a row at a time. */
export class Report {
  constructor() {
    console.log(
      '\n| Figure | Tephra | Compared with | Result | Target | Met |\n| --- | --- | --- | --- | --- | --- |',
    );
  }

  row(name, ours, other, result, target, isMet) {
    console.log(`| ${[name, ours, other, result, target, isMet ? 'yes' : '**no**'].join(' | ')} |`);
  }

  faster(name, ours, [what, theirs], least) {
    const ratio = median(theirs) / median(ours);
    this.row(
      name,
      describe(ours),
      `${what}: ${describe(theirs)}`,
      `${figure(ratio)}× as fast`,
      `${least}×`,
      ratio >= least,
    );
  }

  within(name, ours, [what, theirs], most, statistic = median) {
    const ratio = statistic(ours) / statistic(theirs);
    this.row(
      name,
      describe(ours),
      `${what}: ${describe(theirs)}`,
      `${figure(ratio)}× the time`,
      `${most}×`,
      ratio <= most,
    );
  }

  /** For waits that a percentile of back-to-back calls would hide. */
  slowest(name, samples, most) {
    const longest = Math.max(...samples);
    this.row(
      name,
      describe(samples),
      '',
      `${figure(longest)} ms at most`,
      `${figure(most)} ms`,
      longest <= most,
    );
  }

  memory(name, { now, peak }, most) {
    this.row(name, `${figure(now)} MB`, '', `${figure(peak)} MB at peak`, `${most} MB`, peak < most);
  }
}
