// The browser's side of internal/cmd/bench: "main.ts TASK FILE" reads a request as JSON, and writes its answer to FILE.
import { readFileSync, writeFileSync } from "node:fs";
import { launch, PATIENCE_MS } from "../test/harness";
import { serve } from "../test/server";
import { timeKernels } from "./kernels";
import { timePage, timeVisit } from "./page";
import { timeSolve } from "./solve";
import type { Tab } from "./tab";

const tasks: Record<string, (tab: Tab, request: never) => Promise<unknown>> = {
  kernels: timeKernels,
  page: timePage,
  solve: timeSolve,
  visit: timeVisit,
};

const [name = "", answerFile = ""] = process.argv.slice(2);
const task = tasks[name];
if (!task) throw new Error(`There is no task named ${name}.`);
const request = JSON.parse(readFileSync(0, "utf8")) as never;

const browser = await launch();
const site = await serve("dist");
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, serviceWorkers: "block" });
  page.setDefaultTimeout(PATIENCE_MS);
  writeFileSync(answerFile, JSON.stringify(await task({ browser, page, site }, request)));
} finally {
  await browser.close();
  site.close();
}
