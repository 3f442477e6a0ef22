// The parts of engine.Result that the page reads.

export type Status = "proved" | "numerical" | "failed";

export interface Volumes {
  true: number | null;
  trajectories: number;
  v: number;
  w: number;
  samples: number;
}

/** A result file without its certificate: small, and enough to draw from. */
export interface Result {
  status: Status;
  bound: number | null;
  /** A lower bound on the volume of a set. */
  inner?: number;
  /** How much the repair loosened the bound. */
  repair?: number;
  title?: string;
  question: string;
  /** The answer in words, for where there is no picture. */
  sentence: string;
  /** The same, for a picture that shows the set in blue. */
  caption: string;
  measure?: string;
  /** Lines of LaTeX. */
  theorem?: string[];
  claims?: string[];
  caveats?: string[];
  reason?: string;
  advice?: string;
  warnings?: string[];
  /** The problem's text, with every setting stated. */
  problem: string;
  estimates?: { volumes?: Volumes; best?: { value: number; gap: number }; trivial?: number };
  size: { degree: number; sparsity: string; rows: number; blocks: { size: number; count: number }[] | null };
  solver: { status: string; iterations: number; gap: number };
  times: { build: number; solve: number; proof: number; total: number };
  parts?: { residuals?: { name: string; norm: number }[] }[];
}
