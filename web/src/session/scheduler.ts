import { type Bytes, explain, isCancelled } from "../engine/messages";
import type { Job, Pool } from "../engine/pool";
import { checkRequest, solveRequest } from "../engine/requests";
import type { Problem, Reading, Report, Result } from "../engine/wire";
import { adopted, KeptAnswers, slackOf } from "./answers";
import { type Answer, currentReading, type Store, secondsOf } from "./state";

/** A problem estimated at more than this waits for Solve. */
export const UNASKED_SECONDS = 10;
/** A solve this short follows a slider: it starts at once, and is let finish when the slider moves on. */
const QUICK_SECONDS = 0.6;
/** The text counts as at rest after this long. */
const PAUSE_MS = 350;
/** A second Stop this soon after the first is a double click. */
const DOUBLE_CLICK_MS = 700;

interface Run {
  job: Job<Result>;
  /** The latest text that states its problem, and that problem once it has been read. */
  text: string;
  problem?: Problem;
  /** When it stops counting as quick, and when Stop was pressed, on the clock of performance.now. */
  quickUntil: number;
  stoppedAt?: number;
  draft?: boolean;
}

function answerOf({ text, problem }: Run, result: Result, file: Bytes): Answer {
  return { text, identity: problem?.identity, result, file, checked: true };
}

function isQuick(reading: Reading | null): boolean {
  return (reading?.cost?.seconds ?? Infinity) <= QUICK_SECONDS;
}

/** Decides when a session's text is solved, and runs its solves and checks, one at a time. */
export class Scheduler {
  /** Gives the view of the picture that is on the screen, if there is one. */
  pictured: () => object | undefined = () => undefined;
  private run: Run | null = null;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** Whether Solve was pressed for the present text, before it had been read. */
  private asked = false;
  /** When the text will count as at rest, on the clock of performance.now. */
  private restsAt = 0;
  private readonly kept = new KeptAnswers();
  private readonly pool: Pool;
  private readonly store: Store;

  constructor(pool: Pool, store: Store) {
    this.pool = pool;
    this.store = store;
    store.subscribe(({ text, opened }, before) => {
      if (text !== before.text && opened === before.opened) this.textChanged();
    });
  }

  /** Whether drafts follow a slider. It seldom changes the cost, so they do not wait for a reading. */
  get isDrafting(): boolean {
    const { origin, reading } = this.store.state;
    return origin === "slid" && isQuick(reading);
  }

  /** The text has changed, and is yet to be read. */
  textChanged(): void {
    clearTimeout(this.timer);
    this.asked = false;
    this.restsAt = performance.now() + PAUSE_MS;
    // The search that began as a slider rested must not hold it up when it moves on.
    if (this.isDrafting && this.run && !this.run.draft && this.run.problem?.effort) this.abandon();
    if (this.run) return;
    if (this.isDrafting) this.solve(true);
    else this.store.update({ activity: "reading" });
  }

  /** No more keys are expected, so the text is solved as soon as it has been read. */
  skipPause(): void {
    this.restsAt = 0;
  }

  /** Does what the text calls for, once it has been read. A solve goes on while the text has faults or states its problem. */
  reconsider(): void {
    clearTimeout(this.timer);
    const { state } = this.store;
    const reading = currentReading(state);
    if (reading?.cost && reading.problem) this.recognise(reading.problem);
    if (this.run && reading?.cost && this.run.text !== state.text) {
      const patience = this.run.quickUntil - performance.now();
      if (patience > 0 && !this.asked) this.timer = setTimeout(() => this.reconsider(), patience);
      else this.abandon();
    }
    if (this.run?.draft && this.run.text === reading?.text && !isQuick(reading)) this.abandon();
    if (this.run) return;

    const answer = this.kept.find(state.answer, state.text, reading?.cost && reading.problem);
    if (!reading && this.isDrafting && !this.asked) {
      if (answer) this.settle(answer);
      else this.solve(true);
    } else if (!reading) this.store.update({ activity: "reading" });
    else if (reading.cost && this.asked) this.solve(false);
    else if (answer) this.settle(answer);
    else if (!reading.cost) this.store.update({ activity: "idle" });
    else this.offer(reading);
  }

  /** Solves the text whatever it costs. */
  ask(): void {
    if (this.run?.text === this.store.state.text) return;
    this.asked = true;
    this.store.update({ trouble: null });
    this.reconsider();
  }

  /** Asks for the best result so far. A second call ends the solve at once, with the best that was already proved. */
  stop(): void {
    const { run } = this;
    if (!run) return;
    if (run.stoppedAt === undefined) run.job.stop();
    else if (performance.now() - run.stoppedAt > DOUBLE_CLICK_MS) run.job.cancel();
    run.stoppedAt ??= performance.now();
    this.store.update({ activity: "stopping" });
  }

  /** Gives up all work. */
  abandon(): void {
    clearTimeout(this.timer);
    this.run?.job.abandon();
    this.run = null;
  }

  /** Has the checker judge an answer that came from a file. */
  check({ text, file }: Answer): void {
    const run: Run = { job: this.pool.run(checkRequest, null, { buffers: [file] }), text, quickUntil: 0 };
    this.store.update({ activity: "checking" });
    this.follow(run, (result) => answerOf(run, result, file));
  }

  /** Solves a draft's text in full, so that the answer at rest is the one that a link gives. Nothing is marked as busy. */
  async finish(draft: Answer): Promise<Answer> {
    const { value: result, buffers } = await this.pool.run(solveRequest, { text: draft.text }).done;
    const { text, identity } = draft;
    const answer = { text, identity, result, file: buffers[0] ?? new Uint8Array(), checked: true };
    if (this.store.state.answer === draft) this.store.update({ answer });
    return answer;
  }

  /** Tells the work that began before the text was read what its problem is, and follows a text that still states it. */
  private recognise(problem: Problem): void {
    const { run } = this;
    const { text, answer } = this.store.state;
    if (run && (run.text === text || run.problem?.identity.solve === problem.identity.solve)) {
      Object.assign(run, { text, problem });
      const isOwn = answer?.identity?.solve === problem.identity.solve;
      if (answer && isOwn) this.store.update({ answer: adopted(answer, text, problem) });
    } else if (answer?.text === text && !answer.identity) {
      answer.identity = problem.identity; // nothing that is shown changes
      if (answer.checked) this.kept.add(answer);
    }
  }

  private offer(reading: Reading): void {
    const { origin } = this.store.state;
    const follows = (origin === "set" || origin === "slid") && isQuick(reading);
    if (secondsOf(reading) > UNASKED_SECONDS && !this.isDrafting) this.store.update({ activity: "waiting" });
    else if (follows || origin === "opened") this.solve(follows);
    else {
      this.timer = setTimeout(() => this.solve(false), this.restsAt - performance.now());
      this.store.update({ activity: "reading" });
    }
  }

  private settle(answer: Answer): void {
    const reading = currentReading(this.store.state);
    const finish = (): void => {
      if (reading?.problem?.effort) this.solve(false);
      else this.finish(answer).catch(() => {}); // the draft stands
    };
    const isDue = reading && answer.draft && !answer.stopped && secondsOf(reading) <= UNASKED_SECONDS;
    if (isDue) this.timer = setTimeout(finish, PAUSE_MS);
    this.store.update({ answer, activity: "idle" });
  }

  /** A solve that follows a control is let finish when the control moves on. */
  private solve(follows: boolean): void {
    const { text, origin } = this.store.state;
    const draft = follows && origin === "slid";
    const onProgress = ({ steps, improved }: Report, [file]: Bytes[]): void => {
      if (this.run !== run) return;
      if (steps) this.store.update({ steps: [...this.store.state.steps, ...steps] });
      if (!improved || !file) return;
      const answer = this.interim(adopted(answerOf(run, improved, file), run.text, run.problem), run);
      if (answer) this.store.update({ answer: { ...answer, interim: true } });
    };
    const view = draft ? this.pictured() : undefined;
    const chosen = draft ? this.store.state.answer?.result.steps : undefined;
    const discount = chosen?.filter((step) => step.discount && !step.argument).at(-1)?.discount;
    const job = this.pool.run(
      solveRequest,
      { text, skipEstimates: draft, draft, discount, view },
      { onProgress },
    );
    const problem = currentReading(this.store.state)?.problem;
    const quickUntil = draft || (follows && !problem?.effort) ? performance.now() + 2000 * QUICK_SECONDS : 0;
    const run: Run = { job, text, problem, quickUntil, draft };
    this.asked = false;
    this.follow(run, (result, buffer) => {
      const stopped = run.stoppedAt !== undefined;
      const answer = { ...answerOf(run, result, buffer), stopped };
      const sketch = view && buffer.length > 0 ? { view, json: buffer } : undefined;
      if (draft) return { ...answer, file: new Uint8Array(), draft, sketch };
      return (stopped && this.betterThan(answer, run)) || answer;
    });
    this.store.update({ activity: "solving", steps: [], trouble: null });
  }

  /** What to show when a search has found an answer, or nothing where the one on the screen is its own and tighter. */
  private interim(found: Answer, run: Run): Answer | undefined {
    const shown = this.store.state.answer;
    const slack = ({ result }: Answer): number => slackOf(result, run.problem?.isLower);
    if (shown?.checked && shown.text === run.text) return slack(found) < slack(shown) ? found : undefined;
    return this.betterThan(found, run) ?? found;
  }

  /** The answer at hand that a run which was cut short does not beat, as the answer of that run. */
  private betterThan(found: Answer | null, { text, problem }: Run): Answer | undefined {
    const held = problem && this.kept.best(this.store.state.answer, problem);
    if (!held) return undefined;
    const isFinished = !held.stopped && !held.interim;
    const gain =
      slackOf(held.result, problem.isLower) - (found ? slackOf(found.result, problem.isLower) : Infinity);
    if (gain > 0 || (gain === 0 && !isFinished)) return undefined;
    const stopped = !isFinished || held.identity?.solve !== problem.identity.solve;
    return { ...adopted(held, text, problem), identity: problem.identity, interim: false, stopped };
  }

  private follow(run: Run, toAnswer: (result: Result, buffer: Bytes) => Answer): void {
    const conclude = (answer: Answer): void => {
      this.kept.add(answer);
      this.store.update({ answer });
      this.reconsider();
    };
    this.run = run;
    run.job.done.then(
      ({ value, buffers: [buffer = new Uint8Array()] }) => {
        if (this.run !== run) return;
        this.run = null;
        conclude(adopted(toAnswer(value, buffer), run.text, run.problem));
      },
      (error: unknown) => {
        if (this.run !== run) return;
        this.run = null;
        const { state } = this.store;
        const held = run.draft ? undefined : this.betterThan(null, run);
        const trouble = isCancelled(error) ? "Stopped before a bound was proved." : explain(error);
        if (held) conclude(held);
        else if (run.text !== state.text) this.reconsider();
        if (run.text !== state.text || (held && isCancelled(error))) return;
        // The reading will tell of a fault in a draft's text, with its place.
        const isUnread = run.draft && !currentReading(state);
        this.store.update(isUnread ? { activity: "reading" } : { trouble, activity: "idle" });
      },
    );
  }
}
