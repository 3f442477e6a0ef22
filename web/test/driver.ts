// What a user does on the page, for the tests of several topics.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Frame, Locator, Page } from "playwright-core";
import { scratch } from "./command";
import { answerOf, browserTest, until } from "./harness";

/** A script that keeps every picture SVG. Starting the viewer in software takes most of a short test's time. */
export const WITHOUT_WEBGL = "delete window.WebGL2RenderingContext";

/** A browser test whose pictures stay SVG, which is much quicker where WebGL runs in software. */
export const pageTest: typeof browserTest = (name, body, options) =>
  browserTest(
    name,
    async (visit) => {
      await visit.context.addInitScript(WITHOUT_WEBGL);
      await body(visit);
    },
    options,
  );

export function buttonNamed(page: Page, name: string): Locator {
  return page.getByRole("button", { name, exact: true });
}

export function editor(page: Page): Locator {
  return page.getByRole("textbox", { name: "Problem text" });
}

/** The text in the editor, if it is short enough to be shown whole. */
export async function textOf(page: Page): Promise<string> {
  return (await editor(page).locator(".cm-line").allTextContents()).join("\n");
}

export async function untilTextHas(page: Page, part: string): Promise<void> {
  await until(`the text to hold ${part}`, async () => (await textOf(page)).includes(part));
}

/** Replaces the text through the clipboard, which the test must have been allowed. */
export async function paste(page: Page, text: string): Promise<void> {
  await editor(page).click();
  await page.evaluate((content) => navigator.clipboard.writeText(content), text);
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.press("ControlOrMeta+v");
}
export const CLIPBOARD = { permissions: ["clipboard-read", "clipboard-write"] };

export async function typeAtEnd(page: Page, keys: string): Promise<void> {
  await editor(page).click();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.type(keys);
}

/** Waits for a proved bound in a range. */
export async function assertProved(page: Page, low: number, high: number): Promise<number> {
  const { status, value, sentence } = await answerOf(page);
  assert.equal(status, "proved", sentence);
  assert.ok(low <= value && value <= high, `${value} is not in [${low}, ${high}]`);
  assert.match(sentence, /Proved\.$/);
  return value;
}

export async function untilShown(page: Page, selector: string, words: RegExp): Promise<void> {
  await page.locator(selector).filter({ hasText: words }).first().waitFor();
}

/** Waits until the answer is proved with a bound that passes the test, and gives that bound. */
export function provedBound(page: Page | Frame, wanted = (_: number): boolean => true): Promise<number> {
  return until("a proved bound", async () => {
    const { status, value, sentence } = await answerOf(page as Page);
    assert.equal(status, "proved", sentence);
    return wanted(value) ? value : 0;
  });
}

/** Chooses an entry of Export, and gives the path of what it saved. */
export async function exported(page: Page, name: string): Promise<string> {
  await page.getByRole("button", { name: "Export" }).click();
  const saving = page.waitForEvent("download");
  await page.getByRole("button", { name: new RegExp(`^${name}`) }).click();
  const download = await saving;
  const path = join(scratch, download.suggestedFilename());
  await download.saveAs(path);
  await page.keyboard.press("Escape");
  return path;
}

/** Drags a file from the desktop over an element and drops it, as the browser's own input. */
export async function dropFile(
  page: Page,
  selector: string,
  name: string,
  content: string | Buffer,
  moves = 3,
): Promise<void> {
  const path = join(scratch, name);
  writeFileSync(path, content);
  const box = await page.locator(selector).boundingBox();
  assert.ok(box);
  const input = await page.context().newCDPSession(page);
  const data = { items: [], files: [path], dragOperationsMask: 1 };
  const types = ["dragEnter", ...Array<"dragOver">(moves).fill("dragOver"), "drop"] as const;
  for (const [k, type] of types.entries()) {
    await input.send("Input.dispatchDragEvent", { type, data, x: box.x + box.width / 2 + k, y: box.y + 40 });
    await page.evaluate(() => new Promise(requestAnimationFrame));
  }
  await input.detach();
}

export async function chooseExample(page: Page, title: string): Promise<void> {
  await buttonNamed(page, "Examples").click();
  await page.locator("[data-example]", { hasText: title }).first().click();
  await untilTextHas(page, title);
}

export async function faultOn(page: Page, words: RegExp): Promise<void> {
  await page.locator(".toast.fault").filter({ hasText: words }).waitFor();
}
