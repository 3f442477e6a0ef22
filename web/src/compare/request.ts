// The requests of the Compare tab. Their types mirror internal/bridge and internal/sweep.
import type { Request } from "../engine/messages";
import type { Result } from "../engine/wire";
import type { Scene } from "../picture";

/** Something to vary, with values worth trying. */
export interface Offer {
  key: string;
  label: string;
  values: string;
}

export interface Sweep {
  text: string;
  key: string;
  values: string;
  /** Repeats each value in term, symmetry and dense. */
  modes: boolean;
}

export interface Variant {
  values: string[];
  /** Absent where the variant is refused. */
  text?: string;
  /** In seconds. */
  estimate: number;
  size: Result["size"];
}

export interface Table {
  title?: string;
  question: string;
  isLower?: boolean;
  keys: string[];
  rows: Variant[];
}

/** A row has a result, a reason for having none, or neither while it waits. */
export interface Outcome {
  result?: Pick<Result, "status" | "bound" | "reason" | "solver" | "times">;
  error?: string;
}

export interface Tabulated {
  rows: { label: string; bound: string; status: string; note: string; drawn: boolean }[];
  plot: Scene;
  hasValues: boolean;
  csv: string;
  latex: string;
}

export const offersRequest: Request<{ text: string }, Offer[]> = { name: "offers" };
/** The order lists the rows that can be solved, cheapest first. */
export const sweepRequest: Request<Sweep, { table: Table; order: number[] }> = { name: "sweep" };
export const tabulateRequest: Request<
  { table: Table; outcomes: Outcome[]; overlaid: number[]; byValue: boolean },
  Tabulated
> = { name: "tabulate" };
