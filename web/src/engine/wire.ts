// Generated from the Go types, which explain each field: go test ./internal/bridge -run Types -update

export interface Result {
  format: number;
  status: "proved" | "numerical" | "failed";
  bound: number | null;
  inner?: number;
  optimum?: number;
  verdict?: string;
  repair?: number;
  noTrajectory?: boolean;
  title?: string;
  question: string;
  sentence: string;
  caption: string;
  measure?: string;
  whole?: number;
  theorem?: string[];
  premises?: number;
  claims?: string[];
  caveats?: string[];
  proof?: string[];
  reason?: string;
  advice?: string;
  fixes?: Fix[];
  warnings?: string[];
  notices?: Fault[];
  problem: string;
  canonical?: string;
  scope?: Scope;
  equilibrium?: [number, number][];
  lyapunov?: Lyapunov;
  auxiliary?: string;
  steps?: Step[];
  estimates?: Estimates;
  witness?: number[];
  size: Size;
  solver: Solver;
  times: Times;
  variables?: Variable[];
  parts?: Part[];
  sets?: Sets;
  certificate?: unknown;
}

export interface Span {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface Report {
  steps?: Progress[];
  improved?: Result;
}

export interface Reading {
  tokens: Token[];
  names: Name[];
  keys: Key[];
  questions: MenuEntry[];
  faults: Fault[];
  notices: Fault[];
  problem?: Problem;
  cost?: Cost;
  usedLines?: number[];
  boxed?: string;
}

export interface Fix {
  label: string;
  replace?: Replacement;
  append?: string[];
  set?: string[];
}

export interface Fault {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  cause: string;
  mend?: string;
  fixes?: Fix[];
}

export interface Scope {
  chosenX?: string[];
  wholeIsX?: boolean;
  startInX?: boolean;
  contained?: boolean;
  global?: boolean;
  unbounded?: boolean;
  absorbing?: string[];
}

export interface Lyapunov {
  point: string[];
  v: string;
  centred?: string;
  derivative: string;
  within: string;
  level?: string;
  byInvariance?: boolean;
}

export interface Step {
  argument?: string;
  degree?: number;
  discount?: string;
  cells?: number;
  residual?: number;
  bound?: number;
  inner?: number;
  terms?: Enclosed[];
}

export interface Estimates {
  volumes?: Volumes;
  best?: Trajectory;
  trivial?: number;
}

export interface Size {
  degree: number;
  sparsity: string;
  programs: number;
  rows: number;
  blocks: Blocks[];
}

export interface Solver {
  status: string;
  iterations: number;
  gap: number;
  primalResidual: number;
  dualResidual: number;
  degree?: number;
}

export interface Times {
  build: number;
  solve: number;
  proof: number;
  total: number;
  estimates: number;
}

export interface Variable {
  name: string;
  role: string;
  centre: string;
  radius: string;
}

export interface Part {
  functions: Polynomial[];
  residuals?: Residual[];
}

export interface Sets {
  outer: ProvedSet;
  inner?: ProvedSet[];
  frames?: Scale[][];
}

export interface Progress {
  program: number;
  programs: number;
  iteration: number;
  objective: number;
  gap: number;
  primalResidual: number;
  dualResidual: number;
  bound: number | null;
  seconds: number;
}

export interface Token {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  kind: string;
}

export interface Name {
  name: string;
  kind: string;
}

export interface Key {
  name: string;
  values?: string[];
  help: string;
}

export interface MenuEntry {
  value: string;
  label: string;
}

export interface Problem {
  title: string;
  lines: string[];
  fullText: string;
  states: string[];
  parameters: Parameter[];
  question: string;
  isLower?: boolean;
  degree: number;
  sparsity: string;
  effort: number;
  identity: Identity;
}

export interface Cost {
  seconds: number;
  bytes: number;
}

export interface Replacement {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  text: string;
}

export interface Enclosed {
  variable: number;
  degree?: number;
  remainder?: number;
}

export interface Volumes {
  true: number | null;
  trajectories: number;
  v: number;
  w: number;
  samples: number;
  leaving?: number;
}

export interface Trajectory {
  value: number;
  gap: number;
  start: number[];
  time: number;
  strategy?: number;
}

export interface Blocks {
  size: number;
  count: number;
}

export interface Polynomial {
  name: string;
  basis: string;
  exponents?: number[][];
  monomials?: number[][];
  coefficients: number[];
}

export interface Residual {
  name: string;
  norm: number;
}

export interface ProvedSet {
  cuts?: string[];
  conditions?: Condition[];
}

export interface Scale {
  centre: string;
  radius: string;
}

export interface Parameter {
  name: string;
  tex: string;
  value: number;
  range?: [number, number];
  whole?: boolean;
  place?: [number, number];
}

export interface Identity {
  solve: string;
  question: string;
  frame: string;
}

export interface Condition {
  function: Polynomial;
  frame: number;
}
