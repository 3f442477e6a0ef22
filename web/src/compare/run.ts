import { explain, isCancelled } from "../engine/messages";
import type { Job, Pool } from "../engine/pool";
import { solveRequest } from "../engine/requests";
import type { Progress, Report, Result } from "../engine/wire";
import { slackOf } from "../session/answers";
import { UNASKED_SECONDS } from "../session/scheduler";
import type { Outcome, Sweep, Table } from "./request";

/** The first solve of a worker includes compiling the solver. One that is quicker than this is timed again. */
const RETIMED_SECONDS = 3;

/** The solves of one sweep. It touches no DOM. */
export class Run {
  readonly results = new Map<number, Result>();
  /** The rows being solved, with their last iterations. */
  readonly solving = new Map<number, { job: Job<Result>; step?: Progress }>();
  private readonly errors = new Map<number, string>();
  private queue: number[] = [];
  private paused = false;
  /** Counts the solves. After Stop it is infinite, and none is timed again. */
  private begun = 0;
  /** The rows to time again when the queue is empty, and the jobs that do so. */
  private cold: number[] = [];
  private readonly timing = new Set<Job<Result>>();

  /** onChange is told whether a solve has ended. */
  constructor(
    private readonly pool: Pool,
    readonly sweep: Sweep,
    readonly table: Table,
    private readonly order: number[],
    private readonly onChange: (ended: boolean) => void,
  ) {}

  get isBusy(): boolean {
    return this.solving.size + this.queue.length + this.timing.size > 0;
  }

  /** The rows that have no full answer and are not on their way to one, cheapest first. */
  get waiting(): number[] {
    const isOpen = (row: number): boolean =>
      (this.results.get(row)?.solver.status ?? "stopped") === "stopped";
    return this.order.filter((row) => isOpen(row) && !this.solving.has(row) && !this.isQueued(row));
  }

  get outcomes(): Outcome[] {
    return this.table.rows.map((_, row) => {
      const found = this.results.get(row);
      if (!found) return { error: this.errors.get(row) };
      const { status, bound, reason, solver, times } = found;
      return { result: { status, bound, reason, solver, times } };
    });
  }

  isQueued(row: number): boolean {
    return this.queue.includes(row);
  }

  estimate(rows: number[]): number {
    return rows.reduce((sum, row) => sum + (this.table.rows[row]?.estimate ?? 0), 0);
  }

  /** Solves the cheapest rows, for as long together as one problem may take unasked. */
  start(): void {
    this.ask(this.order.filter((_, k) => this.estimate(this.order.slice(0, k + 1)) <= UNASKED_SECONDS));
  }

  /** Solves rows whatever they cost. */
  ask(rows: number[]): void {
    const wanted = this.waiting.filter((row) => rows.includes(row));
    this.queue = this.order.filter((row) => wanted.includes(row) || this.isQueued(row));
    this.dispatch();
    this.onChange(false);
  }

  /** While paused, the solves under way go on, and no other begins. */
  pause(paused: boolean): void {
    this.paused = paused;
    this.dispatch();
  }

  /** Starts no more, and asks those under way for their best so far. */
  stop(): void {
    Object.assign(this, { queue: [], cold: [], begun: Infinity });
    for (const job of this.timing) job.abandon();
    for (const { job } of this.solving.values()) job.stop();
    this.onChange(false);
  }

  abandon(): void {
    this.stop();
    for (const { job } of this.solving.values()) job.abandon();
  }

  /** The row that has the same values as one of another run, or −1. */
  rowLike(other: Run, row: number): number {
    const nameOf = ({ table }: Run, at: number): string =>
      JSON.stringify([table.keys, table.rows[at]?.values]);
    return this.table.rows.findIndex((_, at) => nameOf(this, at) === nameOf(other, row));
  }

  /** Takes over the results that another run waited for, where it solved the same texts. */
  inherit(other: Run): void {
    for (const [row, result] of other.results) {
      const at = this.table.rows.findIndex(({ text }) => text === other.table.rows[row]?.text);
      if (at >= 0 && result.times.total >= RETIMED_SECONDS) this.results.set(at, result);
    }
  }

  /** Costly solves leave one worker free for the text's own. */
  private dispatch(): void {
    const hasRoom = (row: number): boolean => {
      const workers = this.pool.size - (this.estimate([row]) > UNASKED_SECONDS ? 1 : 0);
      return !this.paused && this.solving.size + this.timing.size < Math.max(workers, 1);
    };
    while (this.queue[0] !== undefined && hasRoom(this.queue[0]))
      void this.solve(this.queue.shift() as number);
    while (this.cold[0] !== undefined && hasRoom(this.cold[0])) void this.retime(this.cold.shift() as number);
  }

  private submit(row: number, onProgress?: (report: Report) => void): Job<Result> {
    const text = this.table.rows[row]?.text ?? "";
    return this.pool.run(solveRequest, { text, skipEstimates: true }, { onProgress });
  }

  private async retime(row: number): Promise<void> {
    const job = this.submit(row);
    this.timing.add(job);
    const [first, again] = [this.results.get(row), (await job.done.catch(() => undefined))?.value];
    if (first && again?.bound === first.bound && again.times.total < first.times.total) {
      Object.assign(first, { times: again.times });
    }
    this.timing.delete(job);
    this.dispatch();
    this.onChange(true);
  }

  private async solve(row: number): Promise<void> {
    const onProgress = ({ steps }: Report): void => {
      if (steps) this.solving.set(row, { job, step: steps.at(-1) });
      this.onChange(false);
    };
    const job: Job<Result> = this.submit(row, onProgress);
    const isCold = this.begun++ < this.pool.size;
    this.solving.set(row, { job });
    this.errors.delete(row);
    try {
      const { value: result } = await job.done;
      const [held, isLower] = [this.results.get(row), this.table.isLower];
      const isWorse =
        held && result.solver.status === "stopped" && slackOf(result, isLower) > slackOf(held, isLower);
      if (!isWorse) this.results.set(row, result);
      if (isCold && this.begun < Infinity && result.times.total < RETIMED_SECONDS) this.cold.push(row);
    } catch (error) {
      if (!isCancelled(error)) this.errors.set(row, explain(error));
    }
    this.solving.delete(row);
    this.dispatch();
    this.onChange(true);
  }
}
