import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import {
  assertProved,
  buttonNamed,
  chooseExample,
  pageTest,
  textOf,
  typeAtEnd,
  untilShown,
  untilTextHas,
} from "./driver";
import { answerOf, until } from "./harness";
import { TINY } from "./problems";

async function reopenOwn(page: Page, part: string): Promise<void> {
  await buttonNamed(page, "Examples").click();
  await page.locator(".card.own", { hasText: part }).getByRole("button").first().click();
  await untilTextHas(page, part);
}

pageTest("every example has a thumbnail, a sentence and a source", async ({ page, open }) => {
  await open();
  await buttonNamed(page, "Examples").click();
  await page.locator("[data-example]").first().waitFor();
  const cards = await page.locator("[data-example]").evaluateAll((elements) =>
    Promise.all(
      elements.map(async (card) => ({
        drawn: /<(path|circle)/.test(await (await fetch(card.querySelector("img")?.src ?? "")).text()),
        words: [...card.querySelectorAll("p")].filter((p) => p.textContent.length > 5).length,
      })),
    ),
  );
  const files = readdirSync("examples", { recursive: true }).filter((name) => `${name}`.endsWith(".txt"));
  assert.deepEqual(
    cards,
    files.map(() => ({ drawn: true, words: 2 })),
  );
});

pageTest("the user's text survives a reload, an example and a link", async ({ page, open, openProblem }) => {
  await openProblem(TINY);
  await typeAtEnd(page, "# mine");
  await page.reload();
  await untilTextHas(page, "# mine");

  await page.goto("about:blank");
  await openProblem("x' = -x\nx in [-1, 1]");
  await untilTextHas(page, "x' = -x");
  await page.goto("about:blank");
  await open();
  await untilTextHas(page, "# mine");

  await chooseExample(page, "Hénon");
  await typeAtEnd(page, "# edited");
  await reopenOwn(page, "# mine");
  assert.equal(await textOf(page), `${TINY}# mine`);
  await assertProved(page, 1, 2);

  await buttonNamed(page, "Examples").click();
  assert.equal(await page.locator(".card.own").count(), 2);
  await buttonNamed(page, "Delete").first().click();
  await page.keyboard.press("Escape");
  await buttonNamed(page, "Examples").click();
  assert.equal(await page.locator(".card.own").count(), 1);
});

pageTest("texts stored in the first format still open", async ({ page, open }) => {
  await page.addInitScript(
    (stored) => Object.assign(localStorage, stored),
    JSON.parse(readFileSync("web/test/testdata/own-texts-1.json", "utf8")),
  );
  await open();
  await untilTextHas(page, "# last");
  await reopenOwn(page, "# older");
});

pageTest("with storage forbidden, an example still destroys nothing", async ({ page, openProblem }) => {
  await page.addInitScript(() =>
    Object.defineProperty(window, "localStorage", {
      get: (): never => {
        throw new DOMException("Forbidden", "SecurityError");
      },
    }),
  );
  await openProblem(TINY);
  await typeAtEnd(page, "# mine");
  await chooseExample(page, "Hénon");
  await reopenOwn(page, "# mine");
});

pageTest("the tour leads from the paper's Figure 1 to its Table I", async ({ page, open }) => {
  await open();
  await buttonNamed(page, "Examples").click();
  await page.locator("[data-example]", { hasText: "Figure 1" }).first().click();
  await untilShown(page, "#tour", /^1 of \d/);
  await untilShown(page, "[role=tab][aria-selected=true]", /Sparsity/);
  assert.equal((await answerOf(page)).status, "proved");
  await page.keyboard.press("Enter");
  await untilShown(page, "#tour", /^2 of \d.* from 5.57 to 4.56/);
  await untilShown(page, "#bound[data-status]", /at most 5.57/);
  await page.getByRole("radio", { name: "l = 2" }).click();
  await buttonNamed(page, "Use in the text").click();
  await untilShown(page, "#bound[data-status]", /at most 4.56/);
  await page.reload();
  await untilShown(page, "#tour", /^2 of/);
  await page.goBack();
  await page.goBack();
  await untilShown(page, "#tour", /^1 of/);
  await until("the last stop", async () => {
    await page.keyboard.press("Enter");
    return buttonNamed(page, "Finish").count();
  });
  await untilShown(page, "#tour", /Table I/);
  await buttonNamed(page, "Finish").click();
  assert.equal(await page.locator("#tour").isVisible(), false);
});
