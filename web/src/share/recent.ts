// Recent results, in IndexedDB. Storage may be full or forbidden: then nothing is kept, and nothing else changes.
import type { Bytes } from "../engine/messages";
import { slackOf } from "../session/answers";
import type { Session } from "../session/session";
import { type State, secondsOf } from "../session/state";

/** The database's version is that of its records. A release that changes them must carry the old ones over. */
const VERSION = 1;
const DATABASE = "corral-results";
/** The list is apart from the files, so that showing it reads no file. */
const LIST = "list";
const FILES = "files";
/** This many are kept of cheap and of costly results each, so that playing with a slider drops no long solve. */
const KEPT = 8;
/** A solve that is estimated at over this is costly. */
const COSTLY_SECONDS = 3;
/** A cheap result is kept once it has been on the screen for this long. */
const SETTLE_MS = 1000;

export interface Recent {
  /** The problem with every setting, which is the key. */
  fullText: string;
  title: string;
  /** The answer in words. Records of the first release have none. */
  sentence?: string;
  settings: string;
  /** There where its solve was stopped: only a tighter result takes its place. */
  slack?: number;
  costly: boolean;
  /** Milliseconds since 1970. */
  time: number;
}

function outcome<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** Runs one transaction. It gives null if any of it failed. */
async function transact<T>(
  mode: IDBTransactionMode,
  work: (list: IDBObjectStore, files: IDBObjectStore) => Promise<T>,
): Promise<T | null> {
  let database: IDBDatabase | undefined;
  try {
    const opening = indexedDB.open(DATABASE, VERSION);
    opening.onupgradeneeded = () => {
      opening.result.createObjectStore(LIST, { keyPath: "fullText" });
      opening.result.createObjectStore(FILES);
    };
    database = await outcome(opening);
    const transaction = database.transaction([LIST, FILES], mode);
    const ended = new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = reject;
    });
    const [value] = await Promise.all([
      work(transaction.objectStore(LIST), transaction.objectStore(FILES)),
      ended,
    ]);
    return value;
  } catch {
    return null;
  } finally {
    database?.close();
  }
}

async function newestFirst(list: IDBObjectStore): Promise<Recent[]> {
  return (await outcome<Recent[]>(list.getAll())).sort((a, b) => b.time - a.time);
}

/** The results that are kept, newest first, or null where the browser keeps none. */
export function recentResults(): Promise<Recent[] | null> {
  return transact("readonly", newestFirst);
}

export async function recall(fullText: string): Promise<Bytes | null> {
  return (await transact("readonly", (_, files) => outcome<Bytes | undefined>(files.get(fullText)))) ?? null;
}

async function remember(recent: Recent, file: Bytes): Promise<void> {
  await transact("readwrite", async (list, files) => {
    const held = await outcome<Recent | undefined>(list.get(recent.fullText));
    if (held && (recent.slack ?? -Infinity) > (held.slack ?? -Infinity)) return;
    files.put(file, recent.fullText);
    list.put(recent);
    const alike = (await newestFirst(list)).filter(({ costly }) => costly === recent.costly);
    for (const { fullText } of alike.slice(KEPT)) {
      list.delete(fullText);
      files.delete(fullText);
    }
  });
}

export async function forgetAll(): Promise<void> {
  await transact("readwrite", async (list, files) => {
    list.clear();
    files.clear();
  });
}

export function isCostly({ reading, answer }: State): boolean {
  return Math.max(secondsOf(reading), answer?.result.times.total ?? 0) > COSTLY_SECONDS;
}

/** Keeps each result that the session settles on. */
export function keepRecent(session: Session): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  session.subscribe((state, before) => {
    const { answer, reading } = state;
    if (answer === before.answer && reading === before.reading) return;
    if (!answer?.checked || answer.draft || answer.interim || answer.result.status === "failed") return;
    if (!reading?.problem || reading.text !== answer.text) return;
    const { title, question, isLower, effort } = reading.problem;
    const { degree, sparsity } = answer.result.size;
    const lines = answer.text.split("\n").filter((line) => /^\s*[^#\s]/.test(line));
    const recent = {
      fullText: answer.result.problem,
      title: title || lines.slice(0, 4).join("; ").slice(0, 120),
      sentence: answer.result.sentence,
      slack: answer.stopped ? slackOf(answer.result, isLower) : undefined,
      settings: effort ? `${question}, effort ${effort}` : `${question}, degree ${degree}, ${sparsity}`,
      costly: isCostly(state),
      time: Date.now(),
    };
    clearTimeout(timer);
    if (recent.costly) remember(recent, answer.file);
    else timer = setTimeout(remember, SETTLE_MS, recent, answer.file);
  });
}
