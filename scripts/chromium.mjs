import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { ROOT } from './run.mjs';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];
const MAC_APPS = ['Chromium', 'Google Chrome'].map((app) => `/Applications/${app}.app/Contents/MacOS/${app}`);

/** The setting, else one on PATH, else the one that Playwright installed. */
export async function findChromium() {
  if (process.env.TEPHRA_CHROMIUM) return process.env.TEPHRA_CHROMIUM;
  const onPath = NAMES.flatMap((name) =>
    (process.env.PATH ?? '').split(delimiter).map((dir) => join(dir, name)),
  );
  const { chromium } = await import('playwright-core');
  return [...onPath, ...MAC_APPS, chromium.executablePath()].find((path) => existsSync(path));
}

/** A second `--disable-features` replaces Playwright's own, so those of its list that matter here are repeated. */
const UNWANTED_FEATURES = [
  ...['AimEnabled', 'AvoidCorsURLLoaderRestartOnRedirect', 'AvoidUnnecessaryBeforeUnloadCheckSync'],
  ...['DestroyProfileOnBrowserClose', 'HttpsUpgrades', 'LensOverlay', 'MediaRouter', 'Translate'],
  ...['NetworkTimeServiceQuerying', 'OptimizationHints', 'PaintHolding', 'PreconnectToSearch'],
  // Each new window would draw its address bar's pop-ups in two more renderers, at a second of CPU each.
  ...['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup', 'WebUIOmniboxFullPopup', 'PreloadTopChromeWebUI'],
];

/** Launches Chromium for the tests and the benchmark, with its background activity turned off. */
export async function launchOptions() {
  return {
    executablePath: await findChromium(),
    args: [
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      // With no graphics card, drawing through an emulated one is far slower than drawing directly.
      '--disable-gpu-rasterization',
      '--disable-gpu-compositing',
      `--disable-features=${UNWANTED_FEATURES.join(',')}`,
    ],
  };
}

function install() {
  const attempt = (command, args) => spawnSync(command, args, { stdio: 'inherit' }).status === 0;
  const canUseApt = process.getuid?.() === 0 && existsSync('/usr/bin/apt-get');
  if (canUseApt && attempt('apt-get', ['update']) && attempt('apt-get', ['install', '-y', 'chromium']))
    return;
  attempt(process.execPath, [join(ROOT, 'node_modules/playwright-core/cli.js'), 'install', 'chromium']);
}

export async function ensureChromium() {
  if (!(await findChromium())) {
    console.error('Installing Chromium for the browser tests…');
    install();
  }
  const path = await findChromium();
  if (path && existsSync(path)) return;
  console.error(
    'The browser tests need Chromium. Install it (on Debian: sudo apt-get install chromium), or set TEPHRA_CHROMIUM to its path.',
  );
  process.exit(1);
}
