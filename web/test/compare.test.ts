import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import type { Locator, Page } from "playwright-core";
import { buttonNamed, exported, pageTest, provedBound, typeAtEnd, untilShown } from "./driver";
import { assertAccessible, until, type Visit } from "./harness";
import { descriptionOf, isBlue, isOrange, shoot, shootStage } from "./pixels";
import { CUBIC, HOSTILE_TITLE, RADIAL, TINY } from "./problems";

const valuesField = (page: Page): Locator => page.getByRole("textbox", { name: "Values" });

async function openTab({ open }: Visit, text: string, view: object = {}): Promise<void> {
  const state = encodeURIComponent(JSON.stringify({ compare: view }));
  await open(`index.html#problem=${encodeURIComponent(text)}&tab=compare&view=${state}`);
}

function column(page: Page, name: string): Promise<string[]> {
  return page.locator(`.compare tbody ${name}`).allTextContents();
}

/** Waits until the rows for these values have come to rest, and gives their bounds. */
async function boundsOf(page: Page, values: string): Promise<number[]> {
  await until(`the rows ${values}`, async () => (await column(page, "th")).join(" ") === values);
  await page.locator(".compare[aria-busy=false]").waitFor();
  return (await column(page, ".bound")).map(Number.parseFloat);
}

async function saved(page: Page, name: string): Promise<string> {
  const saving = page.waitForEvent("download");
  await buttonNamed(page, name).click();
  return readFileSync(await (await saving).path(), "utf8");
}

/** Notes the name and the parameters of each request to a worker, in the page's list `asked`. */
function watchWorkers(): void {
  const asked: string[] = [];
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (message) {
    if (message.type === "request") asked.push(`${message.name} ${message.params}`);
    post.call(this, message);
  };
  Object.assign(globalThis, { asked });
}

pageTest("the three modes are solved, plotted and tabled", async (visit) => {
  const { page } = visit;
  await openTab(visit, `title: ${HOSTILE_TITLE}\n${CUBIC}degree: 6\n`);
  const [term = 0, symmetry = 0, dense = 0] = await boundsOf(page, "term symmetry dense");
  assert.ok(term > symmetry + 1e-3 && Math.abs(symmetry - dense) < 1e-4, `${[term, symmetry, dense]}`);
  assert.ok(Math.abs(symmetry - (await provedBound(page))) < 1e-4);
  assert.equal((await column(page, ".blocks"))[2], "20\u00a0(×3), 10\u00a0(×9)");
  assert.match(await descriptionOf(page), /legend reads: .*term/);

  const csv = (await saved(page, "Table as CSV")).trim().split("\n");
  assert.equal(csv[0], "sparsity,degree,bound,status,seconds,rows,blocks,note");
  const [, , bound, status, seconds] = csv[1]?.split(",") ?? [];
  assert.ok(status === "proved" && Number(bound) <= term && Number(bound) > term - 1e-4, csv[1]);
  const plot = await shootStage(page, page.locator("[data-picture=plot] corral-stage"));
  const { left, right, top, bottom, window } = plot.frame;
  const x = left + ((right - left) * Math.log(Number(seconds) / window[0])) / Math.log(window[1] / window[0]);
  const y = bottom - ((bottom - top) * (term - window[2])) / (window[3] - window[2]);
  assert.ok(plot.share(isBlue, { left: x - 2, right: x + 2, top: y - 2, bottom: y + 2 }) > 0.9);

  const latex = await saved(page, "Table as LaTeX");
  assert.match(latex, /dense & 6 & \$[\d.]+\$ & proved/);
  assert.doesNotMatch(latex.replace(/^%.*/, ""), /input|script/);
  await assertAccessible(page);
});

pageTest("the sets of a parameter lie over each other, and typed values stay", async (visit) => {
  const { page } = visit;
  await openTab(visit, RADIAL, { key: "constructor", values: 3, overlaid: "x" });
  await boundsOf(page, "term symmetry dense");
  await buttonNamed(page, "r").click();
  await boundsOf(page, "0.2 0.375 0.55 0.725 0.9");
  await valuesField(page).fill("0.8, 0.3");
  await page.keyboard.press("Enter");
  const [wide = 0, narrow = 0] = await boundsOf(page, "0.8 0.3");
  assert.ok(wide > Math.PI * 0.64 && narrow > Math.PI * 0.09 && narrow < wide);
  const both = await shoot(page, "svg");
  both.assertSet([[0.55, 0.55]], [[0.93, 0.93]]);
  assert.ok(both.share(isOrange) > 0.001);
  await page.getByRole("checkbox", { name: "Draw 0.3" }).click();
  await until("one set", async () => !/r = 0.3/.test(await descriptionOf(page)));
  await page.getByRole("radio", { name: "Against r" }).click();
  await page.getByRole("img", { name: /upper bound against r\. r = 0.3/ }).waitFor();

  await valuesField(page).fill("0.9..0.1");
  await buttonNamed(page, "Run").click();
  await untilShown(page, "#compare-remark", /"0.9..0.1" is not a rising range/);
  assert.deepEqual(await boundsOf(page, "0.8 0.3"), [wide, narrow]);
  await buttonNamed(page, "Degree").click();
  await boundsOf(page, "4 6 8");
  await valuesField(page).fill("4, <b>");
  await page.keyboard.press("Enter");
  await boundsOf(page, "4 <b>");
  assert.match((await column(page, ".status span")).join(), /^proved,refused$/);
  assert.ok((await column(page, ".cause")).at(-1));

  await typeAtEnd(page, "discount: 2");
  await untilShown(page, ".compare .lab-notice", /earlier text/);
  assert.equal(await valuesField(page).inputValue(), "4, <b>");
  await buttonNamed(page, "Run").click();
  await page.locator(".compare[data-state=shown]").waitFor();
  await buttonNamed(page, "r").click();
  await until("the typed values", async () => (await valuesField(page).inputValue()) === "0.9..0.1");
});

pageTest("cheap variants go first, a costly one waits, and Stop ends it", async (visit) => {
  const { page } = visit;
  await page.addInitScript(watchWorkers);
  await openTab(visit, `${CUBIC}degree: 4\nsparsity: dense`, {
    key: "degree",
    values: { degree: "18, 6, 4" },
  });
  const bounds = await boundsOf(page, "18 6 4");
  assert.deepEqual(bounds.map(Number.isNaN), [true, false, false]);
  const solves = (await page.evaluate<string[]>("asked")).filter((one) =>
    /^solve.*"skipEstimates":true/.test(one),
  );
  assert.deepEqual([...new Set(solves.map((one) => /degree: (\d+)/.exec(one)?.[1]))], ["4", "6"]);
  assert.match(`${(await column(page, ".time"))[0]}`, /^≈ /);

  await page.getByRole("button", { name: /^Solve the rest, about/ }).click();
  await page.locator(".compare tbody[data-status=solving]").waitFor();
  await page.locator(".compare").getByRole("button", { name: "Stop" }).click();
  assert.deepEqual((await boundsOf(page, "18 6 4")).slice(1), bounds.slice(1));
  await buttonNamed(page, "Solve 18").waitFor();
});

pageTest("hidden tabs ask the workers for nothing", async (visit) => {
  const { page } = visit;
  await page.addInitScript(watchWorkers);
  await openTab(visit, TINY);
  await boundsOf(page, "term symmetry dense");
  await page.getByRole("tab", { name: "Sparsity" }).click();
  await page.locator(".sparsity[aria-busy=false][data-state=shown]").waitFor();
  await page.getByRole("tab", { name: "Certificate" }).click();
  const before = await provedBound(page);
  await page.evaluate("asked.length = 0");
  await page.getByRole("slider", { name: "a", exact: true }).press("End");
  await provedBound(page, (bound) => bound !== before);
  const names = (await page.evaluate<string[]>("asked")).map((one) => one.split(" ")[0]);
  assert.ok(names.includes("solve"));
  assert.doesNotMatch(names.join(), /sparsity|offers|sweep|tabulate|figure/);
  await page.getByRole("tab", { name: "Compare" }).click();
  await untilShown(page, ".compare .lab-notice", /earlier text/);
});

pageTest("a tick stays with its value, and the CSV names every row that is drawn", async (visit) => {
  const { page } = visit;
  await openTab(visit, RADIAL, { key: "r", values: { r: "0.3, 0.5, 0.8" }, overlaid: [1, 2] });
  await boundsOf(page, "0.3 0.5 0.8");
  await valuesField(page).fill("0.8, 0.4, 0.3, 0.5");
  await page.keyboard.press("Enter");
  await boundsOf(page, "0.8 0.4 0.3 0.5");
  const rows = readFileSync(await exported(page, "CSV"), "utf8")
    .trim()
    .split("\n");
  assert.deepEqual([...new Set(rows.map((row) => row.split(",")[0]))], ["variant", "r = 0.8", "r = 0.5"]);

  await valuesField(page).fill("1/0");
  await page.keyboard.press("Enter");
  await untilShown(page, "#compare-remark[data-kind=bad]", /[^ ]\.$/);
});
