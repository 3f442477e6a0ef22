// Which answer stands for a text: the rules by which a result that took long is never lost.
import type { Problem, Result } from "../engine/wire";
import type { Answer } from "./state";

/** The answers of the last few slow solves are kept, so that an edit which is undone costs nothing. */
const MOST_KEPT = 4;
const SLOW_SECONDS = 1;

function isSlow({ result, stopped, draft, interim }: Answer): boolean {
  return !draft && !interim && result.status !== "failed" && (stopped || result.times.total >= SLOW_SECONDS);
}

/** Of two results for one question, the tighter has the smaller slack. */
export function slackOf({ status, bound, inner }: Result, isLower = false): number {
  return status === "proved" ? (isLower ? -1 : 1) * (bound ?? 0) - (inner ?? 0) : Infinity;
}

/** An answer as that of a text which states the same problem in other words. */
export function adopted(answer: Answer, text: string, problem?: Problem): Answer {
  const isRetitled = problem && problem.title !== (answer.result.title ?? "");
  if (answer.text === text && !isRetitled) return answer;
  return { ...answer, text, result: isRetitled ? { ...answer.result, title: problem.title } : answer.result };
}

export class KeptAnswers {
  private kept: Answer[] = [];

  add(answer: Answer): void {
    if (!isSlow(answer) || !answer.identity) return;
    const others = this.kept.filter(({ identity }) => identity?.solve !== answer.identity?.solve);
    this.kept = [answer, ...others].slice(0, MOST_KEPT);
  }

  /** The answer that spares a text its solve. Until the text has been read, only the very same text will do. */
  find(shown: Answer | null, text: string, problem?: Problem): Answer | undefined {
    const serves = (one: Answer): boolean =>
      one.text === text || (!!problem && isSlow(one) && one.identity?.solve === problem.identity.solve);
    const found = this.all(shown).find((one) => !one.interim && serves(one));
    return found && adopted(found, text, problem);
  }

  /** The tightest proved answer to a problem's question, with whatever settings. */
  best(shown: Answer | null, { identity, isLower }: Problem): Answer | undefined {
    return this.all(shown)
      .filter((one) => !one.draft && one.result.status === "proved")
      .filter((one) => one.identity?.question === identity.question)
      .sort((a, b) => slackOf(a.result, isLower) - slackOf(b.result, isLower))[0];
  }

  private all(shown: Answer | null): Answer[] {
    return shown?.checked ? [shown, ...this.kept] : this.kept;
  }
}
