import { describe, expect, it } from 'vitest';
import { activitySuite } from './activity.suite';
import type { Backend } from './backend';
import { Coverage } from './coverage';
import { eventsSuite } from './events.suite';
import { historySuite } from './history.suite';
import { indexSuite } from './index.suite';
import { linksSuite } from './links.suite';
import { promptsSuite } from './prompts.suite';
import { proposalsSuite } from './proposals.suite';
import { rawFilesSuite } from './raw-files.suite';
import { storeSuite } from './store.suite';
import { writerSuite } from './writer.suite';

const SUITES = {
  VaultStore: storeSuite,
  VaultWriter: writerSuite,
  VaultIndex: indexSuite,
  LinkGraph: linksSuite,
  VaultHistory: historySuite,
  VaultProposals: proposalsSuite,
  VaultActivity: activitySuite,
  VaultEvents: eventsSuite,
  RawFiles: rawFilesSuite,
  VaultPrompts: promptsSuite,
};

/** Runs every contract suite against a store, and then checks that they used the whole interface. */
export function describeStoreContract(name: string, backend: Backend): void {
  describe(`the store contract: ${name}`, { shuffle: false }, () => {
    const coverage = new Coverage();
    for (const [part, suite] of Object.entries(SUITES)) describe(part, () => suite(coverage.watch(backend)));

    it('has used every member of the interface and every kind of step', () => {
      expect(coverage.unused()).toEqual([]);
    });
  });
}
