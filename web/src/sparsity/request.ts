// The types of internal/figure/graph, which documents each field.
import type { Request } from "../engine/messages";
import type { Scene } from "../picture";

export const PICTURES = ["terms", "gram", "variables"] as const;
export type PictureName = (typeof PICTURES)[number];
export type Pane = [width: number, height: number];

export interface Choice {
  mode?: string;
  s?: number;
  l?: number;
  part?: number;
  multiplier?: string;
  selected?: string;
}

export interface Sparsity extends Record<PictureName, Scene> {
  shown: Choice;
  own: Choice;
  degree: number;
  lastS: number;
  lastL: number;
  parts?: string[];
  multipliers: { id: string; label: string; heading: string }[];
  monomials?: string[];
  rows?: number[];
  summary: string;
  symmetries: string;
  selection: string;
}

interface Params {
  text: string;
  view: Choice;
  panes: Record<string, Pane>;
}

export const sparsityRequest: Request<Params, Sparsity> = { name: "sparsity" };

/** The ID of one monomial or of the edge between two, by their places in the basis. */
export function selectionOf(places: number[]): string | undefined {
  return [...new Set(places)].sort((a, b) => a - b).join("-") || undefined;
}
