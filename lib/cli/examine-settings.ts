import { closest, distance } from 'fastest-levenshtein';
import { Guard } from '../access/policy/guard';
import { type Config, type Environment, loadConfig, RESULT_BYTES_PREFIX } from '../config';
import { assertKnownResultLimits } from '../mcp/size';
import { TOOLS } from '../mcp/tools';
import type { Finding } from '../store/upkeep/examine';
import { NO_LASTING_STORAGE } from '../vault/health/storage-notices';
import { POLICY_NAMES } from '../vault/operations';

const READ_ELSEWHERE = ['TEPHRA_TOKEN', 'TEPHRA_CHROMIUM', 'TEPHRA_WORKER_FILE'];

/** The names of the settings that `loadConfig` reads, found by watching it, so there is no list to maintain. */
function settingsInEffect(environment: Environment): string[] {
  const asked = new Set(READ_ELSEWHERE);
  const get = (target: Environment, name: string): string | undefined => {
    asked.add(name);
    return target[name];
  };
  loadConfig(new Proxy({ ...environment }, { get }));
  return [...asked];
}

/** Also throws for any setting that would stop the server from starting. */
export function* examineSettings(config: Config, environment: Environment): Generator<Finding> {
  assertKnownResultLimits(config, TOOLS);
  new Guard(config, POLICY_NAMES);

  const known = settingsInEffect(environment);
  for (const name of Object.keys(environment)) {
    const isOurs = name.startsWith('TEPHRA_') && !name.startsWith(RESULT_BYTES_PREFIX);
    if (!isOurs || known.includes(name)) continue;
    const near = closest(name, known);
    const remedy = distance(name, near) <= 3 ? `Did you mean ${near}?` : 'See docs/settings.md.';
    yield { problem: `${name} is set, but has no effect.`, remedy, isAdvice: true };
  }
  if (config.storage === 'temporary')
    yield { problem: NO_LASTING_STORAGE, remedy: 'See docs/deploying.md.', isAdvice: true };
  if (['0.0.0.0', '::'].includes(config.host) && !config.publicUrl) {
    const problem = 'The server listens for other machines, but its links name 127.0.0.1.';
    yield { problem, remedy: 'Set TEPHRA_URL to its public address.', isAdvice: true };
  }
}
