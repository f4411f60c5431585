export function percentile(samples, share) {
  return samples.toSorted((a, b) => a - b)[Math.ceil(share * samples.length) - 1];
}

export const median = (samples) => percentile(samples, 0.5);

export const times = (count) => Array.from({ length: count }, (_, index) => index);

export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Times each contender on each item. The order is shuffled, so that noise affects all of them alike. */
export async function race(items, contenders) {
  const entries = Object.entries(contenders);
  const samples = Object.fromEntries(entries.map(([name]) => [name, []]));
  const random = seededRandom(items.length);
  for (const [index, item] of items.entries()) {
    const waiting = [...entries];
    while (waiting.length > 0) {
      const [[name, work]] = waiting.splice(Math.floor(random() * waiting.length), 1);
      samples[name].push(await timed(() => work(item, index)));
    }
  }
  return samples;
}

/** A seeded generator of numbers from 0 up to 1. */
export function seededRandom(seed) {
  let state = seed;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

/** `count` items, evenly spaced. */
export function spread(items, count) {
  return times(count).map((index) => items[Math.floor((index * items.length) / count)]);
}
