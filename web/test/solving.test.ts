import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { corral, solved } from "./command";
import {
  assertProved,
  buttonNamed,
  CLIPBOARD,
  exported,
  pageTest,
  paste,
  textOf,
  untilShown,
} from "./driver";
import { answerOf, example, until } from "./harness";
import { CUBIC, TINY, VAN_DER_POL } from "./problems";

/** Estimated at over ten seconds, in iterations that are each far shorter. */
const COSTLY = `${CUBIC}sparsity: dense\ndegree: 18\n`;

async function startCostlySolve(page: Page): Promise<void> {
  await untilShown(page, ".remark", /This will take about .+ Press Solve/);
  assert.equal(await page.locator("#bound").getAttribute("data-status"), null);
  await buttonNamed(page, "Solve").click();
  await untilShown(page, ".remark", /Solving: iteration/);
}

pageTest("a link gives the bound of the paper's Table I", async ({ page, openProblem }) => {
  await openProblem(`${CUBIC}sparsity: term\ndegree: 18\n`);
  await assertProved(page, 2.8633, 2.864);
});

pageTest("a chain of 50 states is proved", async ({ page, openProblem }) => {
  await openProblem(`${example("cubic-chain").replace("N = 20", "N = 50")}degree: 6`);
  await until("the estimate or the answer", async () => {
    if (await page.locator(".answer .primary").count()) await buttonNamed(page, "Solve").click();
    return page.locator("#bound[data-status]").count();
  });
  await assertProved(page, 5.687596e14, 5.6934506e14);
  await page.getByRole("tab", { name: "Certificate" }).click();
  for (const start of ["\\\\operatorname{volume}", "v =", "w ="])
    await page.locator(`.certificate [data-tex^="${start}"]`).waitFor();
});

pageTest(
  "a costly problem waits, shows its progress, stops, and the next solve works",
  async ({ page, openProblem }) => {
    await openProblem(COSTLY);
    await startCostlySolve(page);
    const plot = await page.getByRole("img", { name: /^Convergence plot/ }).boundingBox();
    const panels = await page.locator("#panels").boundingBox();
    assert.ok(plot && panels && plot.x + plot.width <= panels.x, "the progress covers the picture");
    await buttonNamed(page, "Stop").click();
    await assertProved(page, 1.6393, 8.01);
    await untilShown(page, ".remark", /stopped early/i);

    await paste(page, VAN_DER_POL);
    await assertProved(page, 4.7318, 4.7329);
  },
  CLIPBOARD,
);

pageTest(
  "a worker's death is told, and the next solve works",
  async ({ page, openProblem }) => {
    await openProblem(COSTLY);
    await startCostlySolve(page);
    for (const worker of page.workers())
      await worker.evaluate(() => void setTimeout(() => reportError(new Error("gone"))));
    await untilShown(page, ".remark", /The solver stopped unexpectedly/);
    assert.equal(await textOf(page), COSTLY);
    await paste(page, TINY);
    await assertProved(page, 1, 2);
  },
  CLIPBOARD,
);

pageTest(
  "a solver that cannot be fetched is told of, and is fetched again",
  async ({ page, openProblem }) => {
    await page.route("**/solver-*.wasm", (route) => route.fulfill({ status: 503 }));
    await openProblem(TINY);
    await untilShown(page, ".remark", /could not be loaded/);
    await page.unrouteAll();
    await buttonNamed(page, "Solve").click();
    await assertProved(page, 1, 2);
  },
);

pageTest("a problem too large for memory is refused, with what to try", async ({ page, openProblem }) => {
  await openProblem(`${CUBIC}sparsity: dense\ndegree: 50\n`);
  await untilShown(page, ".fault", /too large.*Lower the degree/);
  assert.equal(await page.locator("#bound").getAttribute("data-status"), null);
});

pageTest("the browser and the command accept each other's results", async ({ page, open, site }) => {
  const file = solved(VAN_DER_POL);
  site.overlay.set("native.json", file);
  await open("index.html#result=native.json");
  assert.equal(await assertProved(page, 4.7318, 4.7329), JSON.parse(file).bound);

  await buttonNamed(page, "Raise the degree").click();
  await until("a new bound", async () => (await answerOf(page)).value < 4.7);
  assert.match(corral(["check", await exported(page, "Result")]), /Proved|holds/);
});

pageTest(
  "the Certificate tab states the theorem, and admits a useless bound",
  async ({ page, openProblem }) => {
    await openProblem(VAN_DER_POL);
    await assertProved(page, 4.7318, 4.7329);
    await page.getByRole("tab", { name: "Certificate" }).click();
    await untilShown(page, ".theorem[data-kind=proved]", /^Theorem/);
    assert.deepEqual(await page.locator(".certificate > h2").allTextContents(), [
      "What is proved",
      "What is not",
      "How tight it is",
      "The functions",
      "The residuals, and their repair",
      "The solve",
    ]);
    assert.equal(await page.locator(".temml-error").count(), 0);
    assert.match(await page.locator("#bound").innerText(), /^For μ = 10, /);
    for (const name of ["v", "w"])
      assert.equal(await page.locator(`.certificate [data-tex^="${name} ="] math`).count(), 1);

    await page.getByRole("spinbutton", { name: "Degree" }).fill("8");
    await page.keyboard.press("Enter");
    await untilShown(page, ".callout", /degree/);
    await assertProved(page, 4.8399, 4.841);
  },
);

pageTest(
  "a phone refuses what only a larger machine has the memory for",
  async ({ page, openProblem }) => {
    await openProblem(`${CUBIC}sparsity: dense\ndegree: 28\n`);
    await untilShown(page, ".fault", /needs about .* and 1(\.\d+)? Gi?B is at hand/);
  },
  { isMobile: true, hasTouch: true },
);
