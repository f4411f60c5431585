import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { SettingError } from '../../config';
import { decodeNote } from '../../markdown/encoding';
import { type Policy, policy } from '../../shapes/policy';

/** Catches a misspelt tool name, whose rule would silently do nothing. */
export function unknownToolIn({ tools = {} }: Policy, known: readonly string[]): string | undefined {
  const unknown = Object.keys(tools).find((name) => !known.includes(name));
  return unknown === undefined
    ? undefined
    : `names the unknown tool "${unknown}". The tools are: ${known.join(', ')}`;
}

/** The operator's policy, in YAML or JSON. */
export function readPolicyFile(file: string | undefined, tools: readonly string[]): Policy {
  if (!file) return {};
  const refuse = (problem: string): never => {
    throw new SettingError(`The file in TEPHRA_POLICY_FILE ${problem}.`);
  };
  let document: unknown;
  try {
    document = parse(decodeNote(readFileSync(file)).text);
  } catch (error) {
    refuse(`cannot be read: ${(error as Error).message.split('\n')[0]?.replace(/:$/, '')}`);
  }
  const { data, error } = policy.safeParse(document ?? {});
  if (!data) return refuse(`is wrong at "${error.issues[0]?.path.join('.')}": ${error.issues[0]?.message}`);
  const problem = unknownToolIn(data, tools);
  return problem ? refuse(problem) : data;
}
