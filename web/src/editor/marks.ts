// Colours and underlines. Both come from the Go reader, and move with the text until it has read again.
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { Fault, Reading } from "../engine/wire";
import { rangeOf } from "./places";

/** Past this many faults, the rest are not worth the time that they take to show. */
export const MOST_FAULTS = 50;

const recolour = StateEffect.define<DecorationSet>();

export const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, { effects, changes }) =>
    effects.find((effect) => effect.is(recolour))?.value ?? marks.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

/** Marks the editor's text, which must be the one that was read. */
export function mark(view: EditorView, { tokens, faults, notices, usedLines }: Reading): void {
  const { doc } = view.state;
  const coloured = tokens.flatMap((token) => {
    const { from, to } = rangeOf(doc, token);
    return from < to ? Decoration.mark({ class: `token-${token.kind}` }).range(from, to) : [];
  });
  const used = new Set(usedLines);
  for (let line = 1; usedLines && line <= doc.lines; line++) {
    if (!used.has(line)) coloured.push(Decoration.line({ class: "unused" }).range(doc.line(line).from));
  }
  const diagnose = (list: Fault[], severity: Diagnostic["severity"]): Diagnostic[] =>
    list.slice(0, MOST_FAULTS).map((fault) => ({
      ...rangeOf(doc, fault),
      severity,
      message: `${fault.cause} ${fault.mend ?? ""}`,
    }));
  view.dispatch(setDiagnostics(view.state, [...diagnose(faults, "error"), ...diagnose(notices, "info")]), {
    effects: recolour.of(Decoration.set(coloured, true)),
  });
}
