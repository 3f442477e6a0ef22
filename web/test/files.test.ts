// Result files, exports and the single file.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { corral, scratch, solved } from "./command";
import {
  dropFile,
  exported,
  faultOn,
  pageTest,
  provedBound,
  typeAtEnd,
  untilTextHas,
  WITHOUT_WEBGL,
} from "./driver";
import { answerOf, assertAccessible, browserTest, until } from "./harness";
import { HOSTILE_TITLE, RADIAL } from "./problems";

const RESULT = solved(`title: ${HOSTILE_TITLE}\n${RADIAL}`);
const BOUND: number = JSON.parse(RESULT).bound;
const TAMPERED = JSON.stringify({ ...JSON.parse(RESULT), bound: BOUND / 2 });

/** Fills the browser's storage as version 1 of it was written. */
function storeVersion1(file: string): Promise<unknown> {
  const fullText: string = JSON.parse(file).problem;
  const opening = indexedDB.open("corral-results", 1);
  opening.onupgradeneeded = () => {
    const recent = { fullText, title: "From version 1", settings: "", costly: true, time: 0 };
    opening.result.createObjectStore("list", { keyPath: "fullText" }).put(recent);
    opening.result.createObjectStore("files").put(new TextEncoder().encode(file), fullText);
  };
  return new Promise((resolve) => {
    opening.onsuccess = () => resolve(opening.result.close());
  });
}

async function assertTitleIsText(page: Page): Promise<void> {
  await until("the title", async () => (await page.title()) === `${HOSTILE_TITLE} · Corral`);
  assert.equal(await page.locator('img[src="x"]').count(), 0);
}

pageTest(
  "a result on the site is proved only by this browser",
  async ({ page, context, site, open, serveAlso }) => {
    site.overlay.set("good.json", RESULT);
    site.overlay.set("tampered.json", TAMPERED);
    site.overlay.set("newer.json", JSON.stringify({ format: 999 }));
    await context.addInitScript(() => {
      const said: string[] = [];
      Object.assign(window, { said });
      const observer = new MutationObserver(() =>
        said.push(document.querySelector("#bound")?.textContent ?? ""),
      );
      observer.observe(document, { subtree: true, childList: true });
    });

    await open("index.html#result=tampered.json");
    assert.equal((await answerOf(page)).status, "failed");
    const said = (await page.evaluate<string[]>("said")).join("\n");
    assert.match(said, /at most .* Not yet checked/);
    assert.doesNotMatch(said, /Proved/);
    await page.getByRole("button", { name: "Export" }).click();
    await page.getByRole("button", { name: /^LaTeX/ }).click();
    await page.getByText(/has no bound to export/).waitFor();
    await page.keyboard.press("Escape");

    await open("index.html#result=good.json");
    await page.locator("#bound[data-status=proved]").waitFor();
    assert.equal(await provedBound(page), BOUND);
    await assertTitleIsText(page);

    await open("index.html#result=newer.json");
    await faultOn(page, /newer/);
    const other = await serveAlso(scratch);
    await open(`index.html#result=${other.url.replace("http:", "")}result.json`);
    await faultOn(page, /on the same site/);
    site.intercept = (response) => response.writeHead(302, { Location: `${other.url}result.json` }).end();
    await open("index.html#result=moved.json");
    await faultOn(page, /moved.json could not be loaded/);
    assert.deepEqual(other.requests, []);
    assert.equal(await provedBound(page), BOUND);
  },
);

pageTest("files are dropped, kept and exported, and a title stays text", async ({ page, open }) => {
  await open("index.html#problem=");
  const old = solved(RADIAL.replace("0.5", "0.3"));
  await page.evaluate(storeVersion1, old);
  await page.getByRole("button", { name: "Open", exact: true }).click();
  await page.getByRole("button", { name: "From version 1" }).click();
  assert.equal(await provedBound(page), JSON.parse(old).bound);

  await dropFile(page, "corral-picture", "dropped.json", RESULT);
  await provedBound(page, (value) => value === BOUND);

  const read = async (name: string): Promise<string> => readFileSync(await exported(page, name), "utf8");
  assert.equal(await read("Result file"), RESULT);
  const figure = await page.evaluate(
    (text) => {
      const svg = new DOMParser().parseFromString(text, "image/svg+xml");
      return {
        words: svg.documentElement.textContent,
        faults: svg.querySelectorAll("parsererror, img").length,
      };
    },
    await read("SVG"),
  );
  assert.equal(figure.faults, 0);
  assert.ok(figure.words.includes(HOSTILE_TITLE), figure.words);
  for (const name of ["TikZ", "LaTeX", "BibTeX"]) {
    assert.doesNotMatch(await read(name), /^[^%\n]*\\input/m, name);
  }
  assert.doesNotMatch(await read("CSV"), /(^|,)"?=/m);
  assert.match(await read("PNG"), /^.PNG/);
  assert.match(await read("Python"), /^def v\(x, y\):/m);
  assert.equal(await read("SDPA"), corral(["export", "-"], JSON.parse(RESULT).problem));
  await page.getByRole("button", { name: "Export" }).click();
  await assertAccessible(page);
  await page.keyboard.press("Escape");

  const recent = page.getByRole("dialog").getByRole("button", { name: HOSTILE_TITLE });
  await until("a recent result", async () => {
    await page.getByRole("button", { name: "Open", exact: true }).click();
    await page.locator(".recent > *").first().waitFor();
    return (await recent.count()) || page.keyboard.press("Escape");
  });
  await assertAccessible(page);

  await page.keyboard.press("Escape");
  await dropFile(page, ".cm-editor", "picture.png", Buffer.from([137, 80, 78, 71, 0, 0, 0, 0, 0, 13]));
  await faultOn(page, /neither a problem nor a result/);
  await dropFile(
    page,
    "#answer",
    "windows.txt",
    Buffer.from(`\ufeff${RADIAL.replace("0.5", "0.7")}`, "utf16le"),
  );
  await provedBound(page, (value) => value > BOUND + 0.1);
  await page.getByRole("button", { name: "Open", exact: true }).click();
  await recent.click();
  await provedBound(page, (value) => value === BOUND);
});

pageTest(
  "with storage forbidden, all but the recent results works",
  async ({ page, context, openProblem }) => {
    await context.addInitScript(() => {
      const get = (): never => {
        throw new DOMException("forbidden", "SecurityError");
      };
      for (const name of ["indexedDB", "localStorage"]) Object.defineProperty(window, name, { get });
    });
    await openProblem("");
    await page.getByRole("button", { name: "Open", exact: true }).click();
    await page.getByText("This browser lets Corral keep none.").waitFor();
    await page
      .locator("input[type=file]")
      .setInputFiles({ name: "a", mimeType: "", buffer: Buffer.from(RESULT) });
    assert.equal(await provedBound(page), BOUND);
  },
);

browserTest(
  "the single file checks, draws and solves from disk, offline",
  async ({ page, context, site, open }) => {
    const openFile = async (path: string): Promise<void> => void (await page.goto(pathToFileURL(path).href));
    const fromCommand = (result: string): string => {
      writeFileSync(join(scratch, "page.html"), corral(["page", "-"], result));
      return join(scratch, "page.html");
    };
    site.overlay.set("good.json", RESULT);
    await open("index.html#result=good.json&tab=certificate");
    await provedBound(page);
    const saved = await exported(page, "Save as page");
    await context.setOffline(true);
    site.close();

    await openFile(saved);
    assert.equal(await provedBound(page), BOUND);
    await assertTitleIsText(page);
    await page.getByRole("tab", { name: "Certificate", selected: true }).waitFor();
    await page.getByRole("tab", { name: "Set" }).click();
    await page.locator("corral-stage[data-renderer=ebiten]").waitFor();
    await page.getByRole("button", { name: "Raise the degree" }).click();
    const better = await provedBound(page, (value) => value < BOUND - 0.01);
    const savedAgain = await exported(page, "Save as page");
    await page.goBack();
    await provedBound(page, (value) => value === BOUND);

    await context.addInitScript(WITHOUT_WEBGL);
    await page.goto("about:blank");
    await openFile(savedAgain);
    assert.equal(await provedBound(page), better);
    await openFile(fromCommand(TAMPERED));
    assert.equal((await answerOf(page)).status, "failed");
    await assertTitleIsText(page);
  },
);

pageTest("a saved page that was cut off says so", async ({ page }) => {
  const whole = corral(["page", "-"], RESULT);
  for (const length of [whole.length / 2, whole.length - 1000]) {
    writeFileSync(join(scratch, "cut.html"), whole.slice(0, length));
    await page.goto(pathToFileURL(join(scratch, "cut.html")).href);
    await page.getByText("This page is incomplete").waitFor();
  }
});

pageTest(
  "an export and a recent result bear the name of their own problem",
  async ({ page, openProblem }) => {
    await openProblem(`title: First\n${RADIAL}`);
    await provedBound(page);
    await until("the recent result, with its answer", async () => {
      await page.keyboard.press("Escape");
      await page.getByRole("button", { name: "Open", exact: true }).click();
      await page.locator(".recent > *").first().waitFor();
      return page.getByRole("button", { name: /^First For r = 0.5, .* at most/ }).count();
    });
    await page.keyboard.press("Escape");
    await typeAtEnd(page, "x^2 + y^2 <= -1");
    await page.locator(".fault").waitFor();
    await page.locator(".token-title").dblclick();
    await page.keyboard.type("Second");
    await until("the new title", async () => (await page.title()).startsWith("Second"));
    for (const name of ["Result file", "SVG"]) assert.match(await exported(page, name), /first\.\w+$/);
    assert.match(await exported(page, "Problem file"), /second\.txt$/);
  },
);

pageTest(
  "a file is taken wherever on its way over the picture it is let go",
  async ({ page, openProblem }) => {
    await openProblem(RADIAL);
    await provedBound(page);
    for (const moves of [1, 2, 3, 4]) {
      await dropFile(page, "#panels", "problem.txt", `${RADIAL}# after ${moves}`, moves);
      await untilTextHas(page, `# after ${moves}`);
    }
  },
);
