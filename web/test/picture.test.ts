import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { answerOf, assertAccessible, browserTest, until, type Visit } from "./harness";
import { descriptionOf, isBlue, isGreen, isOrange, type Shot, settled, shoot } from "./pixels";

/** Its invariant set is the disc of radius ½. */
const DISC = "r = x^2 + y^2 - 1/4\nx' = r x\ny' = r y\nx, y in [-1, 1]\ndegree: 8\n";
const assertDisc = (shot: Shot): void =>
  shot.assertSet(
    [
      [0.2, 0.3],
      [-0.42, 0.1],
      [0.1, -0.42],
    ],
    [
      [0.8, 0.8],
      [-0.8, -0.8],
      [0.85, -0.3],
    ],
  );
const BALL = "r = x^2 + y^2 + z^2 - 1/4\nx' = r x\ny' = r y\nz' = r z\nx, y, z in [-1, 1]\ndegree: 8\n";

/** Opens a problem, in the page that is there if there is one, and waits for its picture. */
async function draw(
  { page, openProblem }: Visit,
  text: string,
  sign: RegExp,
  renderer?: string,
): Promise<Shot> {
  await openProblem(text);
  await until(`a picture with ${sign}`, async () => sign.test(await descriptionOf(page)));
  return shoot(page, renderer);
}

async function drag(page: Page, [x, y]: [number, number], dx: number, dy: number): Promise<void> {
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + dx, y + dy, { steps: 3 });
  await page.mouse.up();
}

/** How much of the plane is in sight, along the side that a longer legend does not widen. */
const reachOf = ({ frame: { window } }: Shot): number =>
  Math.min(window[1] - window[0], window[3] - window[2]);

browserTest("Ebiten paints the set, and a plane answers mouse and keys", async (visit) => {
  const { page } = visit;
  const first = await draw(visit, DISC, /outer set, v ≥ 0; .*Simulated: .*stable node/);
  assertDisc(first);
  assert.equal(first.share(isOrange), 0);

  await page.mouse.move(...first.onPage([0.2, 0.3]));
  await page.getByText(/x = 0\.[12]\d*, y = 0\.[23]\d*\s+v = \S+, w = 1\S*\s+in the outer set/).waitFor();
  await page.mouse.click(...first.onPage([0.45, 0.45]));
  const launched = await shoot(page);
  assert.ok(launched.shareAt([0.8, 0.8], isOrange) > 0.1, "the trajectory runs outwards");
  assert.equal(launched.shareAt([0.3, 0.3], isOrange), 0);
  await page.getByRole("button", { name: "Clear my trajectories" }).click();

  await page.getByLabel("Set", { exact: true }).and(page.locator("select")).selectOption("w");
  const larger = await shoot(page);
  assert.match(await descriptionOf(page), /w ≥ 1/);
  assertDisc(larger);
  assert.equal(larger.share(isOrange), 0);

  await drag(page, larger.middle, 90, -40);
  const dragged = await shoot(page);
  const [x, y] = dragged.onPage([0, 0]);
  assert.ok(
    Math.hypot(x - larger.middle[0] - 90, y - larger.middle[1] + 40) < 2,
    "the plane follows the hand",
  );
  assert.ok(dragged.shareAt([-0.42, 0.1], isBlue) > 0.4 && dragged.share(isOrange) === 0);
  await page.mouse.wheel(0, -150);
  await until("a zoom", async () => reachOf(await shoot(page)) < 0.8 * reachOf(first));

  for (const key of ["0", "+", "ArrowRight", "Enter"]) {
    await page.keyboard.press(key);
    await settled(page);
  }
  const keyed = await shoot(page);
  assert.ok(
    Math.abs(reachOf(keyed) * 1.4 - reachOf(first)) < 0.01 && keyed.frame.window[1] > -keyed.frame.window[0],
  );
  assert.match(await descriptionOf(page), /launched/);
  await assertAccessible(page);
});

browserTest("an idle picture draws no frames, and survives the loss of its context", async (visit) => {
  const { page } = visit;
  await draw(visit, DISC, /outer set/);
  await answerOf(page);
  const viewer = await (await (await settled(page)).locator("iframe").elementHandle())?.contentFrame();
  assert.ok(viewer);
  const calls = await viewer.evaluateHandle(() => {
    const context = document.querySelector("canvas")?.getContext("webgl2") as WebGL2RenderingContext;
    const [count, request] = [{ draws: 0, frames: 0 }, parent.requestAnimationFrame];
    parent.requestAnimationFrame = (callback) => {
      count.frames++;
      return request.call(parent, callback);
    };
    // Ebiten reads the size of its body for each frame that it draws.
    const width = Object.getOwnPropertyDescriptor(Element.prototype, "clientWidth");
    Object.defineProperty(document.body, "clientWidth", {
      get() {
        count.draws++;
        return width?.get?.call(this);
      },
    });
    const after = async (frames: number): Promise<typeof count> => {
      for (let k = 0; k < frames; k++) await new Promise((resolve) => request.call(parent, resolve));
      return count;
    };
    const lose = (): void => {
      parent.requestAnimationFrame = request; // the counting one ends with this frame
      context.getExtension("WEBGL_lose_context")?.loseContext();
    };
    return { after, lose };
  });
  assert.deepEqual(await calls.evaluate(({ after }) => after(30)), { draws: 0, frames: 0 });
  await page.getByRole("application").press("ArrowLeft");
  await settled(page);
  assert.ok((await calls.evaluate(({ after }) => after(1))).draws > 0, "a change is drawn, and counted");

  await calls.evaluate(({ lose }) => void setTimeout(lose));
  assertDisc(await shoot(page, "svg"));
  await page.getByRole("application").press("0");
  assertDisc(await shoot(page));
});

browserTest("with no WebGL the same picture is SVG", async (visit) => {
  const { page, context } = visit;
  await context.addInitScript(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (this: HTMLCanvasElement, ...given: [string]) {
      return given[0].startsWith("webgl") ? null : getContext.apply(this, given);
    } as typeof getContext;
  });
  const first = await draw(visit, DISC, /outer set/, "svg");
  await until("the viewer to give up", async () => (await page.locator("corral-stage iframe").count()) === 0);
  assertDisc(first);
  await drag(page, first.middle, 60, 0);
  await page.mouse.click(...(await shoot(page, "svg")).onPage([0.45, 0.45]));
  const moved = await shoot(page, "svg");
  assert.ok(moved.frame.window[0] < first.frame.window[0] && moved.shareAt([0.8, 0.8], isOrange) > 0.1);
});

browserTest("a surface can be turned and sliced", async (visit) => {
  const { page } = visit;
  const first = await draw(visit, BALL, /^The space of .*outer set/);
  const { left, right, top, bottom } = first.frame;
  const [x, y] = [(left + right) / 2, (top + bottom) / 2];
  assert.ok(first.share(isBlue, { left: x - 25, right: x + 25, top: y - 25, bottom: y + 25 }) > 0.8);
  assert.ok(first.share(isBlue) < 0.3);
  await drag(page, first.middle, 70, 30);
  assert.ok((await shoot(page)).difference(first) > 0.005, "the view has turned");

  await page.getByLabel("Depth").selectOption("");
  assertDisc(await shoot(page));
  assert.match(await descriptionOf(page), /Slice at y = 0\./);
  await page.getByLabel("Slice at y").and(page.getByRole("slider")).press("End");
  assert.equal((await shoot(page)).share(isBlue), 0);
  assert.match(await descriptionOf(page), /Slice at y = 1\. The set does not meet this slice/);
});

browserTest(
  "a phone in the dark pinches and taps a sharp picture, and prints it on white",
  async (visit) => {
    const { page, context } = visit;
    await draw(visit, DISC, /outer set/);
    const first = await shoot(page);
    assertDisc(first);
    assert.ok(first.share(([r, g, b]) => r + g + b < 120) > 0.4, "the paper is dark");
    const canvas = page.frameLocator("corral-stage iframe").locator("canvas");
    assert.equal(await canvas.evaluate((c: HTMLCanvasElement) => c.width / c.clientWidth), 2);

    await page.touchscreen.tap(...first.onPage([0.45, 0.45]));
    await until("a trajectory", async () => /launched/.test(await descriptionOf(page)));
    const [x, y] = (await shoot(page)).middle;
    const session = await context.newCDPSession(page);
    const fingers = (apart: number) => [
      { x: x - apart, y, id: 0 },
      { x: x + apart, y, id: 1 },
    ];
    await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(30) });
    await session.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(60) });
    await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await until("a zoom", async () => Math.abs(reachOf(first) / reachOf(await shoot(page)) - 2) < 0.1);

    await page.emulateMedia({ media: "print" });
    await page.locator('corral-stage svg > rect[fill="#ffffff"]:visible').waitFor();
    assert.equal(await page.locator("corral-stage iframe:visible").count(), 0);
  },
  { viewport: { width: 390, height: 800 }, deviceScaleFactor: 2, hasTouch: true, colorScheme: "dark" },
);

browserTest("each kind of question has its picture", async (visit) => {
  const reach =
    "x' = y\ny' = u\nx, y in [-1, 1]\ninput: u in [-1, 1]\nfind: attraction\nhorizon: 1\ndegree: 6\n";
  const attraction = await draw(visit, `${reach}target: x^2 + y^2 <= 0.01`, /outer set.*; target/);
  attraction.assertSet(
    [
      [-0.25, 0.5],
      [0.25, -0.5],
    ],
    [
      [0.85, 0.85],
      [-0.85, -0.85],
    ],
  );
  assert.ok(attraction.share(isGreen) > 0);

  const cycle =
    "r = 1/4 - x^2 - y^2\nx' = 8 r x - y\ny' = 8 r y + x\nx, y in [-1, 1]\nfind: attractor\ndegree: 8";
  const attractor = await draw(visit, cycle, /v₁, v₂ ≥ 0.*Simulated: attractor/);
  attractor.assertSet(
    [
      [0.3, 0.3],
      [-0.4, 0],
    ],
    [
      [0.85, 0.85],
      [-0.9, 0],
    ],
  );

  const map = await draw(
    visit,
    "x+ = 2(x^2 - y^2)\ny+ = 4 x y\nx, y in [-1, 1]\ndegree: 8",
    /outer set.*(node|focus|saddle)/,
  );
  map.assertSet([[0.3, 0.2]], [[0.85, 0.85]]);

  const line = await draw(visit, "x' = x(x^2 - 1/4)\nx in [-1, 1]\ndegree: 12", /^The line.*outer set/);
  line.assertSet(
    [
      [0.4, 0.5],
      [-0.4, 0.5],
    ],
    [
      [0.9, 0.5],
      [-0.9, 0.5],
    ],
  );

  const spring = "x' = y\ny' = -x - y\nx, y in [-2, 2]\ndegree: 6\n";
  const start = "start: x^2 + y^2 <= 1\nhorizon: 2\n";
  const limit = "r = 1 - x^2 - y^2\nx' = r x - y\ny' = r y + x\nx, y in [-2, 2]\ndegree: 6\n";
  for (const [text, sign, side] of [
    [`${spring}${start}find: max x`, /bound x ≤/, 1],
    [`${spring}${start}find: min x`, /bound x ≥/, -1],
    [`${limit}find: max mean x^2`, /bound mean of x² ≤/, 1],
    [`${limit}find: min mean x^2`, /bound mean of x² ≥/, -1],
  ] as const) {
    const shot = await draw(visit, text, sign);
    const { value } = await answerOf(visit.page);
    const [from, to, low, high] = shot.frame.window;
    const at = (y: number): [number, number] => [from + 0.3 * (to - from), y];
    assert.ok(shot.shareAt(at(value), isBlue) > 0.02, `${sign} has no line`);
    assert.equal(shot.shareAt(at(value + 0.05 * side * (high - low)), isOrange), 0);
    assert.ok(shot.share(isOrange) > 0, `${sign} has no trajectory`);
  }

  const failed = await draw(
    visit,
    "x' = x\ny' = -y\nfind: max x^2\nstart: x^2 + y^2 <= 1\ndegree: 4",
    /x².*no bound/,
  );
  assert.equal((await answerOf(visit.page)).status, "failed");
  assert.match(await visit.page.locator(".answer .remark").innerText(), /\. .*Add a box/);
  assert.equal(failed.share(isBlue), 0);
});
