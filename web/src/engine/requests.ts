// The requests that read, edit, solve and check a problem. Their types mirror internal/bridge.
import type { Fault, Fix, Request, Span } from "./messages";
import type { Result } from "./result";

export interface Parameter {
  name: string;
  tex: string;
  value: number;
  /** The ends of its slider. */
  range?: [number, number];
  /** Whether it counts something, and so takes whole numbers only. */
  whole?: boolean;
  /** The stretch of the text that an edit replaces by a new value, if that is all it does. */
  place?: [number, number];
}

/** What the reader made of a text. */
export interface Problem {
  title: string;
  /** The problem as it was understood, one line of LaTeX each. */
  lines: string[];
  /** The text with every setting stated, the chosen degree too. */
  fullText: string;
  states: string[];
  parameters: Parameter[];
  question: string;
  /** Whether its bound is a lower one. */
  isLower?: boolean;
  degree: number;
  sparsity: string;
  /** The seconds of its search, or 0 for one relaxation. */
  effort: number;
  identity: Identity;
}

/** Digests that comments, blank lines and the way of writing leave as they are. */
export interface Identity {
  /** The same where a solve would give the same answer. */
  solve: string;
  /** The same where an answer to the one is true of the other, whatever their settings. */
  question: string;
  /** The same where the pictures show the same range. */
  frame: string;
}

export interface Key {
  name: string;
  help: string;
  /** The words that its value may begin with. */
  values?: string[];
}

export interface Reading {
  faults: Fault[];
  notices: Fault[];
  tokens: (Span & { kind: string })[];
  keys: Key[];
  questions: { value: string; label: string }[];
  /** What the text defines. */
  names: { name: string; kind: string }[];
  /** Absent where the text cannot be read. */
  problem?: Problem;
  /** The estimate for a solve in this browser. Absent where there are faults. */
  cost?: { seconds: number; bytes: number };
  /** The text with a box that simulation chose, where X is all that it lacks. */
  boxed?: string;
}

/** One iteration of a solve. */
export interface Step {
  program: number;
  programs: number;
  iteration: number;
  gap: number;
  primalResidual: number;
  dualResidual: number;
  /** About what stopping now would prove. */
  bound: number | null;
  seconds: number;
}

/** News of a solve that is under way. */
export interface Report {
  steps?: Step[];
  /** A proved answer that beats those before it. Its file is the report's buffer. */
  improved?: Result;
}

export const readRequest: Request<{ text: string }, Reading> = { name: "read" };
export const editRequest: Request<{ text: string; key: string; value: string }, string> = { name: "edit" };
export const fixRequest: Request<{ text: string; fix: Fix }, string> = { name: "fix" };

interface SolveParams {
  text: string;
  /** Leaves out the second opinion. */
  hasty?: boolean;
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
