import type { Bytes } from "../engine/messages";
import type { Identity, Progress, Reading, Result } from "../engine/wire";

/** A result, and the text that it belongs to. */
export interface Answer {
  text: string;
  /** That of the problem that was solved, once it is known. */
  identity?: Identity;
  result: Result;
  /** The result file, with its certificate. A draft has none. */
  file: Bytes;
  /** Whether this browser has run the checker on it. Until then, nothing may call it proved. */
  checked: boolean;
  /** Whether the user stopped its solve, so that the bound may not be the best of its degree. */
  stopped?: boolean;
  /** Whether it came in the midst of a search, which may yet find a better one. */
  interim?: boolean;
  /** Whether it follows a slider. It is proved, and gives way to a slightly tighter one once the slider rests. */
  draft?: boolean;
  /** The JSON of the scene that came with a draft, and the view that it is for. */
  sketch?: { view: object; json: Bytes };
}

export type Activity =
  | "idle"
  /** The text is being read, or its solve is about to begin. */
  | "reading"
  /** The problem is costly, and waits for Solve. */
  | "waiting"
  | "solving"
  | "stopping"
  | "checking";

/** How the user looks at the result: the open tab under "tab", and each tab's own JSON under its id. */
export type View = Readonly<Record<string, unknown>>;

export interface State {
  readonly text: string;
  /** How the text last changed: opened whole, typed, set by a control, or slid by a parameter that counts nothing. */
  readonly origin: "opened" | "typed" | "set" | "slid";
  /** Counts the problems and results that were opened whole. */
  readonly opened: number;
  /** Counts those, and the texts that were typed or pasted over another. Each is a problem of its own. */
  readonly problem: number;
  /** The latest reading, with the text that was read. It lags behind typing. */
  readonly reading: (Reading & { text: string }) | null;
  /** The last result. It stays while the text changes, has faults, or is being solved. */
  readonly answer: Answer | null;
  readonly activity: Activity;
  /** The iterations of the running or the last solve. */
  readonly steps: readonly Progress[];
  /** Why the last action came to nothing, as a sentence. */
  readonly trouble: string | null;
  readonly view: View;
}

export type Listener = (state: State, before: State) => void;

/** Holds a state, and tells of its changes. */
export class Store {
  state: State = {
    text: "",
    origin: "opened",
    opened: 0,
    problem: 0,
    reading: null,
    answer: null,
    activity: "idle",
    steps: [],
    trouble: null,
    view: {},
  };
  private told = this.state;
  private telling = false;
  private readonly listeners = new Set<Listener>();

  subscribe(listener: Listener): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** A change that a listener makes is told after the present one, so that all hear them in order. */
  update(change: Partial<State>): void {
    this.state = { ...this.state, ...change };
    if (this.telling) return;
    this.telling = true;
    try {
      while (this.told !== this.state) {
        const before = this.told;
        this.told = this.state;
        for (const listener of this.listeners) listener(this.told, before);
      }
    } finally {
      this.telling = false;
    }
  }
}

/** Whether the answer no longer belongs to the text. */
export function isStale({ answer, text }: State): boolean {
  return answer !== null && answer.text !== text;
}

/** The reading of the text as it stands, or null while that is under way. */
export function currentReading({ reading, text }: State): State["reading"] {
  return reading?.text === text ? reading : null;
}

export function isWorking({ activity }: State): boolean {
  return activity !== "idle" && activity !== "waiting";
}

/** About how long the solve of a reading takes, with its search. */
export function secondsOf(reading: Reading | null): number {
  return Math.max(reading?.cost?.seconds ?? 0, (reading?.cost && reading.problem?.effort) ?? 0);
}
