// A text with no degree searches, and the page shows each better answer.
import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { corral, solved } from "./command";
import { buttonNamed, exported, pageTest, provedBound, textOf, untilShown, untilTextHas } from "./driver";
import { answerOf, until } from "./harness";

/** The true area is about 2.07. */
const REVERSED = "mu = 10 in [5, 15]\nx' = -2y\ny' = 0.8x + mu (x^2 - 0.21) y\nx, y in [-1.1, 1.1]\n";

/** Lists in the page's `said` every sentence that is shown as proved. */
function noteSentences(): void {
  const said = new Set<string>();
  const note = (): unknown =>
    said.add(document.querySelector("#bound:has([data-kind=proved])")?.textContent ?? "");
  new MutationObserver(note).observe(document, { subtree: true, childList: true });
  Object.assign(globalThis, { said });
}

async function gapOf(page: Page): Promise<number> {
  const { status, value } = await answerOf(page);
  assert.equal(status, "proved");
  return value - Number((await page.locator("#bound").getAttribute("data-inner")) ?? 0);
}

pageTest(
  "a search narrows its answer, and Tighten and Stop never widen it",
  async ({ page, openProblem }) => {
    await page.addInitScript(noteSentences);
    const text = `${REVERSED}effort: 1\n`;
    await openProblem(text);
    const gap = await gapOf(page);
    assert.ok((await page.evaluate<number>("said.size")) > 2);
    assert.ok(Math.abs((await provedBound(page)) / JSON.parse(solved(text)).bound - 1) < 1e-3);

    await buttonNamed(page, "Tighten").click();
    await untilTextHas(page, "effort: 5");
    await untilShown(page, ".remark", /Tightening/);
    await buttonNamed(page, "Stop").click();
    assert.ok((await gapOf(page)) <= gap);
    assert.match(corral(["check", await exported(page, "Result file")]), /holds|Proved/);

    await buttonNamed(page, "Solve").click();
    await untilShown(page, ".remark", /Tightening/);
    assert.ok((await gapOf(page)) < gap);
  },
);

pageTest("the best answer so far outlives its worker", async ({ page, openProblem }) => {
  await openProblem(`${REVERSED}effort: 10\n`);
  await untilShown(page, ".remark", /Tightening/);
  for (const worker of page.workers())
    await worker.evaluate(() => void setTimeout(() => reportError(new Error("gone")))).catch(() => {});
  await untilShown(page, ".remark", /stopped unexpectedly/);
  assert.ok((await provedBound(page)) > 2);
  assert.match(corral(["check", await exported(page, "Result file")]), /holds|Proved/);
});

pageTest("a slider has drafts, and then a search; Degree keeps the effort", async ({ page, openProblem }) => {
  await page.addInitScript(noteSentences);
  await openProblem(REVERSED);
  await untilShown(page, ".remark", /Tightening/);
  for (const mu of ["10.1", "10.2"]) {
    await page.getByRole("slider", { name: "mu" }).press("ArrowRight");
    await untilShown(page, "#bound", new RegExp(`${mu},.*Proved`));
    await untilShown(page, ".remark", /Tightening/);
  }
  await buttonNamed(page, "Raise the degree").click();
  await until("the degree and the effort", async () => /^degree: \d+\neffort: 5$/m.test(await textOf(page)));
});
