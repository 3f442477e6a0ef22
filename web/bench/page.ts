import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "playwright-core";
import { editor } from "../test/driver";
import { answerOf, PATIENCE_MS } from "../test/harness";
import { framesDuring, installProbes, longestTask, type Memory, memoryOf } from "./probes";
import type { Tab } from "./tab";

interface Request {
  /** A problem whose first slider is moved, near its value. */
  slid: string;
  steps: number;
  /** Problems that take a while. */
  slow: string[];
  idleSeconds: number;
}

interface SlowSolve {
  seconds: number;
  whileSolving: number;
  whileDrawing: number;
}

/** The pageFigures of internal/cmd/bench. */
interface Figures {
  solves: SlowSolve[];
  steps: number[];
  answers: number[];
  frames: { idle: number; sliding: number };
  memory: (Memory & { solves: number })[];
}

/** What follows an answer, such as its second opinion and its still for print, is over by then. */
const SETTLE_MS = 2500;
const MEMORY_SAMPLES = 4;
/** The slider sweeps so many notches to either side of where it was. */
const REACH = 10;

/** Times of performance.now. */
interface Course {
  began: number;
  answered: number;
  drawn: number;
}

/** Follows the page to the first frame that has the picture of a new bound. It first moves the slider, if given a value. */
function nextPicture(page: Page, value?: number): Promise<Course> {
  return page.evaluate(
    async ({ value, patience }) => {
      const bound = document.querySelector<HTMLElement>("#bound");
      const picture = document.querySelector("corral-picture");
      const slider = document.querySelector<HTMLInputElement>(".slider input");
      if (!bound || !picture) throw new Error("The page has no answer or no picture.");
      const change = (element: Element, isDone: () => boolean): Promise<number> =>
        new Promise((resolve, reject) => {
          const timer = setTimeout(() => reject(new Error("Waited in vain for a picture.")), patience);
          const observer = new MutationObserver(() => {
            if (!isDone()) return;
            observer.disconnect();
            clearTimeout(timer);
            resolve(performance.now());
          });
          observer.observe(element, { attributes: true });
        });

      const old = bound.dataset.value;
      const isNew = (): boolean => !!bound.dataset.status && bound.dataset.value !== old;
      const answer = change(bound, isNew);
      const drawing = change(picture, () => isNew() && picture.ariaBusy === "false");
      const began = performance.now();
      if (slider && value !== undefined) {
        slider.value = `${value}`;
        slider.dispatchEvent(new Event("input", { bubbles: true }));
      }
      const answered = await answer;
      if (bound.dataset.status !== "proved") throw new Error(`No proof: ${bound.textContent}`);
      await drawing;
      await new Promise(requestAnimationFrame);
      return { began, answered, drawn: performance.now() };
    },
    { value, patience: PATIENCE_MS },
  );
}

/** Types a text, and solves it. */
async function timeSlowSolve(page: Page, text: string): Promise<SlowSolve> {
  const course = nextPicture(page);
  await editor(page).fill(text);
  const typed = await page.evaluate(() => performance.now());
  await page.keyboard.press("ControlOrMeta+Enter");
  const { answered } = await course;
  await sleep(SETTLE_MS);
  return {
    seconds: (answered - typed) / 1000,
    whileSolving: await longestTask(page, typed, answered),
    whileDrawing: await longestTask(page, answered, Number.MAX_VALUE),
  };
}

/** The seconds from the input of a text to its proved bound, for a visitor who has seen the first example. */
export async function timeVisit({ page, site }: Tab, text: string): Promise<number> {
  await page.goto(`${site.url}index.html`);
  await answerOf(page);
  await sleep(SETTLE_MS);
  const input = page.evaluate(
    () =>
      new Promise<number>((resolve) =>
        addEventListener("input", ({ timeStamp }) => resolve(timeStamp), { capture: true }),
      ),
  );
  const course = nextPicture(page);
  await editor(page).fill(text);
  await page.keyboard.press("ControlOrMeta+Enter");
  return ((await course).answered - (await input)) / 1000;
}

export async function timePage(tab: Tab, request: Request): Promise<Figures> {
  const { page, site } = tab;
  await installProbes(page);
  await page.goto(`${site.url}index.html#problem=${encodeURIComponent(request.slid)}`);
  assert.equal((await answerOf(page)).status, "proved");
  await page.locator('corral-stage[data-renderer="ebiten"]').waitFor();
  await sleep(SETTLE_MS);

  const { middle, notch } = await page
    .locator(".slider input")
    .first()
    .evaluate((input: HTMLInputElement) => ({ middle: input.valueAsNumber, notch: Number(input.step) }));
  const steps: number[] = [];
  const answers: number[] = [];
  const memory: Figures["memory"] = [];
  while (steps.length < request.steps) {
    const notches = ((steps.length + 1 + REACH) % (2 * REACH + 1)) - REACH;
    const { began, answered, drawn } = await nextPicture(page, middle + notches * notch);
    answers.push((answered - began) / 1000);
    steps.push((drawn - began) / 1000);
    if (steps.length % (request.steps / MEMORY_SAMPLES) > 0) continue;
    await sleep(SETTLE_MS);
    memory.push({ solves: steps.length, ...(await memoryOf(page)) });
  }

  const idle = await framesDuring(tab, () => sleep(1000 * request.idleSeconds));
  const sliding = await framesDuring(tab, async () => {
    await nextPicture(page, middle + (REACH + 1) * notch);
    await sleep(SETTLE_MS);
  });

  const solves: SlowSolve[] = [];
  for (const text of request.slow) solves.push(await timeSlowSolve(page, text));
  return { solves, steps, answers, frames: { idle, sliding }, memory };
}
