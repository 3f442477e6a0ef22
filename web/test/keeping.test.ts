// What a user has typed is never lost.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "playwright-core";
import {
  buttonNamed,
  CLIPBOARD,
  chooseExample,
  dropFile,
  editor,
  faultOn,
  pageTest,
  paste,
  provedBound,
  textOf,
  typeAtEnd,
  untilShown,
  untilTextHas,
} from "./driver";
import { answerOf, assertAccessible, until } from "./harness";
import { RADIAL, TINY } from "./problems";

/** Longer than what the page takes for a pause. */
const PAUSE_MS = 450;

/** Every text under Your problems, with the earlier versions, by way of the file that saves them all. */
async function savedProblems(page: Page): Promise<{ file: string; texts: string[] }> {
  await buttonNamed(page, "Examples").click();
  const saving = page.waitForEvent("download");
  await buttonNamed(page, "Save all to a file").click();
  const file = readFileSync(await (await saving).path(), "utf8");
  await page.keyboard.press("Escape");
  const problems: { text: string; earlier: string[] }[] = JSON.parse(file).problems;
  return { file, texts: problems.flatMap(({ text, earlier }) => [text, ...earlier]) };
}

pageTest("two tabs keep their own edits of one text", async ({ page, context, site, openProblem }) => {
  await openProblem(TINY);
  await typeAtEnd(page, "# both");
  const second = await context.newPage();
  await second.goto(site.url);
  await untilTextHas(second, "# both");
  await typeAtEnd(page, " first");
  await typeAtEnd(second, " second");
  for (const [tab, word] of [
    [page, "first"],
    [second, "second"],
  ] as const) {
    await tab.reload();
    await untilTextHas(tab, `# both ${word}`);
    assert.ok((await savedProblems(page)).texts.includes(`${TINY}# both ${word}`));
  }
});

pageTest("Back and a reload show the text of their entry, to its last letter", async ({ page, open }) => {
  await open();
  await typeAtEnd(page, "# mine");
  await page.reload();
  await untilTextHas(page, "# mine");
  await chooseExample(page, "Hénon");
  await page.goBack();
  await untilTextHas(page, "# mine");
  await page.reload();
  await untilTextHas(page, "# mine");
});

pageTest(
  "a text that is pasted over, or rubbed out, stays under Your problems",
  async ({ page, openProblem }) => {
    await openProblem(TINY);
    await typeAtEnd(page, "# mine");
    await paste(page, `${RADIAL}# other`);
    await sleep(PAUSE_MS);
    for (let k = 0; k < 7; k++) await page.keyboard.press("Backspace");
    await buttonNamed(page, "Examples").click();
    assert.equal(await page.locator(".card.own").count(), 2);
    await page.getByText("1 earlier version").click();
    await assertAccessible(page);
    await buttonNamed(page, "# other").click();
    await untilTextHas(page, `${RADIAL}# other`);
    await page.goBack();
    await until("the rubbed-out text", async () => (await textOf(page)) === RADIAL);
    await page.goBack();
    await untilTextHas(page, `${TINY}# mine`);
  },
  CLIPBOARD,
);

pageTest(
  "a full storage is told of at once, and a file takes the problems over",
  async ({ page, openProblem }) => {
    await page.addInitScript(() => {
      navigator.storage.persist = async (): Promise<boolean> =>
        document.body.toggleAttribute("data-asked", true);
    });
    await openProblem(TINY);
    await page.evaluate(() => {
      for (let size = 2 ** 22, k = 0; size >= 1; k++) {
        try {
          localStorage.setItem(`${k}`, "x".repeat(size));
        } catch {
          size = Math.floor(size / 2);
        }
      }
    });
    await typeAtEnd(page, "# mine");
    await faultOn(page, /cannot keep your text/);
    await page.locator("body[data-asked]").waitFor();
    const { file } = await savedProblems(page);
    await page.reload();
    await untilTextHas(page, "# mine");

    await page.evaluate(() => localStorage.clear());
    await provedBound(page);
    await dropFile(page, "#answer", "cut.json", file.slice(0, -20));
    await faultOn(page, /damaged or cut off/);
    await dropFile(page, "#answer", "all.json", file);
    await untilShown(page, ".toast", /1 new problem/);
    assert.deepEqual((await savedProblems(page)).texts, [`${TINY}# mine`]);
  },
);

/** A generator of whole numbers below a limit, by Lehmer's rule. */
function seeded(seed: number): (limit: number) => number {
  let state = seed;
  return (limit) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
}

/** A cheap system whose answer names the value of k. */
const system = (k: number): string => `k = ${k}\nx' = k x (x^2 - 1/4)\nx in [-1, 1]\ndegree: 4\n`;

function holdsInOrder(text: string, part: string): boolean {
  return [...text].reduce((matched, letter) => matched + Number(letter === part[matched]), 0) === part.length;
}

/** An answer that is not marked as belonging to an earlier text is that of the text's k, question and degree. */
async function assertAnswerIsOwn(page: Page, story: string): Promise<void> {
  const text = await textOf(page);
  const k = /^k = (\d+)$/m.exec(text)?.[1];
  if (!k) return assert.doesNotMatch(await page.locator("#bound").innerText(), /For k/, story);
  const { sentence, status } = await answerOf(page);
  assert.equal(status, "proved", story);
  assert.ok(sentence.startsWith(`For k = ${k},`), `${sentence} after ${story}`);
  assert.equal(/mean/.test(sentence), /^find: max mean/m.test(text), story);
  await page.getByRole("tab", { name: "Certificate" }).click();
  await untilShown(page, ".certificate td", new RegExp(`^${/^degree: (\d+)/m.exec(text)?.[1]}, symmetry`));
}

for (const seed of (process.env.SEEDS ?? "20270104 31415926").split(" ").map(Number)) {
  pageTest(
    `random use loses no text and mixes up no answer, with the seed ${seed}`,
    async ({ page: first, context, site, open }) => {
      const random = seeded(seed);
      const tabs = [first];
      /** For each tab, the text of each entry of its history, as far back as it leads. */
      const trails = new Map<Page, string[]>([[first, []]]);
      const [rested, story] = [new Set<string>(), [] as string[]];
      let count = 0;
      const isOwn = async (page: Page): Promise<boolean> => /^k = /.test(await textOf(page));
      const untilOther = (page: Page, text: string): Promise<boolean> =>
        until("another text", async () => (await textOf(page)) !== text);

      const actions: Record<string, (page: Page, text: string) => Promise<unknown>> = {
        type: (page) => typeAtEnd(page, `\n# note ${++count}`),
        retype: async (page) => {
          if (!(await isOwn(page))) return;
          await editor(page).click();
          for (const key of ["ControlOrMeta+Home", "Shift+End"]) await page.keyboard.press(key);
          await page.keyboard.type(`k = ${++count}`);
        },
        paste: (page) => paste(page, system(++count)),
        degree: async (page, text) => {
          if (!(await isOwn(page))) return;
          await buttonNamed(page, "Raise the degree").click();
          await untilOther(page, text);
        },
        question: async (page, text) => {
          if (!(await isOwn(page))) return;
          const next = /^find: max mean/m.test(text) ? "invariant" : "max mean";
          await page.getByRole("combobox", { name: "Question" }).selectOption(next);
          await untilOther(page, text);
        },
        example: (page) => chooseExample(page, "Figure 1"),
        back: async (page) => {
          const trail = trails.get(page) ?? [];
          if (trail.length < 2) return;
          trail.pop();
          await page.goBack();
          await until(`the entry before, after ${story}`, async () => (await textOf(page)) === trail.at(-1));
        },
        reload: async (page, text) => {
          await page.reload();
          await until(`the same text, after ${story}`, async () => (await textOf(page)) === text);
        },
        tab: async () => {
          if (tabs.length > 1) return;
          const page = await context.newPage();
          await page.goto(site.url);
          await until("a text", () => page.locator(".token-key").count());
          trails.set(page, [await textOf(page)]);
          tabs.push(page);
        },
      };
      const entryOf = (page: Page): Promise<string> =>
        page.evaluate(() => navigation.currentEntry?.key ?? "");

      await open();
      await paste(first, system(++count));
      trails.set(first, [system(count)]);
      for (let step = 0; step < 24; step++) {
        const [page = first, name = ""] = [tabs[random(tabs.length)], Object.keys(actions)[random(9)]];
        const [before, entry, trail] = [await textOf(page), await entryOf(page), trails.get(page) ?? []];
        story.push(`${name} in tab ${tabs.indexOf(page)}`);
        await page.bringToFront();
        await actions[name]?.(page, before);
        const text = await textOf(page);
        if (name === "back" || name === "reload" || (await entryOf(page)) === entry) trail.pop();
        trail.push(text);
        if (random(3) === 0) continue; // the next action comes with no pause
        await sleep(PAUSE_MS);
        if (/^k = |# note/.test(text)) rested.add(text);
        await assertAnswerIsOwn(page, `${story}`);
      }
      const { texts } = await savedProblems(first);
      assert.ok(rested.size > 3);
      for (const text of rested) {
        assert.ok(
          texts.some((kept) => holdsInOrder(kept, text)),
          `${text} was lost after ${story}`,
        );
      }
    },
    CLIPBOARD,
  );
}
