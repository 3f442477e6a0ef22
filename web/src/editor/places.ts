import type { Text } from "@codemirror/state";
import type { Span } from "../engine/wire";

/** The reader counts columns in code points, and the editor in UTF-16 units. */
function offsetOf(doc: Text, lineNumber: number, column: number): number {
  if (lineNumber > doc.lines) return doc.length;
  const line = doc.line(Math.max(1, lineNumber));
  const before = Math.max(0, column - 1);
  if (!/[\ud800-\udbff]/.test(line.text)) return line.from + Math.min(before, line.length);
  return line.from + [...line.text].slice(0, before).join("").length;
}

export function rangeOf(doc: Text, span: Span): { from: number; to: number } {
  const from = offsetOf(doc, span.line, span.column);
  return { from, to: Math.max(from, offsetOf(doc, span.endLine, span.endColumn)) };
}

/** The one change that turns a text into another, so that the cursor and the marks around it stay. */
export function difference(before: string, after: string): { from: number; to: number; insert: string } {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) start++;
  let end = 0;
  while (end < shorter - start && before.at(-1 - end) === after.at(-1 - end)) end++;
  return { from: start, to: before.length - end, insert: after.slice(start, after.length - end) };
}
