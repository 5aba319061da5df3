// Headless Chromium, and pages that Vite builds and serves on the loopback interface.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { type Browser, chromium, type Page } from 'playwright-core';
import { build, createLogger, preview } from 'vite';

/** The program that the variable CHROMIUM names, or else the one on PATH. */
function findChromium(): string {
  const candidates = process.env
    .PATH!.split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)));
  const path = process.env.CHROMIUM || candidates.find(existsSync);
  if (!path) throw new Error('these tests need chromium on PATH, or its path in the variable CHROMIUM');
  return path;
}

export function launchChromium(...flags: string[]): Promise<Browser> {
  return chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-quic', '--disable-background-networking', '--disable-component-update', ...flags],
  });
}

/** A page, and the errors that it throws or logs. */
export async function openPage(browser: Browser, url: string): Promise<{ page: Page; errors: string[] }> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 860 } });
  const errors: string[] = [];
  page.setDefaultTimeout(120_000);
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  await page.goto(url);
  return { page, errors };
}

const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

/** Builds a folder, and serves it without and with cross-origin isolation. */
export async function buildSite(root: string) {
  const outDir = mkdtempSync(join(tmpdir(), 'graphsdp-site-'));
  const warnings: string[] = [];
  const warn = (message: string) => void warnings.push(message);
  const customLogger = { ...createLogger('error'), warn, warnOnce: warn };
  const config = { root, customLogger, build: { outDir, emptyOutDir: true } };
  await build(config);
  const servers = await Promise.all(
    [{}, ISOLATION].map((headers) =>
      preview({ ...config, preview: { host: '127.0.0.1', port: 0, headers } }),
    ),
  );
  const [plain, isolated] = servers.map((server) => server.resolvedUrls!.local[0]);
  async function close() {
    await Promise.all(servers.map((server) => server.close()));
    rmSync(outDir, { recursive: true });
  }
  return { plain, isolated, warnings, close };
}

export type Site = Awaited<ReturnType<typeof buildSite>>;
