import type { Session } from "../session/session";
import type { State } from "../session/state";

/** Long enough that a slider's solves never flicker, and short enough to feel like an answer. */
const BLINK_MS = 400;

/** Calls render now, and whenever what is picked from the state has changed. */
export function watch<T>(session: Session, pick: (state: State) => T, render: (value: T) => void): void {
  let shown = pick(session.state);
  render(shown);
  session.subscribe((state) => {
    const value = pick(state);
    if (value === shown) return;
    shown = value;
    render(value);
  });
}

/** Tells when a condition has held for more than a blink with no new answer, and when it has ceased. */
export function watchLasting(
  session: Session,
  holds: (state: State) => boolean,
  render: (lasting: boolean) => void,
): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const restart = (): void => {
    clearTimeout(timer);
    render(false);
    if (holds(session.state)) timer = setTimeout(() => render(true), BLINK_MS);
  };
  watch(session, holds, restart);
  // The answers that a search finds on its way do not interrupt it.
  session.subscribe(({ answer }, before) => {
    if (answer?.result !== before.answer?.result && !answer?.interim) restart();
  });
}
