// The inspector page, as a user meets it. Set INSPECTOR_SCREENSHOTS to a folder to keep a picture of each check.
import path from 'node:path';
import type { Page } from 'playwright-core';
import { DISPLAY_CHECKS } from './inspector/display.js';
import { VERDICT_CHECKS } from './inspector/verdicts.js';

export async function checkInspector(page: Page): Promise<string[]> {
  const folder = process.env.INSPECTOR_SCREENSHOTS;
  const passed: string[] = [];
  for (const [name, check] of Object.entries({ ...VERDICT_CHECKS, ...DISPLAY_CHECKS })) {
    await page.setViewportSize({ width: 1280, height: 720 });
    await check(page).catch((error: Error) => {
      throw new Error(`FAILED the inspector ${name}: ${error.message}`);
    });
    passed.push(`the inspector ${name}`);
    if (folder) await page.screenshot({ path: path.join(folder, `${passed.length}.png`), fullPage: true });
  }
  return passed;
}
