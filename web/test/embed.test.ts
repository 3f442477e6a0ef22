import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import type { Frame, Locator, Page } from "playwright-core";
import { corral, scratch } from "./command";
import { pageTest, provedBound, untilShown } from "./driver";
import { assertAccessible, browserTest, until, type Visit } from "./harness";
import { RADIAL } from "./problems";

/** Opens notes that lie on another origin than Corral. Neither host sends any special header. */
async function openNotes({ page, serveAlso }: Visit, html: string): Promise<void> {
  const notes = await serveAlso(scratch);
  notes.overlay.set("index.html", html);
  await page.goto(notes.url);
}

async function frameOf(frame: Locator): Promise<Frame> {
  return until("a frame", async () => (await frame.elementHandle())?.contentFrame());
}

/** Scrolls to a demo, and waits for its picture. */
async function reach(page: Page, index: number): Promise<Frame> {
  const demo = page.locator("corral-demo").nth(index);
  await demo.evaluate((element) => element.scrollIntoView({ block: "center" }));
  const frame = await frameOf(demo.locator("iframe"));
  await frame.locator("corral-stage[data-renderer]").first().waitFor();
  return frame;
}

/** The resident memory of the browser's renderers, where Linux tells it. */
async function rendererBytes({ context }: Visit): Promise<number> {
  const session = await context.browser()?.newBrowserCDPSession();
  const { processInfo = [] } = (await session?.send("SystemInfo.getProcessInfo")) ?? {};
  const sizes = processInfo
    .filter(({ type }) => type === "renderer")
    .map(({ id }) => Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))?.[1]));
  return 1024 * sizes.reduce((sum, size) => sum + size);
}

pageTest("the lecture works from another origin", async (visit) => {
  const { page, site } = visit;
  const lecture = readFileSync("dist/lecture/index.html", "utf8");
  await openNotes(visit, lecture.replace("../embed.js", `${site.url}embed.js`));
  assert.equal(await page.locator("corral-demo").count(), 8);

  const first = await reach(page, 0);
  const bound = await provedBound(first);
  assert.ok(bound > Math.PI / 4 && bound < 4, `${bound}`);
  assert.equal(await page.locator("corral-demo").last().locator("iframe").count(), 0);
  await first.getByRole("slider", { name: "r" }).press("End");
  await provedBound(first, (value) => value > Math.PI * 0.81);
  assert.match(
    `${await first.getByRole("link").getAttribute("href")}`,
    /index.html#check=\w+&problem=r%20%3D%200.9/,
  );

  const top = await page.evaluate(() => scrollY);
  await first.locator("corral-stage").hover();
  await page.mouse.wheel(0, 100);
  await until("the notes to scroll", async () => (await page.evaluate(() => scrollY)) > top);

  await page.setViewportSize({ width: 390, height: 800 });
  for (let index = 0; index < 8; index++) {
    const frame = await reach(page, index);
    await frame.locator("#bound[data-status=proved]").waitFor();
    const fits = (): boolean => {
      const { scrollWidth, scrollHeight } = document.documentElement;
      const panel = document.querySelector(".demo-picture > div") as HTMLElement;
      return (
        scrollWidth <= innerWidth &&
        scrollHeight <= innerHeight &&
        panel.scrollHeight <= panel.clientHeight + 1
      );
    };
    await until(`demo ${index} to fit`, () => frame.evaluate(fits));
    if (index === 1 || index === 4) await assertAccessible(frame as unknown as Page);
  }
  await assertAccessible(page);

  await untilShown((await reach(page, 5)) as unknown as Page, "#bound", /asymptotically stable.*Proved/);

  const graph = await reach(page, 2);
  const blocks = async (): Promise<string> =>
    (await graph.locator(".summary").innerText()).split(":")[0] ?? "";
  const unmerged = await blocks();
  await graph.getByRole("radio", { name: "s = 2" }).click();
  await until(
    "blocks to merge",
    async () => Number.parseInt(await blocks(), 10) < Number.parseInt(unmerged, 10),
  );

  await reach(page, 0);
  await page.emulateMedia({ media: "print" });
  await first.getByRole("link").waitFor({ state: "hidden" });
  await first.locator("corral-stage .canvas svg:visible").first().waitFor();
});

browserTest("twenty demos share their modules, workers and WebGL contexts", async (visit) => {
  const { page, site } = visit;
  const warnings: string[] = [];
  page.on("console", (message) => /too many active/i.test(message.text()) && warnings.push(message.text()));
  const demos = Array.from({ length: 20 }, (_, i) => RADIAL.replace("0.5", `0.${30 + 2 * i}`));
  const body = demos.map((text) => `<corral-demo>${text}</corral-demo>`).join("");
  await openNotes(visit, `<!doctype html><script src="${site.url}embed.js"></script>${body}`);

  let last = 0;
  for (const index of demos.keys()) {
    const frame = await reach(page, index);
    const bound = await provedBound(frame);
    assert.ok(bound > last, `demo ${index} has the bound ${bound}, after ${last}`);
    last = bound;
    if (index % 9 !== 0) continue;
    await frame.locator("corral-stage").click();
    await frame.locator("corral-stage[data-renderer=ebiten]").waitFor();
  }
  // Each viewer is a frame, and holds the only WebGL context of its demo.
  await until("one viewer", () => page.frames().length === 1 + demos.length + 1);
  const modules = site.requests.filter((path) => path.endsWith(".wasm"));
  assert.deepEqual(
    modules.map((path) => path.replace(/-.*/, "")),
    ["assets/solver", "assets/viewer"],
  );
  assert.ok(page.workers().length <= 3);
  assert.deepEqual(warnings, []);
  if (process.platform === "linux") {
    const bytes = await rendererBytes(visit);
    assert.ok(bytes < 1e9, `${bytes} bytes`);
  }
});

pageTest(
  "frames outlive the one that lent its workers, and tags are never read as a problem",
  async (visit) => {
    const { page, site } = visit;
    const link = corral(["link", "-", "--base", site.url], RADIAL).trim().replace("#", "?embed#");
    const manual = readFileSync("docs/embedding.md", "utf8").replaceAll(
      "https://example.org/corral/",
      site.url,
    );
    const examples = [...manual.matchAll(/^```html\n(.*?)^```/gms)].map(([, html]) => html);
    await openNotes(visit, `<!doctype html><iframe src="${link}" width=600 height=500></iframe>`);
    const lender = await provedBound(await frameOf(page.locator("iframe")));

    await page.evaluate(
      (html) => document.body.append(document.createRange().createContextualFragment(html)),
      `
    <iframe id="borrower" src="${link}&edit=degree" width=600 height=500></iframe>`,
    );
    const borrower = await frameOf(page.locator("#borrower"));
    await borrower.getByRole("button", { name: "Raise the degree" }).click();
    const raised = await provedBound(borrower, (value) => value < lender);
    assert.equal(await borrower.getByRole("slider").count(), 0);
    assert.equal(site.requests.filter((path) => path.endsWith(".wasm")).length, 1);
    await page
      .locator("iframe")
      .first()
      .evaluate((frame) => frame.remove());
    await until("a new lender", () => site.requests.filter((path) => path.endsWith(".wasm")).length === 2);
    assert.equal(await provedBound(borrower), raised);

    const swallowing = "<corral-demo>x' = -x\n0<x<1</corral-demo><p>The rest of the notes</p>";
    await openNotes(visit, `<!doctype html>${examples.join("")}${swallowing}`);
    for (const index of [0, 1, 2]) await provedBound(await reach(page, index));
    await page.locator("body > iframe").scrollIntoViewIfNeeded();
    await provedBound(await frameOf(page.locator("body > iframe")));
    await page.locator("corral-demo").last().scrollIntoViewIfNeeded();
    await page.getByRole("alert").filter({ hasText: "holds HTML tags" }).waitFor();
    await page.getByText("The rest of the notes").last().waitFor();
  },
);

pageTest("the recipes keep embed.js from being inlined, and an inlined one says so", async (visit) => {
  const scripts = readFileSync("docs/embedding.md", "utf8").match(/<script [^>]*embed\.js[^>]*>/g) ?? [];
  assert.ok(
    scripts.length > 1 && scripts.every((script) => script.includes('data-external="1"')),
    `${scripts}`,
  );
  const inlined = `<script>${readFileSync("dist/embed.js", "utf8").replaceAll("</script", "<\\/script")}</script>`;
  await openNotes(
    visit,
    `<!doctype html><meta charset="utf-8">${inlined}<corral-demo>${RADIAL}</corral-demo>`,
  );
  await visit.page.getByRole("alert").filter({ hasText: "data-external" }).waitFor();
});
