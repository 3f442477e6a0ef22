import type { Progress } from "../engine/wire";
import { h, svg } from "./dom";
import { superscript } from "./format";

const [WIDTH, HEIGHT] = [280, 150];
const [LEFT, RIGHT, TOP, BOTTOM] = [40, WIDTH - 10, 8, HEIGHT - 20];
/** The axis covers these powers of ten, always, so that the curves' descent reads as progress. */
const [HIGHEST, LOWEST] = [2, -10];

const CURVES = [
  { name: "duality gap", style: "gap", of: (step: Progress) => step.gap },
  {
    name: "infeasibility",
    style: "residual",
    of: (step: Progress) => Math.max(step.primalResidual, step.dualResidual),
  },
];

function heightOf(power: number): number {
  const clamped = Math.min(HIGHEST, Math.max(LOWEST, power));
  return TOP + ((HIGHEST - clamped) / (HIGHEST - LOWEST)) * (BOTTOM - TOP);
}

function axes(iterations: number): SVGElement[] {
  const grid = [0, -4, -8].flatMap((power) => [
    svg("line", { class: "grid", x1: LEFT, x2: RIGHT, y1: heightOf(power), y2: heightOf(power) }),
    svg(
      "text",
      { x: LEFT - 5, y: heightOf(power) + 4, "text-anchor": "end" },
      power ? `10${superscript(power)}` : "1",
    ),
  ]);
  const below = (x: number, anchor: string, words: string): SVGElement =>
    svg("text", { x, y: HEIGHT - 5, "text-anchor": anchor }, words);
  return [
    ...grid,
    svg("path", { class: "axis", d: `M${LEFT} ${TOP}V${BOTTOM}H${RIGHT}` }),
    below(LEFT, "middle", "0"),
    below((LEFT + RIGHT) / 2, "middle", "iteration"),
    below(RIGHT, "middle", `${iterations}`),
  ];
}

/** Plots how the gap and the residuals of the latest program fell, on a logarithmic axis. */
export function plotConvergence(allSteps: readonly Progress[]): HTMLElement {
  const steps = allSteps.slice(
    Math.max(
      0,
      allSteps.findLastIndex((step, k) => step.iteration <= (allSteps[k - 1]?.iteration ?? 0)),
    ),
  );
  const reached = steps.at(-1)?.iteration ?? 0;
  const iterations = Math.max(20, 10 * Math.ceil(reached / 10));
  const curves = CURVES.map(({ style, of }) => {
    const points = steps.map(
      (step) =>
        `${LEFT + (step.iteration / iterations) * (RIGHT - LEFT)},${heightOf(Math.log10(Math.abs(of(step))))}`,
    );
    return svg("polyline", { class: style, points: points.join(" ") });
  });
  const description = `Convergence plot: after ${reached} iterations the gap is ${steps.at(-1)?.gap.toPrecision(1) ?? "unknown"}.`;
  return h(
    "figure",
    { class: "convergence" },
    svg(
      "svg",
      { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": description },
      ...axes(iterations),
      ...curves,
    ),
    h("figcaption", {}, ...CURVES.map(({ name, style }) => h("span", { class: style }, name))),
  );
}
