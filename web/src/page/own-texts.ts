import type { Session } from "../session/session";
import type { State } from "../session/state";

const FORMAT = 1;
const LAST_KEY = "corral.last";
const OWN_PREFIX = "corral.own.";
/** A text that has stood this long is kept as an earlier version when an edit takes any of it away. */
const PAUSE_MS = 300;
/** The earlier versions of one problem hold at most about this many characters. The oldest go first. */
const MOST_EARLIER = 40_000;

const UNKEPT =
  "This browser cannot keep your text: its storage is full or turned off. " +
  "Under Examples, save your problems to a file before you close this tab.";

export interface OwnText {
  key: string;
  text: string;
  /** In milliseconds since 1970. */
  saved: number;
  /** The newest first. */
  earlier: string[];
}

/** Runs an action on the storage, and gives undefined where that is full or forbidden. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** A record of the storage or of a stranger's file, if it is one. */
function parse(key: string, record: unknown): OwnText | undefined {
  const { text, saved, earlier } = (record ?? {}) as Record<string, unknown>;
  const versions = Array.isArray(earlier) ? earlier.filter((one) => typeof one === "string") : [];
  return typeof text === "string" ? { key, text, saved: Number(saved) || 0, earlier: versions } : undefined;
}

function load(key: string): OwnText | undefined {
  const record = attempt(() => JSON.parse(localStorage.getItem(key) ?? ""));
  return record?.format === FORMAT ? parse(key, record) : undefined;
}

function store({ key, ...record }: OwnText): boolean {
  const write = (): boolean => {
    localStorage.setItem(key, JSON.stringify({ format: FORMAT, ...record }));
    return true;
  };
  return attempt(write) ?? false;
}

export function newId(): string {
  return `${Date.now()}-${Math.random().toString(36).slice(2, 8)}`;
}

/** Whether a text has come from another by insertions alone. */
function grewFrom(text: string, old: string): boolean {
  let matched = 0;
  for (let i = 0; i < text.length; i++) if (text[i] === old[matched]) matched++;
  return matched === old.length;
}

function withVersion(earlier: string[], version: string): string[] {
  let length = -version.length;
  return [...new Set([version, ...earlier])].filter((text) => {
    length += text.length;
    return length <= MOST_EARLIER;
  });
}

/** Whether a file begins as those do that OwnTexts.toFile writes. */
export function isCollection(start: string): boolean {
  return /^\s*\{\s*"corralProblems"/.test(start);
}

/**
 * The texts that the user has typed. The first keystroke in an example or a link makes a new one, and so does
 * replacing a text. A tab writes over a stored text only if that is as this tab left it, so two never collide.
 */
export class OwnTexts {
  /** What the storage would not take is kept for as long as the page is open. */
  private readonly unstored = new Map<string, OwnText>();
  /** The stored text that this tab edits, as it last saw it. */
  private current: OwnText | undefined;
  /** The text at the last pause, for as long as the editor holds all of it. */
  private rested: string | undefined;
  private editedAt = 0;
  private hasAskedToPersist = false;

  constructor(
    session: Session,
    private readonly warn: (message: string) => void,
  ) {
    session.subscribe((state, before) => {
      if (state.problem !== before.problem) {
        this.current = this.list().find((own) => own.text === state.text);
        this.rested = undefined;
      }
      if (state.text !== before.text && state.opened === before.opened) this.edited(state, before);
    });
  }

  /** The text that was last edited or chosen. A link that was only looked at does not count. */
  get last(): string | undefined {
    return load(LAST_KEY)?.text;
  }

  remember(text: string): void {
    store({ key: LAST_KEY, text, saved: Date.now(), earlier: [] });
  }

  /** The newest first. */
  list(): OwnText[] {
    const keys = attempt(() => Object.keys(localStorage)) ?? [];
    const stored = keys.filter((key) => key.startsWith(OWN_PREFIX) && !this.unstored.has(key));
    return [...stored.flatMap((key) => load(key) ?? []), ...this.unstored.values()].sort(
      (a, b) => b.saved - a.saved,
    );
  }

  keep(own: OwnText): void {
    if (store(own)) this.unstored.delete(own.key);
    else {
      if (!this.unstored.has(own.key)) this.warn(UNKEPT);
      this.unstored.set(own.key, own);
    }
    // Otherwise a browser may clear the storage of a site that has not been visited for some days.
    if (!this.hasAskedToPersist) navigator.storage?.persist?.().catch(() => {});
    this.hasAskedToPersist = true;
  }

  remove(key: string): void {
    this.unstored.delete(key);
    attempt(() => localStorage.removeItem(key));
  }

  toFile(): File {
    const problems = this.list().map(({ key, ...record }) => record);
    return new File([JSON.stringify({ corralProblems: FORMAT, problems }, null, 1)], "corral-problems.json");
  }

  /** Adds the problems of a file that are not here already, and counts them. */
  addFile(content: string): number {
    const { corralProblems: format, problems } = attempt(() => JSON.parse(content)) ?? {};
    if (format > FORMAT) throw new Error("These problems were saved by a newer release of Corral.");
    if (!Array.isArray(problems)) throw new Error("This file of problems is damaged or cut off.");
    const known = new Set(this.list().map(({ text }) => text));
    const added = problems
      .flatMap((record) => parse(OWN_PREFIX + newId(), record) ?? [])
      .filter(({ text }) => !known.has(text));
    for (const own of added) this.keep(own);
    return added.length;
  }

  private edited({ text, origin, problem }: State, before: State): void {
    const [saved, current] = [Date.now(), this.current];
    if (saved - this.editedAt >= PAUSE_MS && problem === before.problem && current)
      this.rested = current.text;
    this.editedAt = saved;
    this.remember(text);
    // Clearing the editor leaves the problem as it was, and the next keystroke starts another.
    if (text.trim() === "") Object.assign(this, { current: undefined, rested: undefined });
    if (text.trim() === "" || (!current && origin !== "typed")) return;

    const stored = current && (this.unstored.get(current.key) ?? load(current.key));
    const isOurs = stored && stored.text === current.text;
    const own = { ...(isOurs ? stored : { key: OWN_PREFIX + newId(), earlier: [] }), text, saved };
    if (this.rested !== undefined && !grewFrom(text, this.rested)) {
      own.earlier = withVersion(own.earlier, this.rested);
      this.rested = undefined;
    }
    this.current = own;
    this.keep(own);
  }
}
