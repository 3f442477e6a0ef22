// The requests that read, edit, solve and check a problem.
import type { Request } from "./messages";
import type { Fix, Reading, Report, Result } from "./wire";

export const readRequest: Request<{ text: string }, Reading> = { name: "read" };
export const editRequest: Request<{ text: string; key: string; value: string }, string> = { name: "edit" };
export const fixRequest: Request<{ text: string; fix: Fix }, string> = { name: "fix" };

interface SolveParams {
  text: string;
  skipEstimates?: boolean;
  /** For a draft: the one that the last search chose. */
  discount?: string | undefined;
  /** Starts from the worker's last draft, and ends at fewer digits. */
  draft?: boolean;
  /** That of the picture, for a draft. */
  view?: object;
}

/** The reply's buffer is the result file. That of a draft, if it has one, is the JSON of its scene in the view. */
export const solveRequest: Request<SolveParams, Result, Report> = { name: "solve" };

/** Reads the result file in its buffer, and proves nothing. */
export const openRequest: Request<null, Result> = { name: "open" };

/** Checks the result file in its buffer. A proof that does not hold gives the status "failed". */
export const checkRequest: Request<null, Result> = { name: "check" };

/** Solves a problem of the engine's own, so that the browser optimises the solver's code. */
export const warmRequest: Request<null, null> = { name: "warm" };
