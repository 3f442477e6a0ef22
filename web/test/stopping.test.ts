// What a user has waited for is never lost.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "playwright-core";
import { assertProved, buttonNamed, pageTest, textOf, typeAtEnd, untilShown } from "./driver";
import { answerOf, until } from "./harness";
import { CUBIC } from "./problems";

/** A few seconds of solving, in some twenty iterations. */
const SLOW = `${CUBIC}degree: 18\n`;

/** Presses Solve if the problem waits for it, and gives the first bound that the progress shows and that passes. */
function untilBoundSoFar(page: Page, wanted = (_: number): boolean => true): Promise<number> {
  return until("a bound so far", async () => {
    if (await page.locator(".answer .primary").count()) await buttonNamed(page, "Solve").click();
    const bound = Number(/bound so far ([\d.]+)/.exec(await page.locator("#answer").innerText())?.[1]);
    return wanted(bound) ? bound : 0;
  });
}

/** Keeps every worker busy for a while after each report, as a large problem's iterations do. */
async function lengthenIterations(page: Page, ms: number): Promise<void> {
  for (const worker of page.workers()) {
    await worker.evaluate((ms) => {
      const post = postMessage;
      const slowly = (message: { type: string }, options?: object): void => {
        post(message, options);
        const end = performance.now() + (message.type === "progress" ? ms : 0);
        while (performance.now() < end);
      };
      Object.assign(globalThis, { postMessage: slowly });
    }, ms);
  }
}

pageTest(
  "one Stop gives the bound so far, however long an iteration takes",
  async ({ page, openProblem }) => {
    await openProblem(`${SLOW}sparsity: dense\n`);
    const shown = await untilBoundSoFar(page, (bound) => bound < 7.9);
    await lengthenIterations(page, 3000);
    const remark = await page.locator("#answer .remark").innerText();
    await until("an iteration", async () => (await page.locator("#answer .remark").innerText()) !== remark);
    await buttonNamed(page, "Stop").dblclick();
    await assertProved(page, 1.6393, shown * 1.001);
    assert.equal((await page.locator("#answer .remark").innerText()).match(/stopped early/gi)?.length, 1);
  },
);

pageTest("Abandon ends a solve at once", async ({ page, openProblem }) => {
  await openProblem(`${SLOW}sparsity: dense\n`);
  await untilBoundSoFar(page);
  await lengthenIterations(page, 60_000);
  const remark = await page.locator("#answer .remark").innerText();
  await until("an iteration", async () => (await page.locator("#answer .remark").innerText()) !== remark);
  await buttonNamed(page, "Stop").click();
  await sleep(800);
  await buttonNamed(page, "Abandon").click();
  await untilShown(page, ".remark", /Stopped before a bound was proved/);
});

pageTest("a long solve outlasts a comment, a second Solve and a reload", async ({ page, openProblem }) => {
  await page.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message) {
      if (message.name === "solve") document.body.dataset.solves = `${document.body.dataset.solves ?? ""}.`;
      post.call(this, message);
    };
  });
  const solves = async (): Promise<number> =>
    (await page.locator("body").getAttribute("data-solves"))?.length ?? 0;
  await openProblem(SLOW);
  await untilBoundSoFar(page);
  await typeAtEnd(page, "\n# mine");
  const bound = await assertProved(page, 1.6393, 1.65);
  await typeAtEnd(page, " too");
  assert.equal(await assertProved(page, 1.6393, 1.65), bound);
  assert.equal(await solves(), 1);

  await buttonNamed(page, "Solve").click();
  await untilBoundSoFar(page);
  await buttonNamed(page, "Stop").click();
  assert.equal((await answerOf(page)).value, bound);

  await page.reload();
  assert.equal(await assertProved(page, 1.6393, 1.65), bound);
  assert.equal(await textOf(page), `${SLOW}\n# mine too`);
});
