import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import type { Locator, Page } from "playwright-core";
import { corral } from "./command";
import { buttonNamed, exported, pageTest, textOf, typeAtEnd, untilShown, untilTextHas } from "./driver";
import { assertAccessible, browserTest, example, until, type Visit } from "./harness";
import { isBlue, isOrange, shootStage } from "./pixels";
import { CUBIC, HOSTILE_TITLE } from "./problems";

const LORENZ = example("tour-1");
/** A basis of 495 monomials. In symmetry mode it is too costly to be solved unasked. */
const RING = `x[i]' = (x[i]^2 + x[i+1] x[i] - 1/4) x[i] + x[i+1] for i in 1..7
x[8]' = -x[8] + x[1]^3
x[i] in [-1, 1] for i in 1..8
degree: 8
`;

const stageOf = (page: Page, name: string): Locator => page.locator(`[data-picture=${name}] corral-stage`);
const radio = (page: Page, name: string): Locator => page.getByRole("radio", { name, exact: true });
const says = (page: Page, words: RegExp): Promise<void> =>
  untilShown(page, ".sparsity[aria-busy=false] .words", words);

async function openTab({ open, page }: Visit, text: string, view: object = {}): Promise<void> {
  const state = encodeURIComponent(JSON.stringify({ sparsity: view }));
  await open(`index.html#problem=${encodeURIComponent(text)}&tab=sparsity&view=${state}`);
  await says(page, /block/);
}

/** The texts of a picture, and where each stands on the page. A live picture has them in its copy for print. */
async function labelsOf(page: Page, name = "terms"): Promise<Map<string, [number, number]>> {
  const stage = stageOf(page, name);
  await stage.locator(".canvas svg text").first().waitFor({ state: "attached" });
  const { x = 0, y = 0 } = (await stage.boundingBox()) ?? {};
  const texts = await stage.locator(".canvas svg text").evaluateAll((all) =>
    all.map((text) => {
      const [left, baseline, size] = ["x", "y", "font-size"].map((key) => Number(text.getAttribute(key)));
      return { name: text.textContent, left: left ?? 0, top: (baseline ?? 0) - 0.3 * (size ?? 0) };
    }),
  );
  return new Map(texts.map(({ name, left, top }) => [name, [x + left, y + top]]));
}

/** A point of the edge between two monomials, off its middle, where diagonals cross. */
async function onEdge(page: Page, a: string, b: string): Promise<[number, number]> {
  const labels = await labelsOf(page);
  const [from, to] = [labels.get(a), labels.get(b)];
  assert.ok(from && to, `${[...labels.keys()]}`);
  return [0.58 * from[0] + 0.42 * to[0], 0.58 * from[1] + 0.42 * to[1]];
}

async function dashedEdges(page: Page): Promise<number> {
  const paths = stageOf(page, "terms").locator(".still path[stroke-dasharray][stroke-opacity]");
  const outlines = await paths.evaluateAll((all) => all.map((path) => path.getAttribute("d")));
  return outlines.join("").split("M").length - 1;
}

browserTest("Ebiten draws Figure 1, and a click on an edge names its term", async (visit) => {
  const { page } = visit;
  await openTab(visit, LORENZ);
  const graph = stageOf(page, "terms");
  await graph.and(page.locator("[data-renderer=ebiten]")).waitFor();
  const labels = await labelsOf(page);
  const before = await shootStage(page, graph);
  const { x = 0, y = 0 } = (await graph.boundingBox()) ?? {};
  for (const [name, own, other] of [
    ["x1x2", isBlue, isOrange],
    ["x1x3", isOrange, isBlue],
  ] as const) {
    const [across = 0, down = 0] = labels.get(name) ?? [];
    const box = { left: across - x - 30, right: across - x + 30, top: down - y - 20, bottom: down - y + 20 };
    assert.ok(before.share(own, box) > 0.02 && before.share(other, box) < 0.005, `the frame of ${name}`);
  }
  assert.match(
    `${await graph.locator(".surface").getAttribute("aria-label")}`,
    /15 edges.*adds 6.*\{x₁, x₂,/,
  );

  await page.mouse.click(...(await onEdge(page, "x3", "x12")));
  await says(page, /x₃ · x₁² = x₁²x₃, which occurs in Lv where v has the term x₁x₂/);
  assert.ok((await shootStage(page, graph)).difference(before) > 0.001);
});

pageTest("the graph grows with s and l, and the matrix shows its blocks", async (visit) => {
  const { page } = visit;
  await openTab(visit, LORENZ);
  await says(page, /sizes 6, 4: 31 entries.*has 55.*\(x₁, x₂\) → \(−x₁, −x₂\)/);
  assert.equal(await dashedEdges(page), 6);
  const matrix = await shootStage(page, stageOf(page, "gram"));
  matrix.assertSet([[0.5, -0.5]], [[8.5, -0.5]]);
  assert.ok(matrix.shareAt([6.5, -6.5], isOrange) > 0.9);
  await page.mouse.click(...matrix.onPage([1.5, -0.5]));
  await says(page, /A chordal edge/);

  await radio(page, "s = 2").click();
  await says(page, /1 · x₃ = x₃, which a block of G₀ produced at s = 1/);
  assert.equal(await dashedEdges(page), 0);
  await page.keyboard.press("ArrowLeft");
  await page.getByRole("combobox", { name: "Multiplier" }).selectOption({ label: "H₀: w on X" });
  await until("Figure 2", async () => (await dashedEdges(page)) === 10);
  await radio(page, "l = 2").click();
  await until("its second step", async () => (await dashedEdges(page)) === 0);
  await buttonNamed(page, "Use in the text").click();
  await untilTextHas(page, "steps: 1, 2");
  await buttonNamed(page, "Use in the text").waitFor({ state: "hidden" });

  await radio(page, "Dense").click();
  await says(page, /One block of size 10/);
  (await shootStage(page, stageOf(page, "gram"))).assertSet([[8.5, -0.5]], []);
  await page.getByRole("combobox", { name: "Sparsity" }).selectOption("cliques");
  await radio(page, "Cliques").and(page.locator(":checked")).waitFor();

  await typeAtEnd(page, "\nx1 <= (");
  await untilShown(page, ".sparsity .lab-notice", /earlier text/);
  assert.ok((await labelsOf(page)).has("x1x2"));
});

pageTest("keys select an edge, and a link and an export keep what is seen", async (visit) => {
  const { page } = visit;
  await openTab(
    visit,
    LORENZ.replace(/title: .*/, () => `title: ${HOSTILE_TITLE}`),
    { s: "<b>", part: -3, large: 7 },
  );
  await stageOf(page, "terms").locator(".surface").press("n");
  await says(page, /1 · x₁² = x₁²/);
  await page.keyboard.press("Escape");
  await says(page, /Select an edge/);
  await page.getByRole("combobox", { name: "Second monomial" }).selectOption({ label: "x₁" });
  await says(page, /x₁ lies in 1 block/);
  await page.getByRole("combobox", { name: "First monomial" }).selectOption({ label: "x₃" });
  await says(page, /Never joined/);
  await radio(page, "s = 2").click();
  await assertAccessible(page);

  assert.match(
    readFileSync(await exported(page, "TikZ"), "utf8"),
    /G.* at s = 2[\s\S]+\\begin\{tikzpicture\}/,
  );
  await buttonNamed(page, "Gram matrix").click();
  assert.match(readFileSync(await exported(page, "SVG"), "utf8"), /<title>Gram matrix: G₀ at s = 2/);
  assert.equal(readFileSync(await exported(page, "PNG"), "latin1").slice(1, 4), "PNG");

  await buttonNamed(page, "Share").click();
  const link = await until("the link", () =>
    page.getByRole("dialog").getByRole("textbox").first().inputValue(),
  );
  const reader = await visit.context.newPage();
  await reader.goto(link);
  await says(reader, /Never joined: x₁ · x₃/);
  assert.ok(await radio(reader, "s = 2").isChecked());
  assert.equal(await buttonNamed(reader, "Gram matrix").getAttribute("aria-pressed"), "true");
});

pageTest("500 monomials are drawn before any solve, and get their labels on zooming in", async (visit) => {
  const { page } = visit;
  await page.setViewportSize({ width: 1000, height: 720 }); // a larger one has room for labels at once
  await openTab(visit, RING, { mode: "term" });
  await says(page, /dense matrix of size 495/);
  assert.equal(await page.locator("#bound[data-status]").count(), 0);
  const graph = stageOf(page, "terms");
  const monomials = async (): Promise<number> =>
    [...(await labelsOf(page)).keys()].filter((name) => /^x\d/.test(name)).length;
  await radio(page, "Symmetry").click();
  await says(page, /sizes 367, 128/);
  assert.equal(await monomials(), 0);
  const { middle } = await shootStage(page, graph);
  await page.mouse.move(...middle);
  for (let turns = 0; turns < 5; turns++) await page.mouse.wheel(0, -200);
  await until("labels", async () => (await monomials()) > 3);
  const frame = await graph.getAttribute("data-frame");
  await page.mouse.down();
  await page.mouse.move(middle[0] + 60, middle[1], { steps: 3 });
  await page.mouse.up();
  await until("the drag", async () => (await graph.getAttribute("data-frame")) !== frame);
});

pageTest(
  "on a phone the tour opens on Figure 2, and a finger selects an edge",
  async ({ page, open }) => {
    await open();
    await buttonNamed(page, "Examples").tap();
    await page.locator("[data-example=tour-2] .choose").tap();
    await until("Figure 2", async () => (await dashedEdges(page)) === 10);
    await says(page, /Select an edge/);
    await stageOf(page, "terms").scrollIntoViewIfNeeded();
    await page.touchscreen.tap(...(await onEdge(page, "x1", "x2")));
    await says(page, /x₁ · x₂ = x₁x₂, which occurs in Lv/);
  },
  { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true },
);

pageTest("Use in the text solves the blocks that were shown, at their degree", async ({ page, open }) => {
  await open(`index.html#problem=${encodeURIComponent(CUBIC)}&tab=sparsity`);
  await page.getByRole("radio", { name: "Dense" }).click();
  await untilShown(page, ".sparsity .summary", /^One block of size/);
  const summary = await page.locator(".sparsity .summary").innerText();
  await buttonNamed(page, "Use in the text").click();
  await untilTextHas(page, "sparsity: dense");
  const size = /size (\d+)/.exec(summary)?.[1];
  assert.match(corral(["blocks", "-"], await textOf(page)), new RegExp(`^blocks +${size}\\b`, "m"));
});
