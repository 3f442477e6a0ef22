import { type Bytes, explain } from "../engine/messages";
import type { Pool } from "../engine/pool";
import { editRequest, fixRequest, openRequest, readRequest } from "../engine/requests";
import type { Fix, Reading } from "../engine/wire";
import { Scheduler } from "./scheduler";
import { type Answer, currentReading, type Listener, type State, Store, type View } from "./state";

/** While a slider moves, the text is read and typeset only this often, which leaves the time to its solves. */
const SLIDING_MS = 300;
/** It is read sooner if the slider rests this long. */
const RESTED_MS = 80;

/** In seconds: the default of the key "effort", and its limit. */
const FIRST_EFFORT = 5;
export const MOST_EFFORT = 3600;

/** A view without its zooms and slices, which would hide a picture of another range. */
function unzoomed(view: View): View {
  const isPlain = (value: unknown): value is View =>
    typeof value === "object" && !!value && !Array.isArray(value);
  return Object.fromEntries(
    Object.entries(view)
      .filter(([key]) => key !== "camera" && key !== "slice")
      .map(([key, value]) => [key, isPlain(value) && key !== "values" ? unzoomed(value) : value]),
  );
}

interface Typing {
  /** Whether the text takes the place of the last. It is then a new problem, with neither its answer nor its view. */
  replaces: boolean;
  pasted: boolean;
}

/** One problem and its answer. It touches no DOM, and any number of sessions can share a pool. */
export class Session {
  private readonly store = new Store();
  private readonly pool: Pool;
  private readonly scheduler: Scheduler;
  /** The settings that controls have asked for, and that the text does not have yet. */
  private readonly wanted = new Map<string, string>();
  private editing = false;
  private reading = false;
  /** The text that the last slide made, and the place of its value there. */
  private slid: { name: string; text: string; place: [number, number] } | undefined;
  /** The range that the view was chosen for. */
  private frame: string | undefined;
  /** The timers of a reading that waits for a slider. */
  private delays: ReturnType<typeof setTimeout>[] = [];

  constructor(pool: Pool) {
    this.pool = pool;
    this.scheduler = new Scheduler(pool, this.store);
  }

  get state(): State {
    return this.store.state;
  }

  /** Whether a control is ahead of the text, which must then not pull it back. */
  get isSetting(): boolean {
    return this.editing;
  }

  /** Calls the listener after every change. Fields are replaced, never mutated, so compare them with !==. */
  subscribe(listener: Listener): () => void {
    return this.store.subscribe(listener);
  }

  /** Opens another problem, and solves it unless it is costly. A reading that is known saves waiting for one. */
  open(text: string, view: View = {}, known?: Reading): void {
    this.replace({
      text,
      view,
      answer: null,
      reading: known ? { ...known, text } : null,
      activity: "reading",
    });
    this.frame = known?.problem?.identity.frame;
    this.read();
  }

  /**
   * Shows a result file at once, and then checks it. Fails, and changes nothing, if it cannot be read.
   * The text that it was solved from, where this page knows that, stands in place of the file's own.
   */
  async openResult(file: Bytes, view: View = {}, typed?: string): Promise<void> {
    const { opened } = this.state;
    const { value: result } = await this.pool.ask(openRequest, null, [file]);
    if (opened !== this.state.opened) return;
    const answer = { text: typed ?? result.problem, result, file, checked: false };
    this.replace({ text: answer.text, view, answer, reading: null, activity: "checking" });
    this.scheduler.check(answer);
    this.read();
  }

  /** Takes the text from the editor, and solves it unless it is costly: after a pause, or at once if it was pasted. */
  setText(text: string, { replaces, pasted }: Typing): void {
    const { problem, view } = this.state;
    const anew = {
      problem: problem + 1,
      answer: null,
      reading: null,
      view: view.tab ? { tab: view.tab } : {},
    };
    this.change(text, "typed", replaces ? anew : {});
    if (pasted) this.scheduler.skipPause();
  }

  /** Makes a mend that came with the reading of a text, if that text still stands. */
  async fix(text: string, fix: Fix): Promise<void> {
    try {
      const { value } = await this.pool.ask(fixRequest, { text, fix });
      if (text === this.state.text) this.change(value, "set");
      this.scheduler.skipPause();
    } catch (error) {
      this.store.update({ trouble: explain(error) });
    }
  }

  /** Changes a key or a parameter in the text. Of a rush of values, the last wins. */
  async set(key: string, value: string): Promise<void> {
    this.wanted.set(key, value);
    if (this.editing) return;
    this.editing = true;
    for (const [key, value] of this.wanted) {
      this.wanted.delete(key);
      await this.edit(key, value);
    }
    this.editing = false;
  }

  /** Gives a parameter a number. Where its place is known, that needs no worker, and the solve begins at once. */
  slide(name: string, value: string): void {
    const { text } = this.state;
    const parameter = currentReading(this.state)?.problem?.parameters.find((one) => one.name === name);
    const { slid } = this;
    const place =
      slid?.text === text && slid.name === name ? slid.place : !parameter?.whole && parameter?.place;
    if (!place || this.editing) {
      void this.set(name, value);
      return;
    }
    const [from, to] = place;
    this.slid = {
      name,
      text: text.slice(0, from) + value + text.slice(to),
      place: [from, from + value.length],
    };
    this.change(this.slid.text, "slid");
  }

  /** Has each draft bring its scene, in the view that the function gives. */
  sketchIn(view: () => object | undefined): void {
    this.scheduler.pictured = view;
  }

  /** The answer, once it is no draft. */
  async finalAnswer(): Promise<Answer | null> {
    const { answer } = this.state;
    return answer?.draft ? this.scheduler.finish(answer) : answer;
  }

  /** Solves the text, whatever it costs. */
  solve(): void {
    this.scheduler.ask();
    this.read();
  }

  /** Searches for four times as long, or begins a search. */
  async tighten(): Promise<void> {
    const effort = this.state.reading?.problem?.effort ?? 0;
    await this.set("effort", `${Math.min(Math.max(4 * effort, FIRST_EFFORT), MOST_EFFORT)}`);
    this.solve();
  }

  stop(): void {
    this.scheduler.stop();
  }

  /** Replaces one entry of the view. */
  setView(key: string, value: unknown): void {
    this.store.update({ view: { ...this.state.view, [key]: value } });
  }

  private replace(change: Partial<State>): void {
    this.scheduler.abandon();
    this.wanted.clear();
    this.frame = undefined;
    this.store.update({
      ...change,
      origin: "opened",
      opened: this.state.opened + 1,
      problem: this.state.problem + 1,
      steps: [],
      trouble: null,
    });
    this.scheduler.textChanged();
  }

  private change(text: string, origin: State["origin"], more?: Partial<State>): void {
    if (text === this.state.text) return;
    this.store.update({ ...more, text, origin, trouble: null });
    this.readInTime();
  }

  private readInTime(): void {
    const read = (): void => {
      for (const timer of this.delays.splice(0)) clearTimeout(timer);
      this.read();
    };
    if (!this.scheduler.isDrafting) read();
    else {
      const [latest = setTimeout(read, SLIDING_MS), atRest] = this.delays;
      clearTimeout(atRest);
      this.delays = [latest, setTimeout(read, RESTED_MS)];
    }
  }

  private async edit(key: string, value: string): Promise<void> {
    const { text, problem } = this.state;
    try {
      const edited = await this.pool.ask(editRequest, { text, key, value });
      if (text === this.state.text) {
        const parameter = this.state.reading?.problem?.parameters.find(({ name }) => name === key);
        this.change(edited.value, parameter && !parameter.whole ? "slid" : "set");
      } else if (problem === this.state.problem && !this.wanted.has(key)) this.wanted.set(key, value);
    } catch (error) {
      this.store.update({ trouble: explain(error) });
    }
  }

  private takeReading(reading: NonNullable<State["reading"]>): void {
    const { view, origin } = this.state;
    const frame = reading.problem?.identity.frame ?? this.frame;
    const isReframed = this.frame !== undefined && frame !== this.frame && origin !== "slid";
    this.frame = frame;
    this.store.update({ reading, view: isReframed ? unzoomed(view) : view });
  }

  /** Reads the text, one request at a time, until the reading has caught up with it or another is due. */
  private async read(): Promise<void> {
    if (this.reading) return;
    this.reading = true;
    try {
      while (!currentReading(this.state)) {
        const { text, opened } = this.state;
        const { value } = await this.pool.ask(readRequest, { text });
        if (opened === this.state.opened) this.takeReading({ ...value, text });
        if (this.delays.length > 0) break;
      }
      this.scheduler.reconsider();
    } catch (error) {
      this.scheduler.abandon();
      this.store.update({ trouble: explain(error), activity: "idle" });
    } finally {
      this.reading = false;
    }
  }
}
