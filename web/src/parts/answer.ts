import type { Result } from "../engine/wire";
import { MOST_EFFORT, type Session } from "../session/session";
import { currentReading, isStale, isWorking, type State, secondsOf } from "../session/state";
import { button, h } from "./dom";
import { formatBytes, formatNumber, formatSeconds } from "./format";
import { watch, watchLasting } from "./watch";

/** A sentence that the build made for a text, to show until this browser has its own. */
export interface Preview {
  text: string;
  caption: string;
}

const VERDICTS = { proved: "Proved.", numerical: "Not proved.", failed: "" };

/** What is said beside the sentence: only this browser's checker can earn a "Proved". */
export function verdictOf({ answer }: State): { kind: string; words: string } {
  if (!answer) return { kind: "none", words: "" };
  if (!answer.checked) return { kind: "unchecked", words: "Not yet checked." };
  return { kind: answer.result.status, words: VERDICTS[answer.result.status] };
}

function sentenceOf(state: State, preview?: Preview): string {
  if (state.answer) return state.answer.result.caption;
  if (preview?.text === state.text) return preview.caption;
  if (isWorking(state)) return "Working it out…";
  return state.activity === "waiting" ? "This problem is ready to be solved." : "No answer yet.";
}

function progressOf({ steps, reading, answer, text }: State): string {
  const step = steps.at(-1);
  if (!step) return "Solving…";
  const effort = reading?.problem?.effort;
  if (effort) {
    const expected = effort > step.seconds ? ` of about ${formatSeconds(effort)}` : "";
    return `${answer?.text === text ? "Tightening" : "Searching"}: ${Math.floor(step.seconds)} s${expected}`;
  }
  const part = step.programs > 1 ? `subsystem ${step.program} of ${step.programs}, ` : "";
  const bound = step.bound === null ? "" : `, bound so far ${formatNumber(step.bound)}`;
  return `Solving: ${part}iteration ${step.iteration}${bound}`;
}

/** Whether the answer is that of the question's own program, which its size and its solver's record then describe. */
export function isOneRelaxation({ parts, steps = [] }: Result): boolean {
  return !!parts && steps.every(({ argument }, i) => argument === (i ? "absorbing set" : undefined));
}

function detailsOf(result: Result): string {
  const { size, times, status, steps = [] } = result;
  if (status !== "proved") return "";
  if (isOneRelaxation(result))
    return `Degree ${size.degree}, ${size.sparsity} mode, ${formatSeconds(times.total)}.`;
  return `A proof in ${steps.length} step${steps.length > 1 ? "s" : ""}, ${formatSeconds(times.total)}.`;
}

/** The small line under the sentence: what is going on, or what the reader should know. */
function remarkOf(state: State, busy: boolean): { kind: string; words: string } {
  const reading = currentReading(state);
  const stale = isStale(state) ? "The answer belongs to an earlier text. " : "";
  if (state.trouble) return { kind: "bad", words: state.trouble };
  if (state.activity === "stopping")
    return { kind: "plain", words: "Stopping, and proving the best bound so far…" };
  if (busy && state.activity === "solving") return { kind: "plain", words: progressOf(state) };
  if (busy && state.activity === "checking") return { kind: "plain", words: "Checking the proof…" };
  if (busy) return { kind: "plain", words: state.reading ? "Reading…" : "Loading the solver…" };
  if (state.activity === "waiting" && reading?.cost) {
    const cost = `${formatSeconds(secondsOf(reading))} and ${formatBytes(reading.cost.bytes)}`;
    return { kind: "warn", words: `${stale}This will take about ${cost}. Press Solve to begin.` };
  }
  const fault = reading?.faults[0];
  if (fault && state.answer?.text !== state.text) {
    return { kind: "bad", words: `${stale}Line ${fault.line}: ${fault.cause}` };
  }
  if (!state.answer) return { kind: "plain", words: "" };
  const { result, stopped } = state.answer;
  const why = result.status === "failed" && result.reason;
  const notes = [
    stopped && !/stopped/.test(`${why} ${result.advice}`) && "Stopped early.",
    why,
    ...(result.warnings ?? []),
    result.advice,
  ].filter(Boolean);
  return notes.length
    ? { kind: "warn", words: notes.join(" ") }
    : { kind: "plain", words: detailsOf(result) };
}

/** The attributes that scripts read. They are there only while the answer is that of the text, and no work is under way. */
function outcomeOf(state: State): { status?: string; value?: string; inner?: string; verdict?: string } {
  if (isWorking(state)) return {};
  if (!state.answer?.checked || isStale(state)) return state.trouble ? { status: "failed", value: "" } : {};
  const { status, bound, inner, verdict } = state.answer.result;
  return { status, value: `${bound ?? ""}`, inner: inner?.toString(), verdict };
}

function canTighten(state: State): boolean {
  const effort = currentReading(state)?.problem?.effort ?? MOST_EFFORT;
  const result = isStale(state) || isWorking(state) ? undefined : state.answer?.result;
  const isSettled = result?.status === "proved" && (result.bound === null || result.inner === result.bound);
  return !!result && !isSettled && effort < MOST_EFFORT;
}

function setData(element: HTMLElement, name: string, value: string | undefined): void {
  if (value === undefined) delete element.dataset[name];
  else if (element.dataset[name] !== value) element.dataset[name] = value;
}

/** Leaves unchanged words alone, or a screen reader would say them again. */
function setWords(element: HTMLElement, { kind, words }: { kind?: string; words: string }): void {
  if (element.textContent !== words) element.textContent = words;
  setData(element, "kind", kind);
}

/** The changes to the text that an answer advises, as buttons. */
function createFixes(session: Session): HTMLElement {
  const element = h("div", { class: "fixes" });
  watch(
    session,
    (state) => (isStale(state) || isWorking(state) ? undefined : state.answer?.result.fixes),
    (fixes = []) =>
      element.replaceChildren(
        ...fixes.map((fix) => button(fix.label, () => session.fix(session.state.text, fix))),
      ),
  );
  return element;
}

/** The answer in one sentence, what is going on, and the button that solves or stops. */
export function createAnswer(session: Session, preview?: Preview): HTMLElement {
  const sentence = h("span");
  const verdict = h("strong", { class: "verdict" });
  const output = h("output", { id: "bound", class: "sentence" }, sentence, " ", verdict);
  const remark = h("p", { class: "remark" });
  const action = button("Solve", () => (action.textContent === "Solve" ? session.solve() : session.stop()));
  const tighten = button("Tighten", () => session.tighten(), {
    class: "tighten",
    title: "Search for longer",
  });
  const actions = h("div", { class: "actions" }, action, tighten);
  const element = h("div", { class: "answer" }, h("div", {}, output, remark, createFixes(session)), actions);

  let busy = false;
  const render = (): void => {
    const { state } = session;
    const { status, value, inner, verdict: finding } = outcomeOf(state);
    const running = busy && state.activity !== "reading";
    setWords(sentence, { words: sentenceOf(state, preview) });
    setWords(verdict, verdictOf(state));
    setWords(remark, remarkOf(state, busy));
    setWords(action, { words: state.activity === "stopping" ? "Abandon" : running ? "Stop" : "Solve" });
    setData(output, "value", value);
    setData(output, "inner", inner);
    setData(output, "verdict", finding);
    setData(output, "status", status);
    output.toggleAttribute("data-draft", !!status && !!state.answer?.draft);
    tighten.disabled = !canTighten(state);
    action.classList.toggle("primary", state.activity === "waiting");
    element.classList.toggle("busy", busy);
    element.classList.toggle("stale", isStale(state) && (busy || !isWorking(state)));
  };
  watchLasting(session, isWorking, (lasting) => {
    busy = lasting;
    render();
  });
  session.subscribe(render);
  return element;
}
