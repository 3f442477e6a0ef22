import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { buttonNamed, pageTest, untilShown } from "./driver";
import { answerOf, browserTest, until } from "./harness";
import { TINY } from "./problems";

function gzipped(path: string): number {
  return gzipSync(readFileSync(`dist/${path}`)).length;
}

test("gzipped, each module is at most 4 MB", () => {
  for (const name of ["solver", "viewer"]) {
    const size = gzipped(
      `assets/${readdirSync("dist/assets").find((file) => file.startsWith(name) && file.endsWith(".wasm"))}`,
    );
    assert.ok(size <= 4e6, `${name} has ${size} bytes`);
  }
});

browserTest(
  "the first example shows before any module has loaded, from at most 300 KB",
  async ({ page, open, site }) => {
    let release = (): void => {};
    const released = new Promise<void>((resolve) => {
      release = resolve;
    });
    await page.route("**/*.wasm", (route) => released.then(() => route.continue()));
    await open();
    const picture = page.locator("corral-picture img");
    await until("the picture", () => picture.evaluate((image: HTMLImageElement) => image.naturalWidth));
    assert.ok(await picture.isVisible());
    await page.locator(".reading math").first().waitFor();
    const promised = (await page.locator("#bound").innerText()).trim();
    assert.match(promised, /green set .* between [\d.]+ and [\d.]+/);
    assert.doesNotMatch(promised, /Proved/);
    const size = site.requests.reduce((sum, path) => sum + gzipped(path), 0);
    assert.ok(size <= 300e3, `${site.requests} have ${size} bytes`);

    release();
    assert.equal((await answerOf(page)).sentence, `${promised} Proved.`);
    await picture.waitFor({ state: "hidden" });
    assert.equal(new Set(site.requests).size, site.requests.length, `${site.requests}`);

    await buttonNamed(page, "Help").click();
    await page.locator("#notices summary").click();
    await untilShown(
      page,
      "#notices pre",
      /The Corral authors[\s\S]+Open Font License[\s\S]+temml[\s\S]+ebiten/,
    );
  },
);

pageTest(
  "memory is level as a slider solves again and again",
  async ({ page, context, openProblem }) => {
    // Each reply of a worker says how large its memory is.
    await page.addInitScript(() => {
      const sizes: number[] = [];
      class Watched extends Worker {
        constructor(url: string, options: WorkerOptions) {
          super(url, options);
          const index = sizes.push(0) - 1;
          this.addEventListener("message", ({ data }) => {
            sizes[index] = data.memoryBytes ?? sizes[index];
          });
        }
      }
      Object.assign(globalThis, { Worker: Watched, workerSizes: sizes });
    });
    await openProblem(TINY);
    await answerOf(page);
    await page.getByRole("slider", { name: "a", exact: true }).focus();
    const devtools = await context.newCDPSession(page);
    const solveAndMeasure = async (solves: number): Promise<{ heap: number; worker: number }> => {
      for (let i = 0; i < solves; i++) {
        const before = await page.locator("#bound").getAttribute("data-value");
        await page.keyboard.press(i % 40 < 20 ? "ArrowRight" : "ArrowLeft");
        await page.locator(`#bound[data-status=proved]:not([data-value="${before}"])`).waitFor();
      }
      await devtools.send("HeapProfiler.collectGarbage");
      const heap = (await devtools.send("Runtime.getHeapUsage")).usedSize;
      return { heap, worker: Math.max(...(await page.evaluate<number[]>("workerSizes"))) };
    };
    const early = await solveAndMeasure(40);
    const late = await solveAndMeasure(60);
    assert.ok(late.heap < early.heap + 2e6, `the page grew from ${early.heap} to ${late.heap}`);
    assert.ok(
      early.worker > 0 && late.worker < early.worker + 12e6,
      `a worker grew from ${early.worker} to ${late.worker}`,
    );
  },
  { viewport: { width: 800, height: 500 } },
);
