// One problem for each kind of answer: its words, its attributes and its picture.
import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { pageTest, untilShown, untilTextHas } from "./driver";
import { answerOf } from "./harness";
import { descriptionOf, isGreen, type Rgb, type Shot, shoot } from "./pixels";

const isPaper = ([r, g, b]: Rgb): boolean => Math.min(r, g, b) > 245;
const isTintedBlue = ([r, g, b]: Rgb): boolean => b - r > 15 && b > g;
const isTintedOrange = ([r, , b]: Rgb): boolean => r - b > 35;

async function proved(
  page: Page,
  words: RegExp,
): Promise<{ inner?: string; verdict?: string; value?: string }> {
  const { status, sentence } = await answerOf(page);
  assert.equal(status, "proved", sentence);
  assert.match(sentence, words);
  return page.locator("#bound").evaluate((output: HTMLElement) => ({ ...output.dataset }));
}

function assertPainted(shot: Shot, colour: (colour: Rgb) => boolean, ...places: [number, number][]): void {
  for (const place of places) assert.ok(shot.shareAt(place, colour) > 0.4, `${place} is not ${colour.name}`);
}

/** The states that stay, and converge, are the disc of radius 1/2. */
const DISC = "x' = (x^2 + y^2 - 1/4) x - y\ny' = (x^2 + y^2 - 1/4) y + x\nx, y in [-1, 1]\neffort: 1\n";

pageTest("a set is proved from both sides, and its proof is told", async ({ page, openProblem }) => {
  await openProblem(DISC);
  const { inner, value } = await proved(
    page,
    /^Every state in the green set stays .* between 0\.7\d+ and 0\.7\d+/,
  );
  assert.ok(Number(inner) < Math.PI / 4 && Math.PI / 4 < Number(value), `${inner} to ${value}`);
  const shot = await shoot(page, "svg");
  assertPainted(shot, isGreen, [0.3, 0.2], [-0.2, -0.3]);
  assertPainted(shot, isPaper, [0.6, 0.3], [-0.8, -0.8]);
  await page.getByRole("tab", { name: "Certificate" }).click();
  await untilShown(page, ".certificate ol li", /An inner set/);
  await untilShown(page, ".certificate tr", /integral of w/);
  assert.equal(await page.locator(".certificate .temml-error").count(), 0);
});

pageTest("a basin", async ({ page, openProblem }) => {
  await openProblem(`${DISC}find: basin`);
  const { inner } = await proved(page, /converges to the equilibrium at the origin/);
  assert.ok(Number(inner) > 0.7, inner);
  const shot = await shoot(page, "svg");
  assertPainted(shot, isGreen, [0.3, 0.2]);
  assertPainted(shot, isPaper, [0.6, 0.3]);
});

pageTest("stability", async ({ page, openProblem }) => {
  await openProblem("x' = -x + x^3\ny' = -y\nfind: stability");
  const { verdict, value } = await proved(page, /A Lyapunov function is V = .* the green set converges/);
  assert.deepEqual([verdict, value], ["asymptotically stable", ""]);
  const shot = await shoot(page, "svg");
  assertPainted(shot, isGreen, [0.25, 0.2]);
  assert.equal(shot.shareAt([1.1, 0.1], isGreen), 0);
  assert.match(await descriptionOf(page), /V = .* dV\/dt = .*level sets of V/);
});

const SAFETY = "x' = -x - y\ny' = x - y\nx, y in [-2, 2]\nfind: safety\nstart: (x - 1)^2 + y^2 <= 0.09\n";

pageTest("safety, and a trajectory that is not safe", async ({ page, openProblem }) => {
  await openProblem(`${SAFETY}unsafe: y <= -1`);
  assert.equal((await proved(page, /^No trajectory from the start set ever meets/)).verdict, "safe");
  const shot = await shoot(page, "svg");
  assertPainted(shot, isGreen, [1.15, -0.15]);
  assertPainted(shot, isTintedOrange, [0, -1.5]);
  assertPainted(shot, isTintedBlue, [-0.05, 0.1]);

  await page.goto("about:blank");
  await openProblem(`${SAFETY}unsafe: y >= 0.4`);
  assert.equal((await answerOf(page)).status, "failed");
  await shoot(page, "svg");
  assert.match(await descriptionOf(page), /counterexample starts at/);
});

pageTest("a cycle", async ({ page, openProblem }) => {
  await openProblem(
    "x' = (1 - x^2 - y^2) x - y\ny' = (1 - x^2 - y^2) y + x\nx, y in [-2, 2]\nfind: cycle\neffort: 1",
  );
  assert.equal((await proved(page, /blue ring.* a periodic orbit/)).verdict, "cycle");
  const shot = await shoot(page, "svg");
  assert.match(await descriptionOf(page), /The ring has x from −1(\.\d+)? to 1(\.\d+)? and/);
  assert.ok(shot.shareAt([0.3, 0.3], isTintedBlue) < 0.2);
});

pageTest("a failure's mend is one click", async ({ page, openProblem }) => {
  await openProblem("x' = x^2 - 1\nfind: max x\nstart: x in [0, 2]\nhorizon: 1\ndegree: 4");
  assert.equal((await answerOf(page)).status, "failed");
  await page.getByRole("button", { name: /^Add x in/ }).click();
  await untilTextHas(page, "degree: 4\nx in");
  await page.locator("#bound[data-status=proved]").waitFor();
  assert.equal(await page.getByRole("button", { name: /^Add x in/ }).count(), 0);
});
