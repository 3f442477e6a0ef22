import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { startCompletion } from "@codemirror/autocomplete";
import type { Key, Reading } from "../engine/wire";

function keyOption({ name, help, values }: Key): Completion {
  return {
    label: `${name}:`,
    detail: help,
    apply(view, _, from, to): void {
      view.dispatch({
        changes: { from, to, insert: `${name}: ` },
        selection: { anchor: from + name.length + 2 },
      });
      if ((values?.length ?? 0) > 1) startCompletion(view);
    },
  };
}

/** Offers keys at the start of a line, a key's values after it, and the text's own names anywhere. */
export function complete(context: CompletionContext, reading: Reading | null): CompletionResult | null {
  const line = context.state.doc.lineAt(context.pos);
  const before = line.text.slice(0, context.pos - line.from);
  if (!reading || before.includes("#")) return null;

  const [, keyName = "", typed = ""] = /^\s*(\w+)\s*:\s*(.*)$/.exec(before) ?? [];
  const values = reading.keys.find((key) => key.name === keyName.toLowerCase())?.values ?? [];
  const fitting = values.filter((value) => value.startsWith(typed));
  if (fitting.length && !fitting.includes(typed) && (typed || values.length > 1 || context.explicit)) {
    return { from: context.pos - typed.length, options: fitting.map((label) => ({ label })), filter: false };
  }
  if (keyName.toLowerCase() === "title") return null;

  // A whole name, or a single letter, is most likely meant as it stands, and Enter must still end the line.
  const word = /\p{L}[\p{L}\d_]*$/u.exec(before)?.[0] ?? "";
  const finished = word.length < 2 || reading.names.some(({ name }) => name === word);
  if (finished && !context.explicit) return null;
  const names = reading.names.map(({ name, kind }): Completion => ({ label: name, detail: kind }));
  const keys = before.trimStart() === word ? reading.keys.map(keyOption) : [];
  const options = [...keys, ...names].filter(({ label }) => label.startsWith(word));
  return { from: context.pos - word.length, options, filter: false };
}
