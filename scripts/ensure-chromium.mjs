// Finds a browser for the tests; installs one where that is allowed, and otherwise says how.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { findChromium } from './chromium.js';

const APT = 'apt-get update && apt-get install -y chromium';
const isDebian = existsSync('/etc/debian_version');

if (!findChromium() && isDebian && process.getuid?.() === 0) {
  spawnSync(APT, {
    stdio: 'inherit',
    shell: true,
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
  });
}

if (!findChromium()) {
  /** @type {Partial<Record<NodeJS.Platform, string>>} */
  const commands = {
    darwin: 'brew install --cask google-chrome',
    win32: 'winget install Google.Chrome',
  };
  const command =
    commands[process.platform] ??
    (isDebian
      ? `sudo sh -c '${APT}'`
      : 'npx @puppeteer/browsers install chrome@stable');
  console.error(
    `No Chrome or Chromium is on PATH or in CHROME_BIN. This installs one:\n\n  ${command}\n`,
  );
  process.exit(1);
}
