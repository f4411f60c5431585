import { ensureChromium } from './chromium.mjs';
import { ensureBuilt, ensureInstalled } from './prepare.mjs';
import { runTool } from './run.mjs';

ensureInstalled();
await ensureChromium();
ensureBuilt();
runTool('vitest/vitest.mjs', ['run']);
runTool('@playwright/test/cli.js', ['test']);
