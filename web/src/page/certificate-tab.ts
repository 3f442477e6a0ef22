import type { Request } from "../engine/messages";
import type { Result } from "../engine/wire";
import { isOneRelaxation, verdictOf } from "../parts/answer";
import { plotConvergence } from "../parts/convergence";
import { h } from "../parts/dom";
import { formatNumber, formatSeconds } from "../parts/format";
import { typesetLines } from "../parts/math";
import { isStale, type State } from "../session/state";
import type { Tab, TabApp, TabView } from "./app";

/** The scaled variables and the functions of a result, as lines of LaTeX. */
const formulasRequest: Request<Result, string[]> = { name: "formulas" };

/** Typesetting more lines than this at once would hold up the page. The exports have them all. */
const MOST_LINES = 30;
const MOST_ROWS = 24;
/** Fewer would have to be rounded outward, which is the engine's work. */
const ALL_DIGITS = 17;

const HEADINGS: Record<string, string> = {
  proved: "Theorem",
  unchecked: "The file’s claim, which is being checked",
};

/** The inequalities of a certificate, by the names of their identities. */
const INEQUALITIES: Record<string, string> = {
  forward: "The inequality along the dynamics",
  backward: "The same in reversed time",
  positive: "w ≥ 0",
  above: "w ≥ v + 1",
  target: "v ≥ 0 on the target",
  observable: "v bounds the observable",
  start: "The bound holds for v at the start",
  mean: "The inequality for the mean",
};

type Row = [label: string, value: string];

function table(rows: Row[]): HTMLElement {
  return h(
    "table",
    {},
    h(
      "tbody",
      {},
      ...rows.map(([label, value]) => h("tr", {}, h("th", { scope: "row" }, label), h("td", {}, value))),
    ),
  );
}

function list(items: string[] = [], kind: "ul" | "ol" = "ul"): HTMLElement[] {
  return items.length ? [h(kind, {}, ...items.map((item) => h("li", {}, item)))] : [];
}

function note(words: string): HTMLElement {
  return h("p", { class: "note" }, words);
}

/** A section with nothing in it is left out. */
function section(title: string, content: HTMLElement[]): HTMLElement[] {
  return content.length ? [h("h2", {}, title), ...content] : [];
}

function formulas(lines: string[], kind?: string): HTMLElement[] {
  const block = h("div", { class: kind });
  typesetLines(block, lines.slice(0, MOST_LINES));
  return lines.length > MOST_LINES ? [block, note("The LaTeX export has the rest.")] : [block];
}

function theorem(state: State, result: Result): HTMLElement[] {
  const { kind } = verdictOf(state);
  const lines = result.theorem ?? [];
  if (!lines.length) return [];
  const claim = result.premises ?? 0;
  return [
    h(
      "div",
      { class: "theorem", "data-kind": kind },
      h("h2", {}, HEADINGS[kind] ?? ""),
      ...formulas(lines.slice(0, claim), "given"),
      ...formulas(lines.slice(claim), "claim"),
    ),
  ];
}

function estimated(result: Result): Row[] {
  const { estimates: { volumes, best } = {}, measure = "volume" } = result;
  const about = (value: number, digits = 3): string => `≈ ${formatNumber(value, digits)}`;
  const rows: Row[] = [];
  if (volumes && volumes.true !== null)
    rows.push([`True ${measure}, from ${volumes.trajectories} trajectories`, about(volumes.true)]);
  if (volumes && isOneRelaxation(result))
    rows.push(
      [`Outer set v ≥ 0, from ${volumes.samples} points`, about(volumes.v)],
      [`Outer set w ≥ 1, from ${volumes.samples} points`, about(volumes.w)],
    );
  if (best)
    rows.push(
      ["The best that a search found", about(best.value, 6)],
      ["Its gap to the bound", about(best.gap)],
    );
  return rows;
}

function tightness(result: Result): HTMLElement[] {
  const { bound, inner, optimum, estimates } = result;
  if (bound === null || result.status !== "proved") return [];
  const guesses = estimated(result);
  const rows: Row[] = [...guesses, ["The bound", formatNumber(bound, ALL_DIGITS)]];
  if (inner !== undefined) rows.unshift(["The inner bound", formatNumber(inner, ALL_DIGITS)]);
  if (optimum !== undefined && optimum !== bound)
    rows.push(["The paper’s figure: the integral of w in the first relaxation", formatNumber(optimum, 6)]);
  if (estimates?.trivial !== undefined)
    rows.push(["What X gives by itself", formatNumber(estimates.trivial, 6)]);
  const caution = "Figures marked ≈ are estimates from simulation. They are no part of the proof.";
  return [table(rows), ...(guesses.length ? [note(caution)] : [])];
}

function repair({ parts = [], repair: cost = 0, status }: Result): HTMLElement[] {
  if (status !== "proved") return [];
  const residuals = parts.flatMap(({ residuals = [] }, i) =>
    residuals.map(
      ({ name, norm }): Row => [
        `${INEQUALITIES[name] ?? name}${parts.length > 1 ? `, subsystem ${i + 1}` : ""}`,
        formatNumber(norm, 2),
      ],
    ),
  );
  return [
    h(
      "p",
      {},
      "Each inequality behind the theorem is certified by sums of squares, which a solver gets only nearly right. The checker encloses what is left over, rounding outward, and shifts the functions by enough to cover it. These are the residuals.",
    ),
    table([...residuals.slice(0, MOST_ROWS), ["What the repair cost the bound", formatNumber(cost, 2)]]),
  ];
}

function solve({ steps, answer, activity }: State, result: Result): HTMLElement[] {
  const { size, solver, times } = result;
  if (result.status === "failed") return [];
  const time: Row = [
    "Time",
    `${formatSeconds(times.total)}, of which the proof took ${formatSeconds(times.proof)}`,
  ];
  if (!isOneRelaxation(result) || !size.blocks?.length) return [table([time])];
  const blocks = size.blocks.map(({ size, count }) => `${count}\u00a0of\u00a0size\u00a0${size}`);
  const rows: Row[] = [
    ["Degree and sparsity", `${size.degree}, ${size.sparsity}`],
    ["Gram blocks", blocks.slice(0, 6).join(", ") + (blocks.length > 6 ? ", …" : "")],
    ["Equations", `${size.rows}`],
    ["Solver", `${answer?.stopped ? "stopped" : solver.status}, after ${solver.iterations} iterations`],
    time,
  ];
  return [table(rows), ...(steps.length > 1 && activity === "idle" ? [plotConvergence(steps)] : [])];
}

function certificate(state: State, functions: string[]): HTMLElement[] {
  const result = state.answer?.result;
  if (!result) return [note("The theorem and its proof will stand here once the problem is solved.")];
  const stale = isStale(state) && "This belongs to an earlier text.";
  const callouts = [stale, result.reason, result.advice].filter(Boolean);
  const proved = verdictOf(state).kind === "proved";
  const chebyshev = functions.some((line) => line.includes("\\mathrm{T}_{"))
    ? "Tₖ is the Chebyshev polynomial of degree k. "
    : "";
  return [
    ...(callouts.length ? [h("p", { class: "callout" }, callouts.join(" "))] : []),
    ...theorem(state, result),
    ...section(proved ? "What is proved" : "What is claimed", list(result.claims)),
    ...section("What is not", list(result.caveats)),
    ...section("How tight it is", tightness(result)),
    ...section("The steps of the proof", (result.proof?.length ?? 0) > 1 ? list(result.proof, "ol") : []),
    ...section(
      "The functions",
      functions.length
        ? [
            ...formulas(functions),
            note(`${chebyshev}These are the leading digits of the first terms. The exports have them all.`),
          ]
        : [],
    ),
    ...section("The residuals, and their repair", isOneRelaxation(result) ? repair(result) : []),
    ...section("The solve", solve(state, result)),
  ];
}

function mount(panel: HTMLElement, { session, pool }: TabApp): TabView {
  const article = h("article", { class: "certificate" });
  panel.tabIndex = 0;
  panel.append(article);
  let visible = false;
  let shown: unknown[] = [];

  const render = async (): Promise<void> => {
    const { answer, activity } = session.state;
    const wanted = [answer, isStale(session.state), activity === "idle"];
    if (!visible || wanted.every((part, i) => part === shown[i])) return;
    shown = wanted;
    const reply =
      answer && answer.result.status !== "failed"
        ? await pool.ask(formulasRequest, answer.result).catch(() => null)
        : null;
    if (shown === wanted) article.replaceChildren(...certificate(session.state, reply?.value ?? []));
  };
  session.subscribe(render);
  return {
    setVisible(now: boolean): void {
      visible = now;
      render();
    },
  };
}

export const certificateTab: Tab = { id: "certificate", label: "Certificate", mount };
