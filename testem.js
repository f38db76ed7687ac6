'use strict';

const {
  findChromium,
  findOnPath,
  chromiumFlags,
} = require('./scripts/chromium.js');

module.exports = {
  test_page: 'tests/index.html?hidepassed',
  disable_watching: true,
  launch_in_ci: ['Chrome'],
  launch_in_dev: ['Chrome'],
  browser_start_timeout: 120,
  browser_disconnect_timeout: 120,
  browser_paths: {
    Chrome: findChromium(),
    Firefox: findOnPath(['firefox-esr', 'firefox']),
  },
  browser_args: {
    Chrome: {
      all: chromiumFlags,
      ci: [
        '--headless',
        '--remote-debugging-port=0',
        '--window-size=1440,900',
        // Otherwise the page itself is drawn through the emulated GPU, which is slower.
        '--disable-gpu-compositing',
      ],
    },
    Firefox: { ci: ['--headless'] },
  },
};
