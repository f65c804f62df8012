// The test files run side by side, each with a server of its own, so the one installation comes first.
import { findBrowser } from './browser.mjs';
import { installServer } from './install-server.mjs';

export function setup() {
  if (findBrowser()) installServer();
}
