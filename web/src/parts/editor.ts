import { acceptCompletion, autocompletion } from "@codemirror/autocomplete";
import {
  history,
  historyKeymap,
  redo,
  redoDepth,
  standardKeymap,
  undo,
  undoDepth,
} from "@codemirror/commands";
import {
  Annotation,
  type ChangeSet,
  EditorState,
  type Extension,
  Prec,
  Transaction,
} from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { complete } from "../editor/completion";
import { colours, MOST_FAULTS, mark } from "../editor/marks";
import { difference, rangeOf } from "../editor/places";
import type { Fault, Fix } from "../engine/wire";
import type { Session } from "../session/session";
import { currentReading } from "../session/state";
import { button, h } from "./dom";
import { watch } from "./watch";

const HINT = "x' = y\ny' = -x - y + x^3\nx, y in [-2, 2]";

/** Marks a change that the session already has. */
const fromSession = Annotation.define<true>();

/** A change that takes away most of a text, and more than a few letters, begins another problem. */
function isReplacement(changes: ChangeSet): boolean {
  const LEAST_LENGTH = 10;
  let removed = 0;
  changes.iterChangedRanges((from, to) => {
    removed += to - from;
  });
  return removed > Math.max(LEAST_LENGTH, changes.length / 2);
}

function extensionsFor(session: Session): Extension {
  const solve = (): boolean => {
    session.solve();
    return true;
  };
  return [
    lineNumbers(),
    history(),
    colours,
    placeholder(HINT),
    autocompletion({ icons: false, override: [(context) => complete(context, session.state.reading)] }),
    Prec.high(
      keymap.of([
        { key: "Mod-Enter", run: solve },
        { key: "Tab", run: acceptCompletion },
      ]),
    ),
    keymap.of([...standardKeymap, ...historyKeymap]),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": "Problem text", tabindex: "0" }),
    EditorView.updateListener.of(({ docChanged, changes, transactions, state }) => {
      const typed = docChanged && !transactions.some((change) => change.annotation(fromSession));
      const pasted = transactions.some((change) => change.isUserEvent("input.paste"));
      if (typed) session.setText(state.doc.toString(), { replaces: isReplacement(changes), pasted });
    }),
  ];
}

/** Undo and Redo, as buttons for a phone, and as keys wherever no other field has a use for them. */
function createUndoBar(view: EditorView): [HTMLElement, Extension] {
  const back = button("Undo", () => undo(view), { class: "link", disabled: true });
  const forth = button("Redo", () => redo(view), { class: "link", disabled: true });
  addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase();
    const hasOwnUndo = (event.target as Element).closest?.("input[type=text], textarea, .cm-editor, dialog");
    if (!(event.ctrlKey || event.metaKey) || event.altKey || hasOwnUndo) return;
    if (key !== "z" && !(key === "y" && event.ctrlKey)) return;
    event.preventDefault();
    (key === "y" || event.shiftKey ? redo : undo)(view);
  });
  const follow = EditorView.updateListener.of(({ state }) => {
    back.disabled = undoDepth(state) === 0;
    forth.disabled = redoDepth(state) === 0;
  });
  return [h("div", { class: "undo" }, back, forth), follow];
}

function faultItem(view: EditorView, fault: Fault, kind: string, mend: (fix: Fix) => void): HTMLElement {
  const goThere = (): void => {
    const { from, to } = rangeOf(view.state.doc, fault);
    view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    view.focus();
  };
  const place = button(`Line ${fault.line}`, goThere, { class: "link" });
  const fixes = (fault.fixes ?? []).map((fix) => button(fix.label, () => mend(fix), { class: "fix" }));
  const offer = fixes.length ? h("div", { class: "fixes" }, ...fixes) : "";
  return h("li", { class: kind }, place, " ", h("span", {}, fault.cause), " ", fault.mend ?? "", offer);
}

/** The text, with its faults and notices below it. */
export function createEditor(session: Session): HTMLElement {
  const view = new EditorView();
  const [undoBar, followUndo] = createUndoBar(view);
  const extensions = [extensionsFor(session), followUndo];
  const list = h("ul", { class: "faults" });

  // Undo stops at the opening of a problem, so that it never turns one of the user's texts into another.
  watch(
    session,
    (state) => state.opened,
    () => {
      view.setState(EditorState.create({ doc: session.state.text, extensions }));
      list.replaceChildren();
    },
  );
  watch(
    session,
    (state) => state.text,
    (text) => {
      if (session.state.origin !== "set" && session.state.origin !== "slid") return;
      const changes = difference(view.state.doc.toString(), view.state.toText(text).toString());
      view.dispatch({ changes, annotations: [fromSession.of(true), Transaction.userEvent.of("input.type")] });
    },
  );
  // The editor may be in the midst of an update, and then takes no other.
  watch(session, currentReading, () =>
    queueMicrotask(() => {
      const reading = currentReading(session.state);
      if (!reading) return;
      mark(view, reading);
      const mend = (fix: Fix): void => void session.fix(reading.text, fix);
      list.replaceChildren(
        ...reading.faults.slice(0, MOST_FAULTS).map((fault) => faultItem(view, fault, "fault", mend)),
        ...reading.notices.slice(0, MOST_FAULTS).map((notice) => faultItem(view, notice, "notice", mend)),
      );
    }),
  );
  return h("div", { class: "editor" }, view.dom, undoBar, h("div", { "aria-live": "polite" }, list));
}
