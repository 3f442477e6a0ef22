// Each question is asked on the page, and its picture is read.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { assertProved, pageTest, untilShown, untilTextHas } from "./driver";
import { answerOf, until } from "./harness";
import { descriptionOf, isBlue, isGreen, shoot } from "./pixels";

const [INVARIANT = "", STABILITY = "", BASIN = "", CYCLE = "", ...UNTRIED] = [
  ...readFileSync("docs/guide.md", "utf8").matchAll(/```corral\n([^`]+)```/g),
].map(([, text]) => text);

async function untilVerdict(page: Page, verdict: string): Promise<void> {
  await page.locator(`#bound[data-status=proved][data-verdict="${verdict}"]`).waitFor();
}

/** The share of the pixels around a point of the plane that have a colour. */
async function shareAt(page: Page, colour: typeof isBlue, x: number, y: number): Promise<number> {
  return (await shoot(page, "svg")).shareAt([x, y], colour);
}

pageTest("the guide's first system is enclosed from both sides", async ({ page, openProblem }) => {
  assert.deepEqual(UNTRIED, []);
  await openProblem(INVARIANT);
  await assertProved(page, 2.06, 2.15);
  const inner = Number(await page.locator("#bound").getAttribute("data-inner"));
  assert.ok(2 < inner && inner < 2.075, `${inner}`);
  assert.ok((await shareAt(page, isGreen, 0.2, 0.3)) > 0.2);
  assert.equal(await shareAt(page, isGreen, 1, 1), 0);
});

pageTest("a slider moves an equilibrium from stable to unstable", async ({ page, openProblem }) => {
  await openProblem(STABILITY);
  await untilVerdict(page, "globally asymptotically stable");
  await until("the level sets", async () => /level.*stable focus/s.test(await descriptionOf(page)));
  await page.getByRole("slider", { name: "c", exact: true }).press("Home");
  await untilVerdict(page, "unstable");
  await until("the mark", async () => /unstable focus/.test(await descriptionOf(page)));
});

pageTest("a click on the other well gives its basin, and Compare has both", async ({ page, openProblem }) => {
  await openProblem(`${BASIN}effort: 1\n`);
  assert.match((await answerOf(page)).sentence, /x = 1, y = 0.*Proved/);
  assert.ok((await shareAt(page, isGreen, 1.1, 0.1)) > 0.2);
  assert.equal(await shareAt(page, isGreen, -1.1, -0.1), 0);
  await page.mouse.click(...(await shoot(page, "svg")).onPage([-1, 0]));
  await untilTextHas(page, "equilibrium: x = -1, y = 0");
  await untilShown(page, "#bound[data-status=proved]", /x = −1, y = 0/);
  assert.ok((await shareAt(page, isGreen, -1.1, -0.1)) > 0.2);
  assert.doesNotMatch(await descriptionOf(page), /launched/);

  await page.getByRole("tab", { name: "Compare" }).click();
  await until("both basins", async () => (await page.locator("tbody[data-status=proved]").count()) === 2);
});

pageTest("a ring holds Van der Pol's cycle", async ({ page, openProblem }) => {
  await openProblem(CYCLE);
  await untilVerdict(page, "cycle");
  assert.ok((await shareAt(page, isBlue, 2.0086, 0)) > 0.05);
  assert.equal(await shareAt(page, isBlue, 0.5, 0.5), 0);
});

pageTest("the Question menu asks about safety, with sets to begin from", async ({ page, openProblem }) => {
  await openProblem("x' = y\ny' = -x - y\nx, y in [-2, 2]\neffort: 1\n");
  await answerOf(page);
  await page.getByRole("combobox", { name: "Question" }).selectOption("Safety");
  await untilTextHas(page, "unsafe: x >= 1.2");
  await untilVerdict(page, "safe");
  await until("the barrier", async () => /unsafe/.test(await descriptionOf(page)));
  assert.match(await descriptionOf(page), /barrier/);
});
