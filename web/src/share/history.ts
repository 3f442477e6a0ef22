// Back, Forward and reload. Each problem has an entry of its own in its tab's history, and so does the first
// edit of one that an address names: the address bar never names a text other than the one on the screen.
import { explain } from "../engine/messages";
import type { App } from "../page/app";
import { attempt, newId } from "../page/own-texts";
import type { State, View } from "../session/state";
import { asView, formatAddress, isAddress, pageUrl, parseAddress } from "./address";
import { fromAddress, type Opening, show } from "./open";
import { isCostly, recall } from "./recent";
import { isSingleFile, packedResult } from "./single-file";

/** Safari allows a page 100 changes to its history in 30 seconds. */
const WRITE_INTERVAL_MS = 400;
/** Past this, an address is of no use to paste, and the entry alone holds the text. */
const LONGEST_ADDRESS = 8000;

/** What an entry of the history holds. */
interface Entry {
  id: string;
  text: string;
  view: View;
  /** The key among the recent results of its answer, if that would take long to find again. */
  result?: string;
}

/** An entry is written only so often. Until then, the tab's storage has its newer text under this key. */
const unwrittenKey = (id: string): string => `corral.unwritten.${id}`;

function entryOf(id: string, state: State): Entry {
  const { text, view, answer } = state;
  const isWorthRecalling = answer?.text === text && !answer.draft && !answer.interim && isCostly(state);
  return { id, text, view, result: isWorthRecalling ? answer.result.problem : undefined };
}

function presentEntry(): Entry | null {
  const entry: Partial<Entry> | null = history.state;
  if (typeof entry?.text !== "string") return null;
  const { id = newId(), result } = entry;
  const text = attempt(() => sessionStorage.getItem(unwrittenKey(id))) ?? entry.text;
  return { id, text, view: asView(entry.view), result: text === entry.text ? result : undefined };
}

/** What the present entry stands for, or null if it is a plain visit. */
async function presentOpening(app: App): Promise<Opening | null> {
  const entry = presentEntry();
  const result = entry?.result ? await recall(entry.result) : null;
  if (entry && result) return { result, text: entry.text, view: entry.view };
  if (isAddress(location.hash)) {
    const opening = await fromAddress(app, parseAddress(location.hash));
    return { ...opening, view: entry?.view ?? opening.view };
  }
  if (isSingleFile() && !location.search) return packedResult();
  return entry && { text: entry.text, view: entry.view };
}

/** Keeps the history and the session in step. It says whether it opens the first problem itself. */
export function followHistory(app: App): boolean {
  const { session } = app;
  /** Counts the moves through the history, so that a slow one can see that it was overtaken. */
  let moves = 0;
  /** While a move is under way, the screen is not yet that of the present entry. */
  let moving = false;
  let id = newId();
  let pause: ReturnType<typeof setTimeout> | undefined;

  const write = (method: "pushState" | "replaceState", state: State, url = location.href): void => {
    try {
      history[method](entryOf(id, state), "", url);
      sessionStorage.removeItem(unwrittenKey(id));
    } catch {
      // The browser has had too many changes, or too large a one. The screen loses nothing.
    }
  };
  const saveSoon = (): void => {
    if (pause !== undefined) return;
    const saved = session.state;
    write("replaceState", saved);
    pause = setTimeout(() => {
      pause = undefined;
      if (!moving && session.state !== saved) saveSoon();
    }, WRITE_INTERVAL_MS);
  };

  const arrive = async (): Promise<void> => {
    const move = ++moves;
    moving = true;
    id = presentEntry()?.id ?? newId();
    let arrived = false;
    try {
      const opening = await presentOpening(app);
      if (move !== moves) return;
      if (opening) await show(app, opening);
      else app.openDefault();
      arrived = true;
    } catch (error) {
      if (move !== moves) return;
      app.notify(explain(error), "fault");
    }
    if (move !== moves) return;
    moving = false;
    if (arrived) write("replaceState", session.state);
  };

  session.subscribe((state, before) => {
    if (moving) return;
    const named = isAddress(location.hash) || (isSingleFile() && !location.search);
    const bare = pageUrl() + (isSingleFile() ? "?edited" : "");
    const isOpened = state.opened !== before.opened;
    const isEdited = state.text !== before.text;
    if ((state.problem !== before.problem && (before.problem > 0 || named)) || (isEdited && named)) {
      const hash = isOpened && formatAddress({ source: "problem", value: state.text, options: {} });
      if (before.problem > 0) write("replaceState", before);
      id = newId();
      write("pushState", state, hash && hash.length <= LONGEST_ADDRESS ? pageUrl() + hash : bare);
    } else if (isEdited || state.view !== before.view || state.answer !== before.answer) {
      attempt(() => sessionStorage.removeItem(unwrittenKey(id))); // where the next line fails, no older text stays
      attempt(() => sessionStorage.setItem(unwrittenKey(id), state.text));
      saveSoon();
    }
  });

  addEventListener("popstate", () => {
    // A link within the page, such as one that skips to the editor, opens nothing.
    if (!location.hash || isAddress(location.hash)) arrive();
  });
  const supplied = isAddress(location.hash) || isSingleFile() || presentEntry() !== null;
  if (supplied) arrive();
  return supplied;
}
