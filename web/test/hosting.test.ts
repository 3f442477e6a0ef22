// Offline use, new releases and the archive.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import type { Page } from "playwright-core";
import { scratch, solved } from "./command";
import { pageTest, provedBound } from "./driver";
import { until } from "./harness";
import { RADIAL } from "./problems";

const read = (path: string): string => readFileSync(join("dist", path), "utf8");

/** The files that differ in a release whose only change is the name of its script. */
function nextRelease(): { script: string; files: Map<string, string> } {
  const old = `assets/${readdirSync("dist/assets").find((name) => /^page-.*\.js$/.test(name))}`;
  const script = "assets/page-next.js";
  const files = new Map([
    ["index.html", read("index.html").replace(old, script)],
    ["sw.js", read("sw.js").replaceAll(old, script).replace(/id:"/, 'id:"next-')],
    [script, read(old)],
  ]);
  return { script, files };
}

/** Looks for a new release, and says how its worker ended up. */
function update(page: Page): Promise<string> {
  return page.evaluate(async () => {
    const registration = await navigator.serviceWorker.ready;
    await registration.update();
    const worker = registration.installing ?? registration.waiting;
    while (worker?.state === "installing") {
      await new Promise((resolve) => worker.addEventListener("statechange", resolve, { once: true }));
    }
    return worker?.state ?? "redundant";
  });
}

pageTest(
  "the site works offline, and a new release replaces it whole",
  async ({ page, site, openProblem }) => {
    await openProblem(RADIAL);
    const bound = await provedBound(page);
    await until("the service worker", () => page.evaluate(() => navigator.serviceWorker.controller !== null));
    const cacheNames = (): Promise<string[]> => page.evaluate(() => caches.keys());
    const scriptOffline = async (): Promise<string | null> => {
      site.intercept = (response) => response.destroy();
      await page.reload();
      assert.equal(await provedBound(page), bound);
      site.intercept = undefined;
      return page.locator("script[src]").getAttribute("src");
    };

    const { script, files } = nextRelease();
    for (const [path, content] of files) site.overlay.set(path, content);
    site.overlay.set(script, files.get(script)?.slice(0, 1000) ?? "");
    assert.equal(await update(page), "redundant", "a half-uploaded release must not be kept");
    assert.notEqual(await scriptOffline(), script);

    site.overlay.set(script, files.get(script) ?? "");
    await until("the new release", async () => (await update(page)) === "installed");
    // The new worker waits until no tab is of the old release. This page lies outside its scope.
    const address = page.url();
    await page.route("**/elsewhere", (route) => route.fulfill({ contentType: "text/html", body: "" }));
    await page.goto(new URL("/elsewhere", site.url).href);
    await until("the old files to go", async () => (await cacheNames()).length === 1);
    assert.match((await cacheNames())[0] ?? "", /next-/);
    await page.goto(address);
    assert.equal(await scriptOffline(), script);
  },
  { serviceWorkers: "allow" },
);

pageTest("the archive, unpacked elsewhere, serves the site and solves", async ({ page, site }) => {
  execFileSync("./build.sh", ["package", join(scratch, "corral.tar.gz")], { stdio: "pipe" });
  execFileSync("tar", ["-xzf", "corral.tar.gz"], { cwd: scratch });
  const command = join(scratch, "corral/bin/corral");
  const result = solved(RADIAL);
  const single = execFileSync(command, ["page", "-"], { cwd: scratch, input: result, maxBuffer: 2 ** 28 });
  assert.ok(single.includes('data-packed="solver.wasm"'));

  const server = spawn(command, ["serve", "--port", "0"], { cwd: scratch });
  try {
    const url = /http:\S+/.exec(`${await once(server.stdout, "data")}`)?.[0] ?? "";
    site.url = url; // the one host that the page may contact
    await page.goto(`${url}#problem=${encodeURIComponent(RADIAL)}`);
    assert.ok(Math.abs((await provedBound(page)) - JSON.parse(result).bound) < 1e-4);
  } finally {
    server.kill();
  }
});

pageTest(
  "the folder's address works offline without its slash, where the host allows that",
  async ({ page, site, openProblem }) => {
    site.headers = { "Service-Worker-Allowed": "/" };
    await openProblem(RADIAL);
    const bound = await provedBound(page);
    await until("the service worker", () => page.evaluate(() => navigator.serviceWorker.controller !== null));
    site.intercept = (response) => response.destroy();
    await page.goto(`${site.url.slice(0, -1)}#problem=${encodeURIComponent(RADIAL)}`);
    assert.equal(await provedBound(page), bound);
    assert.ok(page.url().startsWith(site.url));
  },
  { serviceWorkers: "allow" },
);

test("the styles place Temml's accents for WebKit and for Chromium, each apart", () => {
  const styles = read(`assets/${readdirSync("dist/assets").find((name) => /^page-.*\.css$/.test(name))}`);
  const conditionOf = (rule: string): string =>
    styles.slice(0, styles.indexOf(rule)).split("@supports").at(-1) ?? "";
  assert.match(conditionOf(".wbk-acc"), /^ ?\(-webkit-backdrop-filter/);
  assert.match(conditionOf(".chr-sml"), /^ ?\(not \(-webkit-backdrop-filter/);
});
