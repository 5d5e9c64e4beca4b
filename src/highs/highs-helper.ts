import { never } from "../executor/pacer";
import { coreCount } from "../executor/platform";
import { assess } from "../problem/assessment";
import { REAL } from "../problem/program";
import { isAgainstTheClock } from "../search/methods/effort";
import { asksForProof } from "../solve/options";
import type { Host } from "../solve/population/helper";
import type { PartnerHelper, PartnerSetting } from "../solve/program/partner";
import type { ProgramRecord } from "../solve/program/program-record";
import { rowOf } from "../solve/run/stats";
import { UserCode } from "../solve/run/user-code";
import { clock } from "../support/clock";
import { messageOf } from "../support/errors";
import { HighsThread } from "./highs-thread";
import type { Finding, Setup } from "./messages";

/** From this share of reals among the variables, HiGHS does far better than the built-in methods. */
const MOSTLY_REAL_FROM = 0.3;
/** Where there is one thread for both, they then get only this share of it, and the larger one while nothing is feasible. */
const [TASKS_SHARE, INFEASIBLE_TASKS_SHARE] = [0.03, 0.1];

interface Settings extends Pick<Setup, "files" | "isTrusted"> {
  readonly name: string;
}

/** Gives HiGHS its turns in one run, and puts what it finds on record. */
export class HighsHelper implements PartnerHelper {
  readonly concurrency: number = 1;
  readonly hasOwnThread: boolean = true;
  hasRetired: boolean = false;
  readonly #settings: Settings;
  readonly #record: ProgramRecord;
  readonly #host: Host<Float64Array>;
  readonly #isTimed: boolean;
  readonly #executor: PartnerSetting["executor"];
  readonly #holdsTasksBack: boolean;
  readonly #began: number = clock.now();
  /** Findings wait for the end of their turn, unless the run is against the clock. */
  readonly #waiting: Finding[] = [];
  #thread: HighsThread | undefined;
  #onMerged: (() => void) | undefined;

  constructor(settings: Settings, { record, host, executor }: PartnerSetting) {
    const { options } = record.run;
    const { traits } = record.whole;
    this.#settings = settings;
    this.#record = record;
    this.#host = host;
    this.#executor = executor;
    this.#isTimed = isAgainstTheClock(options);
    const reals = traits.reduce((count, own) => count + (own & REAL), 0);
    const hasOneThread = !options.cluster && (options.threads ?? coreCount()) === 1;
    this.#holdsTasksBack =
      this.#isTimed && hasOneThread && reals >= MOSTLY_REAL_FROM * traits.length;
    record.run.ending.onEnd(() => this.#thread?.end());
  }

  async round(): Promise<() => void> {
    const record = this.#record;
    const { run, stage } = record;
    const [other] = this.#host.pool.draw(1, run.random);
    rowOf(run.stats, this.#settings.name).tasks++;
    try {
      if (run.hasEnded) return never();
      this.#thread ??= this.#start();
      const order = { best: record.bestPoint(), other: other && stage.lift(other) };
      this.hasRetired = await this.#thread.takeTurn(order);
    } catch (error) {
      this.hasRetired = true;
      if (Object(error).code !== "WORKER_FAILED") run.ending.fail(error);
      else new UserCode(run, "HiGHS").report({ kind: "failure", message: messageOf(error) });
    }
    if (this.hasRetired) this.#thread?.end();
    return () => {
      for (const finding of this.#waiting.splice(0)) this.#merge(finding);
      this.#onMerged?.();
    };
  }

  async afterTask(): Promise<void> {
    const record = this.#record;
    const areTasksAhead = (): boolean => {
      const share = record.hasFeasible ? TASKS_SHARE : INFEASIBLE_TASKS_SHARE;
      return this.#executor.busyMs > share * (clock.now() - this.#began);
    };
    while (this.#holdsTasksBack && areTasksAhead() && !this.hasRetired && !record.isProven) {
      await new Promise<void>((resume) => {
        this.#onMerged = resume;
      });
    }
  }

  #start(): HighsThread {
    const { run, whole: program, fidelity } = this.#record;
    const { files, isTrusted } = this.#settings;
    const setup = {
      files,
      isTrusted,
      program,
      costRounding: fidelity.costRounding,
      seed: run.random.uint32(),
      isTimed: this.#isTimed,
      isProving: asksForProof(run.options),
    };
    return new HighsThread(setup, (finding) => {
      try {
        this.#hear(finding);
      } catch (error) {
        run.ending.fail(error);
      }
    });
  }

  #hear(finding: Finding): void {
    const record = this.#record;
    if (this.#isTimed) {
      this.#merge(finding);
      return;
    }
    this.#waiting.push(finding);
    if (finding.kind !== "point") return;
    record.run.lateEntries.keepBest(assess(record.whole, finding.point), () =>
      record.enter(finding.point, this.#settings.name),
    );
  }

  #merge(finding: Finding): void {
    const record = this.#record;
    if (finding.kind === "point") record.offer(finding.point, this.#settings.name, this.#host);
    else if (finding.kind === "bound") record.raiseBound(finding.bound);
    else record.refute(finding.conflict);
  }
}
