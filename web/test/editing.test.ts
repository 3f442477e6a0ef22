import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { corral } from "./command";
import {
  assertProved,
  buttonNamed,
  CLIPBOARD,
  editor,
  exported,
  pageTest,
  paste,
  provedBound,
  textOf,
  typeAtEnd,
  untilShown,
  untilTextHas,
} from "./driver";
import { answerOf, until } from "./harness";
import { descriptionOf } from "./pixels";
import { RADIAL, TINY, VAN_DER_POL } from "./problems";

pageTest("a fault is underlined as it is typed, and the last answer stays", async ({ page, openProblem }) => {
  await openProblem(TINY);
  const bound = await assertProved(page, 1, 2);
  assert.deepEqual(await page.locator(".token-key").allTextContents(), ["degree:"]);
  assert.equal(await page.locator(".reading .temml-error").count(), 0);

  await typeAtEnd(page, "# 𝑥\nx + rho <= 2");
  await untilShown(page, ".fault", /Line 6.*rho/);
  await untilShown(page, ".cm-lintRange-error", /^rho$/);
  await untilShown(page, ".remark", /earlier text/);
  await page.locator("corral-picture[data-stale]").waitFor();
  assert.equal(await page.locator("#bound").getAttribute("data-status"), null);
  assert.match(await page.locator("#bound").innerText(), /at most/);

  await buttonNamed(page, "Line 6").click();
  await page.keyboard.type("1");
  await untilTextHas(page, "x + 1 <= 2");
  await assertProved(page, 1, bound + 0.001);
  assert.equal(await page.locator(".fault, corral-picture[data-stale]").count(), 0);
});

pageTest("keys, their values and names are completed", async ({ page, openProblem }) => {
  await openProblem(`${TINY}damping = 3\n`);
  await answerOf(page);
  const choose = async (name: RegExp): Promise<void> =>
    page.getByRole("listbox").getByRole("option", { name }).click();
  await typeAtEnd(page, "spa");
  await choose(/^sparsity/);
  await choose(/^dense/);
  await page.keyboard.type("\nx <= dam");
  await choose(/^damping/);
  await untilTextHas(page, "sparsity: dense\nx <= damping");
});

pageTest("the controls edit the text, follow it, and are undone", async ({ page, openProblem }) => {
  await openProblem(VAN_DER_POL);
  await assertProved(page, 4.7318, 4.7329);
  await buttonNamed(page, "Raise the degree").dblclick();
  await untilTextHas(page, "degree: 16");
  await assertProved(page, 4.4811, 4.4822);

  await editor(page).click();
  await until("the undo", async () => {
    await page.keyboard.press("ControlOrMeta+z");
    return (await textOf(page)) === VAN_DER_POL;
  });
  await assertProved(page, 4.7318, 4.7329);
  assert.equal(await page.getByRole("spinbutton", { name: "Degree" }).inputValue(), "12");

  await page.getByRole("combobox", { name: "Sparsity" }).selectOption("dense");
  await untilTextHas(page, "sparsity: dense");
  const question = page.getByRole("combobox", { name: "Question" });
  await question.selectOption("attraction");
  await untilTextHas(page, "target: x in [-0.22, 0.22]");
  await question.selectOption("max mean");
  await untilTextHas(page, "find: max mean x");
  assert.match((await answerOf(page)).sentence, /mean/);
});

pageTest("a slider solves again as it is dragged, and the last value wins", async ({ page, openProblem }) => {
  await openProblem(TINY);
  let bound = await assertProved(page, 1, 2);
  const slider = page.getByRole("slider", { name: "a", exact: true });
  const box = await slider.boundingBox();
  assert.ok(box);
  await page.mouse.move(box.x + 0.2 * box.width, box.y + box.height / 2);
  await page.mouse.down();
  for (const share of [0.5, 0.8]) {
    await page.mouse.move(box.x + share * box.width, box.y + box.height / 2, { steps: 12 });
    const a = await slider.inputValue();
    await untilTextHas(page, `a = ${a} in [0.1, 0.9]`);
    // The true length is 2√a.
    bound = await assertProved(page, Math.max(bound + 0.01, 2 * Math.sqrt(Number(a))), 2.001);
  }
  await page.mouse.up();
  await page.keyboard.press("Home");
  await untilTextHas(page, "a = 0.1 in");
  await assertProved(page, 2 * Math.sqrt(0.1), 1.5);

  await page.getByRole("tab", { name: "Certificate" }).click();
  await untilShown(page, ".certificate h2", /How tight it is/);
});

pageTest(
  "each way of writing a system, pasted, gives the same bound",
  async ({ page, openProblem }) => {
    const folder = "internal/notation/testdata/forms";
    const others: Record<string, [number, number]> = {
      "second-order.txt": [9.4637, 9.4658],
      "family.txt": [3.4376, 3.4384],
    };
    const forms = readdirSync(folder);
    assert.ok(forms.length >= 13);
    await openProblem(TINY);
    await answerOf(page);
    for (const form of forms) {
      const bytes = readFileSync(`${folder}/${form}`);
      await paste(page, bytes.toString(bytes[0] === 0xff ? "utf16le" : "utf8"));
      await page.keyboard.press("ControlOrMeta+Enter");
      await assertProved(page, ...(others[form] ?? [4.7318, 4.7329]));
    }
  },
  CLIPBOARD,
);

pageTest(
  "a slider's draft gives way to the answer of a link, and is never saved",
  async ({ page, openProblem }) => {
    await openProblem(RADIAL);
    await provedBound(page);
    const drafts = page.evaluate(
      () =>
        new Promise<string | undefined>((resolve) => {
          const bound = document.querySelector<HTMLElement>("#bound");
          const report = (): void => resolve(bound?.dataset.status);
          if (bound) new MutationObserver(report).observe(bound, { attributeFilter: ["data-draft"] });
        }),
    );
    for (let k = 0; k < 3; k++)
      await page.getByRole("slider", { name: "r", exact: true }).press("ArrowRight");
    assert.equal(await drafts, "proved");
    const text = RADIAL.replace("r = 0.5", "r = 0.53");
    await untilTextHas(page, text.trim());
    await answerOf(page);

    const file = await exported(page, "Result file");
    assert.match(corral(["check", file]), /holds|Proved/);
    const saved = JSON.parse(readFileSync(file, "utf8"));
    assert.match(saved.problem, /^r = 0.53 in/);
    await page.locator(`#bound[data-value="${saved.bound}"]:not([data-draft])`).waitFor();
    await untilShown(page, ".reading", /0\.53/);
    await page.goto("about:blank");
    await openProblem(text);
    assert.equal(await provedBound(page), saved.bound);
  },
);

pageTest(
  "a slider that makes the text faulty shows the fault, and can go back",
  async ({ page, openProblem }) => {
    await openProblem("a = 0.01 in [0, 1]\nx' = -x / a + x^3\nx in [-1, 1]\ndegree: 4");
    await provedBound(page);
    const slider = page.getByRole("slider", { name: "a", exact: true });
    await slider.press("ArrowLeft");
    await untilShown(page, ".faults li", /Line 2.*zero/);
    await slider.press("End");
    await untilTextHas(page, "a = 1 in");
    await provedBound(page);
  },
);

pageTest("the Question menu gives back the lines that were typed", async ({ page, openProblem }) => {
  const text =
    "x' = y\ny' = -x - y\nx, y in [-3, 3]\nfind: max x^2\nstart: x = 0, y in [0.9, 1]\nhorizon: 3\ndegree: 6\n";
  await openProblem(text);
  const bound = await provedBound(page);
  const question = page.getByRole("combobox", { name: "Question" });
  await question.selectOption("max mean");
  await untilTextHas(page, "# set aside: horizon: 3");
  await question.selectOption("max");
  await untilTextHas(page, text);
  await provedBound(page, (value) => value === bound);
});

pageTest("a control is undone by the keys at once, and by a button", async ({ page, openProblem }) => {
  await openProblem(TINY);
  await provedBound(page);
  await buttonNamed(page, "Raise the degree").click();
  await untilTextHas(page, "degree: 10");
  await page.keyboard.press("ControlOrMeta+z");
  await untilTextHas(page, "degree: 8");
  await buttonNamed(page, "Redo").click();
  await untilTextHas(page, "degree: 10");
  await buttonNamed(page, "Undo").click();
  await untilTextHas(page, "degree: 8");
});

pageTest("a slider goes with its parameter", async ({ page, openProblem }) => {
  await openProblem(TINY);
  await page.getByRole("slider").waitFor();
  await editor(page).click();
  for (const key of ["ControlOrMeta+Home", "Shift+End", "Delete"]) await page.keyboard.press(key);
  await page.locator(".fault").waitFor();
  assert.equal(await page.locator(".sliders input").count(), 0);
});

pageTest(
  "equations alone are drawn, and one click gives them their box",
  async ({ page, openProblem }) => {
    await openProblem(TINY);
    await provedBound(page);
    await paste(page, "x' = y\ny' = -x - y + x^3\ndegree: 8");
    const legend = /nullcline x′ = 0.*stable manifold.*saddle.*stable focus/;
    await until("the portrait", async () => legend.test(await descriptionOf(page)));
    assert.doesNotMatch(await page.locator("#bound").innerText(), /Proved/);
    await page.locator("corral-stage .surface").press("ArrowUp");
    await page.locator("corral-stage .surface").press("ArrowDown");
    await untilShown(
      page,
      "corral-stage .reading",
      /stable focus at x = 0, y = 0\s+eigenvalues −0.5 ± 0.866i/,
    );

    await buttonNamed(page, "Add x, y in [-1.5, 1.5]").click();
    await assertProved(page, 3, 9.001);
    await until("the set alone", async () => !/nullcline/.test(await descriptionOf(page)));
    await page.getByRole("checkbox", { name: "Manifolds" }).check();
    await until("the manifolds", async () => /outer set.*stable manifold/.test(await descriptionOf(page)));
  },
  CLIPBOARD,
);

pageTest(
  "a zoom does not outlive its problem",
  async ({ page, openProblem }) => {
    const zoomIn = async (): Promise<void> => {
      await provedBound(page);
      await page.locator("corral-picture[aria-busy=false]").waitFor();
      for (let k = 0; k < 3; k++) await page.locator("corral-stage .surface").press("+");
    };
    const untilInSight = (left: number, right: number): Promise<boolean> =>
      until(`a picture from ${left} to ${right}`, async () => {
        const { window } = JSON.parse((await page.locator("corral-stage").getAttribute("data-frame")) ?? "");
        return window[0] <= left && window[1] >= right;
      });
    await openProblem(RADIAL);
    await zoomIn();
    await paste(page, "x' = 50 - x\ny' = -y\ndegree: 4\ny in [-9, 9]\nx in [40, 60]");
    await untilInSight(40, 60);
    await zoomIn();
    await typeAtEnd(page, "");
    await page.keyboard.press("ArrowLeft");
    await page.keyboard.type("0");
    await untilInSight(40, 600);
  },
  CLIPBOARD,
);

pageTest("a program's idle lines are grey, and a click replaces it", async ({ page, openProblem }) => {
  const program = "def f(t, z):\n    x, y = z\n    return [y, -x - y + x**3]\nprint('done')\n";
  await openProblem(`${program}x, y in [-2, 2]\ndegree: 8`);
  const bound = await provedBound(page);
  assert.deepEqual(await page.locator(".cm-line.unused").allTextContents(), ["print('done')"]);
  await buttonNamed(page, "Replace by Corral’s notation").click();
  await untilTextHas(page, "x' = y");
  assert.equal(await provedBound(page), bound);
  await buttonNamed(page, "Undo").click();
  await untilTextHas(page, program);
});
